import { realpathSync } from 'node:fs';
import { existsForReading } from '../../confinement.ts';
import type { JsonDocument } from '../../formats/json-document.ts';
import type { Problem } from '../../formats/problems.ts';
import { hasUnsavedText } from '../../formats/text.ts';
import { type FlowgraphFile, readFlowgraphFile } from './flowgraph-file.ts';

interface NestedFile {
  readonly file: FlowgraphFile;
  readonly document: JsonDocument;
  readonly realPath: string;
}

/** What tells a file from every other, through any links. A pipe or unsaved text has only its name. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** Reads each nested flowgraph once, however often it is used. */
export class NestedFiles {
  readonly #outcomes = new Map<string, NestedFile | { readonly error: unknown }>();

  /** Undefined if there is no such file. */
  read(path: string, problems: Problem[]): NestedFile | undefined {
    let outcome = this.#outcomes.get(path);
    if (!outcome) {
      if (!existsForReading(path) && !hasUnsavedText(path)) return undefined;
      try {
        outcome = { ...readFlowgraphFile(path, problems), realPath: realPathOf(path) };
      } catch (error) {
        outcome = { error };
      }
      this.#outcomes.set(path, outcome);
    }
    if ('error' in outcome) throw outcome.error;
    return outcome;
  }
}
