import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openRecording } from '../../../src/formats/iq/open.ts';
import { parseMetadata } from '../../../src/formats/sigmf/metadata-text.ts';
import { MOST_CAPTURES } from '../../../src/formats/sigmf/timeline.ts';
import { SigmfWriter } from '../../../src/formats/sigmf/writer.ts';
import { LIMITS } from '../../../src/limits.ts';
import { scratchFolder } from '../../support/cli.ts';

const OPTIONS = { datatype: 'rf32_le', sampleRateHz: 1000 };

it('opens a recording that was given more annotations than there is room for', async () => {
  const path = join(scratchFolder(), 'take.sigmf-meta');
  const writer = new SigmfWriter(path, OPTIONS);
  writer.append(new Float32Array(5));
  const comment = 'x'.repeat(2 ** 16);
  for (let i = 0; i < 2100; i++) writer.annotate({ start: 0, comment });
  writer.finish();
  expect(writer.omissions).toEqual([
    expect.stringMatching(/full at 17\d\d annotations.* last 3\d\d are left/),
  ]);
  expect(statSync(path).size).toBeGreaterThan(3 * LIMITS.jsonBytes);
  expect((await openRecording(path)).captures).toMatchObject([{ frames: 5 }]);
});

it('passes over more annotations than a JSON file may have marks, and still places a fault', () => {
  const annotations = `{"core:label": "]\\"}", "a": [${'1,'.repeat(LIMITS.jsonTokens / 2)}1]},\n{} // ]\n`;
  const text = `{"global": {"annotations": [7]},\n"annotations": [${annotations}],\n"captures": [3]}`;
  const { value, locate } = parseMetadata(text, 'take');
  expect(value).toEqual({ global: { annotations: [7] }, annotations: [], captures: [3] });
  expect(locate(['captures', 0])).toEqual({ file: 'take', line: 5, column: 14 });
  expect(() => parseMetadata(text.slice(0, 2 ** 21), 'take')).toThrow('broken JSON');
});

it('keeps gaps as zeros once there is no room for more captures', async () => {
  const path = join(scratchFolder(), 'take.sigmf-meta');
  const writer = new SigmfWriter(path, { ...OPTIONS, hash: false });
  const gaps = Array.from(
    { length: MOST_CAPTURES + 2 },
    (_, i) => ({ type: 'gap', index: 2 * i + 1, durationS: 0.001 }) as const,
  );
  writer.append(
    Float32Array.from({ length: 2 * gaps.length }, (_, i) => 1 - (i % 2)),
    gaps,
  );
  writer.finish();
  expect(writer.omissions).toEqual([expect.stringContaining('the last 3 time and gap tags')]);
  const { captures, data } = await openRecording(path);
  expect(captures.reduce((sum, { frames, lostFrames }) => sum + frames + lostFrames, 0)).toBe(
    2 * gaps.length,
  );
  expect([...new Float32Array(readFileSync(data.name).buffer).slice(-7)]).toEqual([1, 1, 0, 1, 0, 1, 0]);
});
