/** The sweep file format, and what the name after `skywave sweep` stands for. */

import { readdirSync } from 'node:fs';
import { basename, extname, resolve } from 'node:path';
import { existsForReading, isReadableFile } from '../confinement.ts';
import { DETECTORS } from '../dsp/detection/textbook.ts';
import { InputError } from '../errors.ts';
import { folderOf } from '../formats/file-bytes.ts';
import { refuseLaterVersion } from '../formats/format-version.ts';
import { isRecord, type JsonDocument, type JsonPath, readJsonDocument } from '../formats/json-document.ts';
import { packagePath } from '../formats/package-files.ts';
import { type Problem, ProblemsError } from '../formats/problems.ts';
import { checkSchema } from '../formats/schema-check.ts';
import { LIMITS } from '../limits.ts';
import { descriptionOf, MOST_SEED, shownPath } from '../runtime/loading/flowgraph-file.ts';
import { resolveUserPath } from '../runtime/loading/scope.ts';
import { suggestName } from '../suggest.ts';
import { DEFAULT_TIMEOUT_S, EXPORT_FORMATS, MOST_TIMEOUT_S, type Subject, type Sweep } from './sweep.ts';
import { parseVariation } from './variation.ts';

export const SWEEP_VERSION = 1;

type Kind = 'sweep' | Subject['kind'];

interface SweepFile extends Partial<Omit<Sweep, 'vary' | 'description'>> {
  readonly description?: string | readonly string[];
  readonly flowgraph?: string;
  readonly link?: string;
  readonly ship?: string;
  readonly vary?: Readonly<Record<string, string | readonly unknown[]>>;
}

const EXAMPLE_FOLDERS: Readonly<Record<Kind, string>> = {
  sweep: 'sweeps',
  flowgraph: '.',
  link: 'scenarios',
};

const TEXT = { type: 'string' };
const TEXTS = { type: 'array', items: TEXT, minItems: 1 };
const term = (description: string): object => ({ type: ['number', 'string'], description });

const THEORY_SCHEMA = {
  type: 'object',
  required: ['snrDb', 'pfa'],
  additionalProperties: false,
  properties: {
    snrDb: term('The SNR after integration, such as "=snrDb"'),
    pfa: term('The probability of a false alarm in a cell'),
    swerling: term('0 to 4'),
    looks: term('How many powers are added before the threshold'),
    detector: { enum: DETECTORS, description: 'With cells: the CFAR whose loss is included, by default ca' },
    cells: term('The independent reference cells of the CFAR'),
    rank: term('For os: the rank of the chosen cell, by default three quarters of the cells'),
  },
};

export const SWEEP_SCHEMA = {
  type: 'object',
  required: ['version'],
  additionalProperties: false,
  properties: {
    $schema: TEXT,
    version: { type: 'integer', minimum: 1, description: `The format's version, which is ${SWEEP_VERSION}` },
    title: TEXT,
    description: { type: ['string', 'array'], items: TEXT, description: 'Text, or a list of lines' },
    flowgraph: { ...TEXT, description: 'The flowgraph to run: a file, or the name of an example' },
    link: { ...TEXT, description: 'In place of a flowgraph, the scenario whose link budget is worked out' },
    ship: { ...TEXT, description: 'For a link budget: which ship' },
    set: { type: 'object', description: 'Values for every trial, such as { "scans": 5 }' },
    vary: {
      type: 'object',
      description: 'Values by variable, such as { "pfa": [1e-6, 1e-4] }',
      additionalProperties: {
        type: ['array', 'string'],
        description: 'A list such as [1, 2], a range such as "6:20:0.5", or a draw such as "uniform(0,1)"',
      },
    },
    points: {
      type: 'array',
      minItems: 1,
      maxItems: LIMITS.sweepPoints,
      items: { type: 'object', description: 'Values by name, such as { "prfHz": 40, "pulses": 256 }' },
      description: 'A list of points, each of which is combined with the grid',
    },
    draws: {
      type: 'integer',
      minimum: 1,
      maximum: LIMITS.sweepPoints,
      description: 'How many points to draw. Without it, random variables are drawn for each trial',
    },
    trials: { type: 'integer', minimum: 1, maximum: LIMITS.sweepTrials, description: 'Runs at each point' },
    seed: { type: 'integer', minimum: 0, maximum: MOST_SEED, description: 'The seed of the whole sweep' },
    timeoutS: {
      type: 'number',
      exclusiveMinimum: 0,
      maximum: MOST_TIMEOUT_S,
      description: 'The seconds after which a trial fails',
    },
    export: {
      type: 'object',
      required: ['streams'],
      additionalProperties: false,
      description: 'What to save of every trial, such as { "streams": ["doppler"] }',
      properties: {
        streams: { ...TEXTS, description: 'Outputs, as "block" or "block.port"' },
        format: { enum: EXPORT_FORMATS, default: 'npy' },
      },
    },
    theory: {
      type: 'object',
      additionalProperties: THEORY_SCHEMA,
      description: 'The Pd in theory, by detector',
    },
    plot: { ...TEXTS, description: 'Columns of trials.csv whose means the report draws' },
  },
};

