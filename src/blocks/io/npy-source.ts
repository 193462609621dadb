import { basename } from 'node:path';
import { group, range } from 'd3-array';
import { dbToPowerRatio, dopplerToSpeedKmh } from '../../dsp/units.ts';
import { InputError } from '../../errors.ts';
import { formatShape } from '../../formats/npy-header.ts';
import { NpyReader } from '../../formats/npy-reader.ts';
import { type Advice, defineBlock, type Emissions, Refusal } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import {
  floatsPerItem,
  type MatrixDescription,
  type RecordsBuffer,
  type SamplesDescription,
  type Tag,
} from '../../runtime/streams.ts';
import type { Truth } from '../facts.ts';
import {
  APPLICABLE,
  type ArrayFile,
  describeMatrices,
  describeSamples,
  type Layout,
  MEANING_PARAMS,
  type Meaning,
  sideName,
} from './npy-description.ts';
import { LAYOUTS, readSideFile } from './side-file.ts';

const ASSUMED_PARAMS = {
  ...MEANING_PARAMS,
  dopplerCells: param.integer({
    description: 'Assume dopplerStartHz only for maps of this many columns.',
    minimum: 1,
    optional: true,
  }),
};

const PARAMS = {
  path: param.path({ description: 'The .npy file.' }),
  layout: param.choice(LAYOUTS, {
    description: 'What the array holds. By default samples if it has one long axis, and otherwise maps.',
    optional: true,
  }),
  ...MEANING_PARAMS,
  decibels: param.boolean({ description: 'The powers of a real map or dwell are in dB.', default: false }),
  assume: param.object(ASSUMED_PARAMS, {
    description: 'Values to fall back on, with a warning, for an array that has no side file.',
    optional: true,
  }),
};

const OUTPUTS = { out: port.any(), truth: port.records('truth') };

type Params = ParamValues<typeof PARAMS>;
type Stream = SamplesDescription | MatrixDescription;

function inspect(path: string): ArrayFile {
  const reader = new NpyReader(path);
  reader.close();
  const { header, itemCount } = reader;
  if (itemCount === 0) {
    throw new InputError(`${path}: the array is empty, with shape ${formatShape(header.shape)}.`);
  }
  return { path, header, side: readSideFile(path) ?? {} };
}

function meaningOf(
  params: Params,
  file: ArrayFile,
  layout: Layout,
  warn: (text: string, advice: Advice) => void,
): Meaning {
  const isGiven = (name: string): boolean => params[name as keyof Meaning] !== undefined;
  const unused = Object.keys(MEANING_PARAMS).find(
    (name) => isGiven(name) && !APPLICABLE[layout].includes(name),
  );
  if (unused) {
    const holding = `${basename(file.path)}, of shape ${formatShape(file.header.shape)}`;
    throw new Refusal(`${unused} does nothing for ${holding}, which is read with layout "${layout}"`, {
      param: unused,
      suggestion: `Remove ${unused}, or set layout.`,
    });
  }
  // An assumed first cell belongs with its assumed step, and its number of cells.
  const columns = file.header.shape.at(-1);
  const fits = (name: string): boolean =>
    !isGiven(name.replace('Start', 'Step')) &&
    (name !== 'dopplerStartHz' || (params.assume?.dopplerCells ?? columns) === columns);
  const assumed = Object.entries(file.side.version ? {} : (params.assume ?? {})).filter(
    ([name]) => APPLICABLE[layout].includes(name) && !isGiven(name) && fits(name),
  );
  if (assumed.length > 0) {
    const values = assumed.map(([name, value]) => `${name} = ${value}`).join(', ');
    warn(`${basename(file.path)} has no side file, so this is assumed: ${values}`, {
      suggestion: `If that is wrong, set them, or describe the array in ${sideName(file.path)}.`,
    });
  }
  return { ...params, ...Object.fromEntries(assumed) };
}

/** The scan numbers of the matrices, or of the whole pulse trains among samples. */
function scansOf({ path, header, side }: ArrayFile, stream: Stream): readonly number[] {
  if (stream.kind === 'samples') {
    const { timing } = stream.facts;
    if (timing && stream.sampleRateHz * timing.periodS < 1) {
      throw new Refusal(`the pulse period in ${sideName(path)} is shorter than one sample`, {
        suggestion: 'Correct timing.periodS or sampleRateHz.',
      });
    }
    const trains = timing
      ? (stream.length ?? 0) / (stream.sampleRateHz * timing.periodS * timing.pulsesPerScan)
      : 0;
    return range(Math.floor(trains + 1e-6));
  }
  const count = header.shape.at(-3) ?? 1;
  const { scans = range(count) } = side;
  if (scans.length === count && scans.every((scan, at) => at === 0 || scan > scans[at - 1])) return scans;
  throw new Refusal(`"scans" in ${sideName(path)} must be ${count} rising numbers, one for each matrix`, {
    suggestion: 'Correct the list, or remove it to number the scans from 0.',
  });
}

