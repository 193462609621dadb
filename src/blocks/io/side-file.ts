/** NAME.npy.json: what a NumPy array means. Its format is described in docs/files.md. */

import { existsForReading } from '../../confinement.ts';
import { causeOf } from '../../errors.ts';
import { sampleUtc } from '../../formats/dates.ts';
import { refuseLaterVersion } from '../../formats/format-version.ts';
import { readJsonDocument } from '../../formats/json-document.ts';
import { ProblemsError } from '../../formats/problems.ts';
import { checkSchema } from '../../formats/schema-check.ts';
import { objectSchema, type ParamValues, param } from '../../runtime/params.ts';

export const SIDE_FILE_VERSION = 1;
export const LAYOUTS = ['samples', 'dwell', 'map'] as const;
export const AXIS_LISTS = ['correlation', 'spread', 'spreadPerHz'] as const;

const optional = (description: string): { description: string; optional: true } => ({
  description,
  optional: true,
});
const number = param.number({ description: 'A number.' });
const positive = param.number({ description: 'A number above 0.', exclusiveMinimum: 0 });
const whole = param.integer({ description: 'A whole number from 0.', minimum: 0 });
const correlation = param.list(number, {
  ...optional('Noise correlation by lag: re, im, re, im…'),
  minItems: 2,
});

const axisFields = {
  name: param.text(optional('What the axis is. The layout decides it.')),
  unit: param.text(optional('km for range, Hz for Doppler and s for time.')),
  start: param.number(optional('The value at the centre of the first cell.')),
  step: param.number({ ...optional('From one cell to the next.'), exclusiveMinimum: 0 }),
  count: param.integer({ ...optional('The number of cells.'), minimum: 1 }),
  periodCells: param.number({ ...optional('After how many cells the values alias.'), exclusiveMinimum: 0 }),
  correlation,
  spread: param.list(number, optional("A point target's amplitude by distance in cells.")),
  spreadPerHz: param.list(number, optional('What each hertz of Doppler adds to the spread.')),
};

const truthFields = {
  target: param.text({ description: "The target's name.", default: 'target' }),
  scan: param.integer({ description: 'The scan that the label belongs to, from 0.', minimum: 0 }),
  rangeKm: param.number({ description: "The target's range in km, not its cell." }),
  dopplerHz: param.number({ description: "The target's Doppler in Hz, not its cell." }),
  radialSpeedKmh: param.number(optional('By default it follows from the Doppler and the carrier.')),
};

const tagFields = {
  type: param.choice(['time', 'gap'], { description: 'What the tag says.' }),
  index: whole,
  utc: param.text(optional('The time of that sample, for a time tag.')),
  durationS: param.number(optional('How much was lost, for a gap tag.')),
};

const statisticsFields = {
  kind: param.choice(['ratio', 'unknown'], { description: 'Ratios of powers, or anything else.' }),
  block: param.text({ description: 'What made them so.', default: 'the file' }),
  cause: param.text({ description: 'What it did.', default: 'has cells that are not exponential' }),
  divisor: param.object({ scans: positive, weight: number, cellsPerScan: positive }, optional('For ratios.')),
};

const waveformFields = {
  name: param.text({ description: 'Its name.' }),
  bandwidthHz: positive,
  durationS: positive,
  sampleRateHz: param.number({ ...optional('The rate of the pulses.'), exclusiveMinimum: 0 }),
  pulses: param.list(param.list(number, { description: 're, im, re, im…', minItems: 2 }), {
    ...optional('The pulses of one cycle.'),
    minItems: 1,
  }),
};

const fields = {
  version: param.choice([SIDE_FILE_VERSION], { description: `The format's version, ${SIDE_FILE_VERSION}.` }),
  layout: param.choice(LAYOUTS, optional('What the array holds.')),
  sampleRateHz: param.number({ ...optional('The rate of samples.'), exclusiveMinimum: 0 }),
  centerFrequencyHz: param.number(optional('The frequency that 0 Hz in the samples stands for.')),
  delayS: param.number(optional('The latency of the filters that the samples have passed.')),
  envelopeRateHz: param.number({
    ...optional('For real passband: the rate of its envelope.'),
    exclusiveMinimum: 0,
  }),
  isPower: param.boolean(optional('The samples are powers, and not amplitudes.')),
  correlation,
  tags: param.list(
    param.object(tagFields, { description: 'A mark on a sample.' }),
    optional('Marks on samples.'),
  ),
  rows: param.object(axisFields, optional('The last axis but one.')),
  columns: param.object(axisFields, optional('The last axis.')),
  scans: param.list(whole, optional('The scan number of each matrix.')),
  inWatts: param.boolean(optional('Whether powers are in watts.')),
  carrierHz: param.number({ ...optional('The transmitted carrier.'), exclusiveMinimum: 0 }),
  timing: param.object(
    { periodS: positive, pulsesPerScan: param.integer({ description: 'A count.', minimum: 1 }) },
    optional('The pulse train.'),
  ),
  waveform: param.object(waveformFields, optional('What was transmitted.')),
  compressedBy: param.text(optional('The matched filter that a dwell has been through.')),
  pulseWeights: param.list(number, optional('The window that the pulses of a dwell have been given.')),
  cellStatistics: param.object(statisticsFields, optional('What a clutter map did to the cells.')),
  truth: param.list(
    param.object(truthFields, { description: 'One target in one scan.' }),
    optional('Labels.'),
  ),
};

export const SIDE_FILE_SCHEMA = objectSchema(fields);

export type SideFile = ParamValues<typeof fields>;

export const sideFilePath = (arrayPath: string): string => `${arrayPath}.json`;

/** Undefined where the array has no side file. */
export function readSideFile(arrayPath: string): SideFile | undefined {
  const path = sideFilePath(arrayPath);
  if (!existsForReading(path)) return undefined;
  const document = readJsonDocument(path);
  refuseLaterVersion(document, 'side file', SIDE_FILE_VERSION);
  const { value, problems, locate } = document;
  const faults = checkSchema(SIDE_FILE_SCHEMA, value).map((fault) => ({
    ...fault,
    place: locate(fault.path),
  }));
  if (problems.length + faults.length > 0) throw new ProblemsError([...problems, ...faults]);
  const side = value as SideFile;
  const tags = side.tags?.map((tag, index) => {
    try {
      return tag.type === 'time' ? { ...tag, utc: sampleUtc(tag.utc ?? '') } : tag;
    } catch (error) {
      throw new ProblemsError([{ message: causeOf(error), place: locate(['tags', index, 'utc']) }]);
    }
  });
  return { ...side, tags };
}

/** A line for each field, and for each label or tag. */
export function formatSideFile(sideFile: SideFile): string {
  const lines = Object.entries(sideFile).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const isTable = Array.isArray(value) && typeof value[0] === 'object';
    const text = isTable
      ? `[\n    ${value.map((item) => JSON.stringify(item)).join(',\n    ')}\n  ]`
      : JSON.stringify(value);
    return [`  "${name}": ${text}`];
  });
  return `{\n${lines.join(',\n')}\n}\n`;
}
