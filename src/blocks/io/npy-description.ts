/** What a NumPy array means, from a block's parameters and the array's side file. */
import { basename } from 'node:path';
import type { Axis } from '../../dsp/axis.ts';
import type { Waveform } from '../../dsp/waveform/waveform.ts';
import { formatShape, type NpyHeader } from '../../formats/npy-header.ts';
import { Refusal } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import type { MatrixDescription, SamplesDescription, StreamFacts } from '../../runtime/streams.ts';
import { AXIS_LISTS, type LAYOUTS, type SideFile, sideFilePath } from './side-file.ts';

const above0 = { exclusiveMinimum: 0, optional: true } as const;

export const MEANING_PARAMS = {
  sampleRateHz: param.number({ description: 'For samples: their rate.', unit: 'Hz', ...above0 }),
  centerFrequencyHz: param.number({
    description: 'For samples: the frequency that 0 Hz stands for. 0 by default.',
    unit: 'Hz',
    minimum: 0,
    optional: true,
  }),
  prfHz: param.number({ description: 'For dwells: the rows a second.', unit: 'Hz', ...above0 }),
  rangeStartKm: param.number({
    description: 'The first range cell. 0 by default.',
    unit: 'km',
    optional: true,
  }),
  rangeStepKm: param.number({ description: 'From one range cell to the next.', unit: 'km', ...above0 }),
  dopplerStartHz: param.number({
    description: "The first Doppler cell. By default 0 Hz is where NumPy's fftshift puts it.",
    unit: 'Hz',
    optional: true,
  }),
  dopplerStepHz: param.number({ description: 'From one Doppler cell to the next.', unit: 'Hz', ...above0 }),
  carrierHz: param.number({
    description: 'The carrier, which turns Doppler into speed.',
    unit: 'Hz',
    ...above0,
  }),
};

export type Meaning = ParamValues<typeof MEANING_PARAMS>;
export type Layout = (typeof LAYOUTS)[number];

export const APPLICABLE: Readonly<Record<Layout, readonly string[]>> = {
  samples: ['sampleRateHz', 'centerFrequencyHz', 'carrierHz'],
  dwell: ['prfHz', 'rangeStartKm', 'rangeStepKm', 'carrierHz'],
  map: ['rangeStartKm', 'rangeStepKm', 'dopplerStartHz', 'dopplerStepHz', 'carrierHz'],
};

export interface ArrayFile {
  readonly path: string;
  readonly header: NpyHeader;
  readonly side: Partial<SideFile>;
}

export const sideName = (path: string): string => basename(sideFilePath(path));
const floatsOf = (list?: readonly number[]): Float64Array | undefined => list && Float64Array.from(list);

function required(value: number | undefined, param: keyof Meaning, path: string): number {
  if (value !== undefined) return value;
  throw new Refusal(`nothing gives the ${param} of ${basename(path)}`, {
    suggestion: `Give the parameter ${param}, or describe the array in ${sideName(path)}.`,
  });
}

function waveformOf({ path, side }: ArrayFile): Waveform | undefined {
  if (!side.waveform) return undefined;
  const { pulses, sampleRateHz: savedRateHz = 0, ...waveform } = side.waveform;
  return {
    ...waveform,
    render(sampleRateHz: number): Float64Array[] {
      if (pulses && Math.abs(savedRateHz / sampleRateHz - 1) < 1e-9) {
        return pulses.map((pulse) => Float64Array.from(pulse));
      }
      throw new Refusal(`${sideName(path)} holds no pulse at ${sampleRateHz} samples a second`, {
        suggestion: 'State the waveform with a known-waveform block.',
      });
    },
  };
}

function factsOf(file: ArrayFile, meaning: Meaning): StreamFacts {
  const { carrierHz, timing, inWatts, compressedBy, pulseWeights, cellStatistics: saved } = file.side;
  const cellStatistics: StreamFacts['cellStatistics'] =
    saved?.kind === 'ratio' && saved.divisor
      ? { kind: 'ratio', block: saved.block, divisor: saved.divisor }
      : saved && { kind: 'unknown', block: saved.block, cause: saved.cause };
  const facts = {
    carrierHz: meaning.carrierHz ?? carrierHz,
    timing,
    cellStatistics,
    envelopeRateHz: file.side.envelopeRateHz,
    isPower: file.side.isPower,
    compressedBy,
    pulseWeights: floatsOf(pulseWeights),
    waveform: waveformOf(file),
  };
  // A fact that is present but undefined would hide another stream's when the two are merged.
  const known = Object.entries(facts).filter(([, value]) => value !== undefined);
  return { ...Object.fromEntries(known), isRelativePower: !inWatts };
}

