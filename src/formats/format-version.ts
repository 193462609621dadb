import { isRecord, type JsonDocument } from './json-document.ts';
import { ProblemsError } from './problems.ts';

/** Comes before any other check, because a later format's fields would pass for mistakes. */
export function refuseLaterVersion(document: JsonDocument, format: string, latest: number): void {
  const version = isRecord(document.value) ? document.value.version : undefined;
  if (typeof version !== 'number' || version <= latest) return;
  const message = `this is a version ${version} ${format}, and this Skywave reads up to ${latest}`;
  throw new ProblemsError([{ message, suggestion: 'Update Skywave.', place: document.locate(['version']) }]);
}
