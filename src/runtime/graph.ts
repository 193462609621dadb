/** A flowgraph as data: what the file loader and the TypeScript API both build, and the checker reads. */
import { causeOf, InputError } from '../errors.ts';
import type { JsonPath } from '../formats/json-document.ts';
import { formatPlace, type Place, type Problem } from '../formats/problems.ts';
import { type BlockDefinition, Refusal } from './block.ts';
import type { StreamDescription } from './streams.ts';

export interface BlockSpec {
  readonly id: string;
  /** Missing where the type is unknown, which has been reported. */
  readonly definition?: BlockDefinition;
  readonly params: Readonly<Record<string, unknown>>;
  /** Parameters whose values could not be worked out, which has been reported. */
  readonly brokenParams?: ReadonlySet<string>;
  /** The file of the plug-in that declares it. */
  readonly plugin?: string;
  /** Where the block, or one of its parameters, is written. */
  locate?(paramPath: JsonPath): Place;
}

export interface Endpoint {
  readonly block: string;
  /** The block's first port if left out. */
  readonly port?: string;
}

export interface ConnectionSpec {
  /** Missing where it names no block, which has been reported. */
  readonly from?: Endpoint;
  readonly to: Endpoint;
  readonly place?: Place;
}

export interface GraphSpec {
  readonly blocks: BlockSpec[];
  readonly connections: ConnectionSpec[];
  /** What was found wrong while reading it. */
  readonly problems: Problem[];
  /** The types that a suggestion may name. */
  readonly library?: readonly BlockDefinition[];
}

export interface Wire {
  readonly from: Required<Endpoint>;
  readonly to: Required<Endpoint>;
  readonly place?: Place;
}

export interface PlannedBlock extends BlockSpec {
  readonly definition: BlockDefinition;
  readonly inputs: Readonly<Record<string, StreamDescription>>;
  readonly outputs: Readonly<Record<string, StreamDescription>>;
}

/** A checked graph, with defaults filled in and every stream described. Blocks follow those that feed them. */
export interface Plan {
  readonly blocks: readonly PlannedBlock[];
  readonly wires: readonly Wire[];
  readonly warnings: readonly Problem[];
  readonly dataDirectory?: string;
}

export const portName = ({ block, port }: Required<Endpoint>): string => `${block}.${port}`;

export const wireName = ({ from, to }: Wire): string => `${portName(from)} -> ${portName(to)}`;

/** Splits "block" or "block.port". */
export function parseEndpoint(text: string): Endpoint {
  const [block, ...port] = text.trim().split('.');
  return { block, port: port.length > 0 ? port.join('.') : undefined };
}

export function blockLabel({ id, definition, plugin }: BlockSpec): string {
  if (plugin) return `block "${id}" (${definition?.type}, from the plug-in ${plugin})`;
  return definition && definition.type !== id ? `block "${id}" (${definition.type})` : `block "${id}"`;
}

/** Why a block's code threw, with the line where it is a slip in a plug-in's own file. */
export function causeInBlock({ plugin }: BlockSpec, error: unknown): string {
  const isSlip = plugin && error instanceof Error && !['Refusal', 'InputError'].includes(error.name);
  const position = isSlip && error.stack?.split(plugin)[1]?.match(/^:\d+/)?.[0];
  return position ? `${causeOf(error)}, at ${plugin}${position}` : causeOf(error);
}

/** Names the block in an error, and keeps bad input apart from a failed run. */
export function blockFailure(block: BlockSpec, error: unknown): Error {
  const where = block.locate ? `${formatPlace(block.locate([]))}: ` : '';
  const advice =
    error instanceof Refusal && error.advice.suggestion ? `\n    ${error.advice.suggestion}` : '';
  const message = `${where}${blockLabel(block)} failed: ${causeInBlock(block, error)}${advice}`;
  const isBadInput = error instanceof InputError || error instanceof Refusal;
  return new (isBadInput ? InputError : Error)(message, { cause: error });
}

/** Dots and arrows mean something in a connection. */
export function checkBlockId(id: string, place?: Place): Problem[] {
  if (id !== '' && id === id.trim() && !/\.|->/.test(id)) return [];
  const suggestion = 'Use a name with no dot, no "->" and no space at either end.';
  return [{ message: `"${id}" cannot be a block's name`, suggestion, place }];
}
