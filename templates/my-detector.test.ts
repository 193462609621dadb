// Run it with: skywave test my-detector.test.ts
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { type Detection, runBlock } from 'skywave-radar';
import detector from './my-detector.ts';

const rows = { name: 'range', unit: 'km', start: 1000, step: 10, count: 64 };
const columns = { name: 'Doppler', unit: 'Hz', start: -4, step: 0.5, count: 16 };

/** What the detector finds in a map of ones, once `paint` has changed it. */
async function detect(paint: (row: number, column: number) => number | undefined): Promise<Detection[]> {
  const map = new Float32Array(rows.count * columns.count).map(
    (_, cell) => paint(Math.floor(cell / columns.count), cell % columns.count) ?? 1,
  );
  const description = { kind: 'matrix', layout: 'map', type: 'power', rows, columns } as const;
  const { outputs } = await runBlock(detector, { inputs: { in: { description, data: [map] } } });
  return outputs.out.records;
}

test('finds an echo at its range and Doppler', async () => {
  const found = await detect((row, column) => (row === 20 && column === 10 ? 100 : undefined));
  assert.equal(found.length, 1);
  assert.ok(Math.abs(found[0].rangeKm - 1200) < 1);
  assert.ok(Math.abs(found[0].dopplerHz - 1) < 0.05);
});

test('ignores a Bragg line, which fills every range', async () => {
  assert.deepEqual(await detect((_, column) => (column === 10 ? 100 : undefined)), []);
});
