import type { Workspace } from './workspace.ts';

export interface RequestContext {
  readonly workspace: Workspace;
  /** Aborted when the page goes away or gives up, or the server closes. */
  readonly signal: AbortSignal;
}

/** Answers `POST /api/NAME`. An async iterable is streamed, and is pulled only as fast as the page reads. */
export interface Route<Input = never, Output = unknown> {
  /** The JSON Schema of each member of the input. All are required but those in `optional`. */
  readonly input: Readonly<Record<string, object>>;
  readonly optional?: readonly string[];
  handle(input: Input, context: RequestContext): Output;
}

export function route<Input, Output>(declaration: Route<Input, Output>): Route<Input, Output> {
  return declaration;
}

export const TEXT = { type: 'string' };
export const TEXTS_BY_NAME = { type: 'object', additionalProperties: TEXT };