function examplesOf(kind: Kind): Map<string, string> {
  const folder = packagePath('flowgraphs', EXAMPLE_FOLDERS[kind]);
  const files = readdirSync(folder).filter((file) => file.endsWith('.json'));
  return new Map(files.sort().map((file) => [basename(file, '.json'), resolve(folder, file)]));
}

/** A file in `directory`, or else the first example of that name among `kinds`. */
function findFile(given: string, directory: string, kinds: readonly Kind[]): string {
  const path = resolveUserPath(directory, given);
  const examples = kinds.flatMap((kind) => [...examplesOf(kind)]);
  const name = given.replace(/\.json$/, '');
  const found =
    [path, `${path}.json`].find(isReadableFile) ?? examples.find(([known]) => known === name)?.[1];
  if (found) return found;
  if (existsForReading(path)) throw new InputError(`${given}: it is a folder, not a file.`);
  const advice = suggestName(name, [...new Set(examples.map(([known]) => known))]);
  throw new InputError(`${given}: there is no such file, and no example of that name. ${advice}`);
}

function kindOf({ value }: JsonDocument): Kind {
  if (!isRecord(value)) return 'sweep';
  if ('blocks' in value || 'connections' in value) return 'flowgraph';
  return 'site' in value || 'transmitter' in value ? 'link' : 'sweep';
}

function checkFile(document: JsonDocument): SweepFile {
  refuseLaterVersion(document, 'sweep', SWEEP_VERSION);
  const { value, problems, locate } = document;
  const faults = checkSchema(SWEEP_SCHEMA, value).map(({ path, ...fault }) => ({
    ...fault,
    place: locate(path),
  }));
  if (problems.length + faults.length > 0) throw new ProblemsError([...problems, ...faults]);
  return value as SweepFile;
}

function sweepOfFile(document: JsonDocument, directory: string, plain: Omit<Sweep, 'subject'>): Sweep {
  const { flowgraph, link, ship, vary = {}, ...file } = checkFile(document);
  const problems: Problem[] = [];
  const refuse = (at: JsonPath, message: string): void =>
    void problems.push({ message, place: document.locate(at) });
  const attempt = <Result>(at: JsonPath, read: () => Result): Result[] => {
    try {
      return [read()];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refuse(at, `${at.join('.')}: ${error.message}`);
      return [];
    }
  };
  const [kind, given] = link === undefined ? (['flowgraph', flowgraph] as const) : (['link', link] as const);
  if ((flowgraph === undefined) === (link === undefined))
    refuse([], 'a sweep needs either "flowgraph" or "link"');
  const [path] = given === undefined ? [] : attempt([kind], () => findFile(given, directory, [kind]));
  const variations = Object.entries(vary).flatMap(([name, written]) =>
    attempt(['vary', name], () => [name, parseVariation(written)] as const),
  );
  const listed = new Set(file.points?.flatMap(Object.keys));
  for (const name of Object.keys(vary)) {
    const isSet = Object.hasOwn(file.set ?? {}, name);
    if (isSet || listed.has(name))
      refuse(['vary', name], `${name} is in both "vary" and "${isSet ? 'set' : 'points'}"`);
  }
  if (problems.length > 0) throw new ProblemsError(problems);
  const names = [...Object.keys(file.set ?? {}), ...Object.keys(vary), ...listed];
  return {
    ...plain,
    ...file,
    description: descriptionOf(file),
    subject: { kind, path, ship },
    vary: Object.fromEntries(variations),
    directories: Object.fromEntries(names.map((name) => [name, directory])),
  };
}

/** A sweep file, or else a flowgraph or a scenario with nothing varied yet. `isLink` looks among scenarios only. */
export function openSweep(given: string, isLink = false): Sweep {
  const path = findFile(given, process.cwd(), isLink ? ['link'] : ['sweep', 'flowgraph', 'link']);
  const document = readJsonDocument(path, shownPath(path));
  const kind = isLink ? 'link' : kindOf(document);
  const name = basename(path, extname(path));
  const plain = { name, set: {}, vary: {}, directories: {}, trials: 1, timeoutS: DEFAULT_TIMEOUT_S };
  return kind === 'sweep'
    ? sweepOfFile(document, folderOf(path), plain)
    : { ...plain, subject: { kind, path } };
}
