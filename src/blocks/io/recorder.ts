/** What the blocks that write IQ files share. */
import type { RecordingWriter } from '../../formats/iq/writer.ts';
import {
  SAMPLE_TYPE_NAMES,
  type SampleEncoder,
  SHORT_TYPE_NAMES,
  sampleType,
} from '../../formats/sample-types.ts';
import { significant } from '../../quantities.ts';
import { Refusal, type ResultFiles, type Warn } from '../../runtime/block.ts';
import type { DataBuffer, SamplesDescription } from '../../runtime/streams.ts';

export const DATATYPES: readonly string[] = [...Object.keys(SHORT_TYPE_NAMES), ...SAMPLE_TYPE_NAMES];

/** A signal that spans fewer steps than this is mostly rounding error. */
const LEAST_STEPS = 4;

/** The SigMF name of the type to write: float32 unless one is given. `param` is where that came from. */
export function datatypeFor(
  { type }: SamplesDescription,
  given: string | undefined,
  param = 'datatype',
): string {
  const { name } = sampleType(given ?? `${type[0]}f32_le`);
  if (name[0] === type[0]) return name;
  throw new Refusal(`its input is ${type}, and ${name} is not`, {
    param,
    suggestion: `Set datatype to ${type[0]}${name.slice(1)}.`,
  });
}

interface Reporting {
  count(name: string, amount?: number): void;
  warn: Warn;
}

/** Says what integers have done to the signal. */
export function reportRounding(
  { clipped, peak, step, type }: SampleEncoder,
  { count, warn }: Reporting,
): void {
  if (type.coding === 'f') return;
  count('clipped', clipped);
  const advice = { suggestion: 'Put a "gain" before it that brings the peak just below 1, or use floats.' };
  const largest = `the largest value is ${significant(peak, 3)}`;
  if (clipped > 0) warn(`${clipped} samples were clipped: ${largest}, and ${type.name} holds ±1`, advice);
  else if (peak > 0 && peak < LEAST_STEPS * step) {
    warn(
      `the signal is lost in rounding: ${largest}, and ${type.name} has steps of ${significant(step, 3)}`,
      advice,
    );
  }
}

interface Recorder {
  take(buffer: DataBuffer): void;
  flush(): void;
  close(): void;
}

export function recorder(
  writer: RecordingWriter,
  context: Reporting & { readonly files: ResultFiles },
): Recorder {
  return {
    take({ data, tags, length }) {
      writer.append(data, tags);
      context.count('samples', length);
    },
    flush: () => writer.finish(context.files),
    close() {
      const kept = writer.close();
      if (kept) context.warn(`the recording is cut short; what there is of it is kept as ${kept}`);
      for (const omission of writer.omissions ?? []) context.warn(omission);
      reportRounding(writer.encoder, context);
    },
  };
}
