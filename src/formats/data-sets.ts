/** The sets of coefficient files: how each file is checked, and what a folder holds of them. */
import { causeOf } from '../errors.ts';
import { describeSpan, monthName } from '../physics/ionosphere/solar-indices.ts';
import { DATA_FILES, type DataFolder, MONTHS } from './data-folder.ts';
import { parseIgrf } from './igrf-coefficients.ts';
import { parseCcirMaps, parseIndexTable, parseUrsiMap } from './iri-coefficients.ts';
import { parseItuCoefficients } from './itu-coefficients.ts';

interface DataSet {
  readonly name: string;
  readonly files: readonly string[];
  /** Parses one of the files, throws if it is damaged, and may say what it covers. */
  check(text: string, source: string, index: number): string | undefined;
}

const silently =
  (parse: (text: string, source: string, month: number) => unknown): DataSet['check'] =>
  (text, source, index) =>
    void parse(text, source, MONTHS[index]);

export const DATA_SETS: readonly DataSet[] = [
  {
    name: 'URSI maps',
    files: MONTHS.map((month) => DATA_FILES.map('ursi', month)),
    check: silently(parseUrsiMap),
  },
  {
    name: 'CCIR maps',
    files: MONTHS.map((month) => DATA_FILES.map('ccir', month)),
    check: silently(parseCcirMaps),
  },
  {
    name: 'Solar indices',
    files: [DATA_FILES.indices],
    check: (text, source) => {
      const table = parseIndexTable(text, source);
      return `${describeSpan(table)}, predicted from ${monthName(table.firstPredictedMonth)}`;
    },
  },
  {
    name: 'IGRF field',
    files: [DATA_FILES.igrf],
    check: (text, source) => {
      const { epochs } = parseIgrf(text, source);
      return `${epochs[0]} to ${epochs.at(-1)}`;
    },
  },
  { name: 'ITU noise', files: MONTHS.map(DATA_FILES.noise), check: silently(parseItuCoefficients) },
];

export interface DataSetStatus {
  readonly name: string;
  readonly ready: readonly string[];
  readonly missing: readonly string[];
  /** A message for each file that does not parse. */
  readonly damaged: readonly string[];
  readonly covers?: string;
}

export function dataStatus(folder: DataFolder): DataSetStatus[] {
  return DATA_SETS.map(({ name, files, check }) => {
    const [ready, damaged]: string[][] = [[], []];
    let covers: string | undefined;
    for (const file of files.filter((file) => folder.has(file))) {
      try {
        covers = check(...folder.textOf(file), files.indexOf(file));
        ready.push(file);
      } catch (error) {
        damaged.push(causeOf(error));
      }
    }
    return { name, ready, missing: files.filter((file) => !folder.has(file)), damaged, covers };
  });
}