function refuseShape({ path, header }: ArrayFile, wanted: string, suggestion: string): never {
  throw new Refusal(`${basename(path)} has shape ${formatShape(header.shape)}, but ${wanted}`, {
    param: 'path',
    suggestion,
  });
}

export function describeSamples(file: ArrayFile, meaning: Meaning): SamplesDescription {
  const { path, header, side } = file;
  if (header.shape.filter((size) => size !== 1).length > 1) {
    refuseShape(file, 'samples lie along one axis', 'Save one channel, with I and Q joined as i + 1j * q.');
  }
  return {
    kind: 'samples',
    type: header.isComplex ? 'complex' : 'real',
    sampleRateHz: required(meaning.sampleRateHz ?? side.sampleRateHz, 'sampleRateHz', path),
    centerFrequencyHz: meaning.centerFrequencyHz ?? side.centerFrequencyHz ?? 0,
    delayS: side.delayS ?? 0,
    length: Math.max(1, ...header.shape),
    correlation: floatsOf(side.correlation),
    facts: factsOf(file, meaning),
  };
}

/** One axis as far as the side file tells it, once that is seen to fit the array. */
function savedAxis(
  file: ArrayFile,
  which: 'rows' | 'columns',
  name: string,
  unit: string,
): Omit<Axis, 'start' | 'step'> & Partial<Axis> {
  const count = file.header.shape.at(which === 'rows' ? -2 : -1) as number;
  const saved = file.side[which] ?? {};
  if ((saved.count ?? count) !== count) {
    const stated = `${sideName(file.path)} says ${saved.count} ${which}`;
    refuseShape(file, stated, 'Correct the side file, with its start if the array was cut.');
  }
  if ((saved.unit ?? unit) !== unit) {
    throw new Refusal(
      `${sideName(file.path)} has its ${which} in ${saved.unit}, but they are ${name} in ${unit}`,
      {
        suggestion: 'Convert or transpose them: a map is range × Doppler, and a dwell is time × range.',
      },
    );
  }
  const lists = AXIS_LISTS.map((list) => [list, floatsOf(saved[list])]);
  return { ...saved, name, unit, count, ...Object.fromEntries(lists) };
}

export function describeMatrices(
  file: ArrayFile,
  meaning: Meaning,
  layout: 'dwell' | 'map',
): MatrixDescription {
  const { path, header } = file;
  if (header.shape.length < 2 || header.shape.length > 3) {
    const axes = layout === 'map' ? 'range, Doppler' : 'pulse, range';
    refuseShape(file, `${layout}s need two or three axes`, `Save it as (${axes}) or (scan, ${axes}).`);
  }
  const savedRange = savedAxis(file, layout === 'map' ? 'rows' : 'columns', 'range', 'km');
  const range = {
    ...savedRange,
    start: meaning.rangeStartKm ?? savedRange.start ?? 0,
    step: required(meaning.rangeStepKm ?? savedRange.step, 'rangeStepKm', path),
  };
  const type = header.isComplex ? 'complex' : 'power';
  const facts = factsOf(file, meaning);
  if (layout === 'dwell') {
    const time = savedAxis(file, 'rows', 'time', 's');
    if ((facts.pulseWeights?.length ?? time.count) !== time.count) {
      refuseShape(
        file,
        `${sideName(path)} has ${facts.pulseWeights?.length} pulseWeights`,
        'Give one for each row.',
      );
    }
    const step = required(meaning.prfHz ? 1 / meaning.prfHz : time.step, 'prfHz', path);
    const timing = (step === time.step && facts.timing) || { periodS: step, pulsesPerScan: time.count };
    const rows = { start: 0, ...time, step };
    return { kind: 'matrix', layout, type, rows, columns: range, facts: { ...facts, timing } };
  }
  const doppler = savedAxis(file, 'columns', 'Doppler', 'Hz');
  const step = required(meaning.dopplerStepHz ?? doppler.step, 'dopplerStepHz', path);
  const zeroCell = doppler.start === undefined ? doppler.count >> 1 : -doppler.start / (doppler.step ?? step);
  const start =
    meaning.dopplerStartHz ?? (step === doppler.step ? doppler.start : undefined) ?? -zeroCell * step;
  const columns = { periodCells: doppler.count, ...doppler, start, step };
  return { kind: 'matrix', layout, type, rows: range, columns, facts };
}