/** A list for every scan, or none at all if the array has no labels. */
function truthOf(file: ArrayFile, stream: Stream): RecordsBuffer<Truth>[] {
  if (!file.side.truth) return [];
  const { carrierHz } = stream.facts;
  const labels = file.side.truth.map((label) => ({
    radialSpeedKmh: carrierHz ? dopplerToSpeedKmh(label.dopplerHz, carrierHz) : null,
    ...label,
  })) as Truth[];
  const byScan = group(labels, ({ scan }) => scan);
  return scansOf(file, stream).map((index) => ({ index, records: byScan.get(index) ?? [] }));
}

/** Refuses the first value that no block could use. `placeOf` gives its index as NumPy writes it. */
function checkValues(
  path: string,
  stream: Stream,
  data: Float32Array,
  placeOf: (item: number) => number[],
): void {
  const lowest = stream.type === 'power' ? 0 : -Number.MAX_VALUE;
  let at = 0;
  while (at < data.length && data[at] >= lowest && data[at] < Infinity) at++;
  if (at === data.length) return;
  const place = `${path}: the value at [${placeOf(Math.floor(at / floatsPerItem(stream))).join(', ')}]`;
  if (Number.isFinite(data[at])) {
    const advice = 'If the array is in dB, set decibels to true';
    throw new InputError(
      `${place} is ${data[at].toPrecision(4)}, but a power cannot be negative. ${advice}.`,
    );
  }
  const what = Number.isNaN(data[at]) ? 'NaN' : 'infinite, or too large for float32';
  throw new InputError(`${place} is ${what}. Replace such values, as numpy.nan_to_num does.`);
}

export const npySource = defineBlock({
  type: 'npy-source',
  summary: 'Reads samples, dwells or maps from a NumPy array, and truth labels from its side file.',
  details:
    'Maps have shape (scans, range, Doppler) and dwells (scans, pulses, range); one scan may leave out the ' +
    'first axis. A real matrix is power. Parameters take precedence over the side file, which is the same ' +
    'path with .json added. Any integer, float or complex type is read as float32, without scaling.',
  params: PARAMS,
  inputs: {},
  outputs: OUTPUTS,
  describe({ params, warn }) {
    const file = inspect(params.path);
    const isLine = file.header.shape.filter((size) => size !== 1).length <= 1 && file.header.shape.length < 3;
    const layout = params.layout ?? file.side.layout ?? (isLine ? 'samples' : 'map');
    const meaning = meaningOf(params, file, layout, warn);
    const out =
      layout === 'samples' ? describeSamples(file, meaning) : describeMatrices(file, meaning, layout);
    if (params.decibels && out.type !== 'power') {
      throw new Refusal('decibels is only for real maps and dwells', {
        param: 'decibels',
        suggestion: 'Remove it.',
      });
    }
    const scans = new Set(scansOf(file, out));
    const stray = file.side.truth?.find(({ scan }) => !scans.has(scan));
    if (stray) warn(`${sideName(file.path)} has truth for scan ${stray.scan}, which the array does not hold`);
    return { out, truth: { kind: 'records', type: 'truth', facts: out.facts } as const };
  },
  create({ params: { path, decibels }, outputs, pools, bufferSamples, warn }) {
    const stream = outputs.out as Stream;
    const file = inspect(path);
    const truth = truthOf(file, stream);
    const reader = new NpyReader(path);

    function* matrices(matrix: MatrixDescription): Generator<Emissions<typeof OUTPUTS>> {
      const { count } = matrix.columns;
      for (const [at, index] of scansOf(file, matrix).entries()) {
        const data = pools.out.allocate();
        reader.readMatrix(at, data);
        if (decibels) data.set(data.map(dbToPowerRatio));
        const placeOf = (cell: number): number[] => [at, Math.floor(cell / count), cell % count];
        checkValues(path, matrix, data, (cell) => placeOf(cell).slice(-file.header.shape.length));
        yield { out: { data, index }, truth: truth[at] };
      }
    }

    function* samples(): Generator<Emissions<typeof OUTPUTS>> {
      const tags = (file.side.tags ?? []) as readonly Tag[];
      let listsSent = 0;
      for (let first = 0; first < reader.itemCount; first += bufferSamples) {
        const end = Math.min(reader.itemCount, first + bufferSamples);
        // Each list goes out no later than the first sample of its scan.
        while (listsSent < (truth.length * end) / reader.itemCount) yield { truth: truth[listsSent++] };
        const data = pools.out.allocate(end - first);
        reader.readItems(first, data);
        checkValues(path, stream, data, (item) => [first + item]);
        yield { out: { data, tags: tags.filter(({ index }) => index >= first && index < end) } };
      }
    }

    return {
      produce: () => (stream.kind === 'matrix' ? matrices(stream) : samples()),
      flush() {
        if (!reader.hasUnderflowed) return;
        warn(`${basename(path)} has values under 1e-45, which float32 reads as 0`, {
          suggestion: 'If they matter, scale the array up.',
        });
      },
      close: () => reader.close(),
    };
  },
});
