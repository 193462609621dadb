/** The flowgraph file format, and where shipped flowgraphs are found. */

import { existsSync, readdirSync } from 'node:fs';
import { isAbsolute, relative, resolve } from 'node:path';
import { existsForReading, isReadableFile } from '../../confinement.ts';
import { InputError } from '../../errors.ts';
import { refuseLaterVersion } from '../../formats/format-version.ts';
import { isRecord, type JsonDocument, readJsonDocument } from '../../formats/json-document.ts';
import { packagePath } from '../../formats/package-files.ts';
import { type Problem, ProblemsError } from '../../formats/problems.ts';
import { checkSchema } from '../../formats/schema-check.ts';
import { hasUnsavedText } from '../../formats/text.ts';
import { nearestName, suggestName } from '../../suggest.ts';

export const FLOWGRAPH_VERSION = 1;
export const MOST_SEED = Number.MAX_SAFE_INTEGER;

export interface FlowgraphFile {
  readonly title?: string;
  readonly description?: string | readonly string[];
  readonly seed?: number;
  readonly variables?: Readonly<Record<string, unknown>>;
  readonly plugins?: readonly string[];
  readonly blocks?: Readonly<Record<string, unknown>>;
  readonly connections?: readonly unknown[];
  readonly inputs?: Readonly<Record<string, string | readonly string[]>>;
  readonly outputs?: Readonly<Record<string, string>>;
}

const TEXT = { type: 'string' };
const TEXTS = { type: ['string', 'array'], items: TEXT };

export const FILE_SCHEMA = {
  type: 'object',
  required: ['version', 'blocks'],
  additionalProperties: false,
  properties: {
    $schema: TEXT,
    version: {
      type: 'integer',
      minimum: 1,
      description: `The format's version, which is ${FLOWGRAPH_VERSION}`,
    },
    title: TEXT,
    description: { ...TEXTS, description: 'Text, or a list of lines' },
    seed: {
      type: 'integer',
      minimum: 0,
      maximum: MOST_SEED,
      description: 'The seed of a run that is given none',
    },
    variables: { type: 'object', description: 'Values by name, such as { "prfHz": 40 }' },
    plugins: { type: 'array', items: TEXT, description: 'Files or npm packages that export blocks' },
    blocks: {
      type: 'object',
      description: 'Blocks by name, such as { "amplifier": { "type": "gain", "gainDb": 20 } }',
      additionalProperties: {
        type: 'object',
        description: 'A type and parameters, such as { "type": "gain", "gainDb": 20 }',
        required: ['type'],
        properties: { type: { ...TEXT, description: 'One of those that "skywave blocks" lists' } },
      },
    },
    connections: { type: 'array', items: { ...TEXT, description: 'A chain such as "a -> b -> c.port"' } },
    inputs: {
      type: 'object',
      additionalProperties: TEXTS,
      description: 'The inner ports that each input feeds',
    },
    outputs: { type: 'object', additionalProperties: TEXT, description: 'The inner port behind each output' },
  },
};

/** The shortest way to name a file to someone in the working directory. */
export function shownPath(path: string): string {
  const fromHere = relative('.', path);
  return fromHere.startsWith('..') || isAbsolute(fromHere) ? path : fromHere;
}

/** Reads and checks a file's outline. A section of the wrong shape is reported and left out. */
export function readFlowgraphFile(
  path: string,
  problems: Problem[],
): { file: FlowgraphFile; document: JsonDocument } {
  const document = readJsonDocument(path, shownPath(path));
  const { value } = document;
  refuseLaterVersion(document, 'flowgraph', FLOWGRAPH_VERSION);
  if (isRecord(value) && !nearestName('blocks', Object.keys(value))) {
    const isSweep = 'flowgraph' in value || 'link' in value;
    const suggestion = isSweep
      ? 'Run a sweep file with "skywave sweep FILE".'
      : 'If it is a scenario, use "skywave link FILE" or "skywave run ship --set radar.scenario=FILE".';
    throw new ProblemsError([
      ...document.problems,
      { message: 'this is no flowgraph: it has no "blocks"', suggestion, place: document.locate([]) },
    ]);
  }
  const faults = checkSchema(FILE_SCHEMA, value);
  const found = [
    ...document.problems,
    ...faults.map(({ path, ...fault }) => ({ ...fault, place: document.locate(path) })),
  ];
  // Without its blocks or connections, all else that could be said about a file is noise.
  const isUnusable = ({ path }: (typeof faults)[number]): boolean =>
    path.length === 1 && nearestName(String(path[0]), ['blocks', 'connections']) !== undefined;
  if (!isRecord(value) || !value.blocks || faults.some(isUnusable)) throw new ProblemsError(found);
  problems.push(...found);
  const faulty = new Set(
    faults.map(({ path }) => path[0]).filter((name) => name !== 'blocks' && name !== 'connections'),
  );
  return { file: Object.fromEntries(Object.entries(value).filter(([name]) => !faulty.has(name))), document };
}

export function descriptionOf({ description = [] }: FlowgraphFile): string {
  return [description].flat().join(' ');
}

function shippedIn(...folder: string[]): Map<string, string> {
  const path = packagePath('flowgraphs', ...folder);
  const files = existsSync(path) ? readdirSync(path).filter((name) => name.endsWith('.json')) : [];
  return new Map(files.sort().map((name) => [name.slice(0, -'.json'.length), resolve(path, name)]));
}

/** The paths of the examples, by name. */
export const shippedExamples = (): Map<string, string> => shippedIn();

/** The paths of the flowgraphs that serve as block types, by name. */
export const shippedSubgraphs = (): Map<string, string> => shippedIn('blocks');

/** The absolute path of a flowgraph that is given by its path or by the name of an example. */
export function findFlowgraph(pathOrName: string): string {
  const isFile = (path: string): boolean => hasUnsavedText(path) || isReadableFile(path);
  const examples = shippedExamples();
  const name = pathOrName.replace(/\.json$/, '');
  const found = [pathOrName, `${pathOrName}.json`].find(isFile) ?? examples.get(name);
  if (found) return resolve(found);
  if (existsForReading(pathOrName)) throw new InputError(`${pathOrName}: it is a folder, not a flowgraph`);
  for (const [kind, command] of Object.entries({ scenario: 'link', sweep: 'sweep' })) {
    if (!shippedIn(`${kind}s`).has(name)) continue;
    throw new InputError(
      `${name}: this example is a ${kind}, not a flowgraph\n    Use "skywave ${command} ${name}".`,
    );
  }
  const advice = suggestName(name, [...examples.keys()]);
  throw new InputError(`${pathOrName}: there is no such file, and no example of that name\n    ${advice}`);
}
