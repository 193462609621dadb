/** The text of SigMF metadata, which annotations can make far larger than any other JSON file. */
import { createScanner } from 'jsonc-parser';
import { MEGABYTE } from '../../limits.ts';
import { type JsonDocument, parseJsonDocument } from '../json-document.ts';

/** From the [ to the ] of the top-level list "annotations", if that is closed. */
function findAnnotations(text: string): [open: number, close: number] | undefined {
  const scanner = createScanner(text, true);
  let [depth, name, open] = [0, '', -1];
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    const offset = scanner.getTokenOffset();
    const mark = text[offset];
    if (depth === 1 && mark === '"') name = scanner.getTokenValue();
    if (depth === 1 && mark === '[' && name === 'annotations') open = offset;
    if (mark === '[' || mark === '{') depth++;
    if (mark === ']' || mark === '}') depth--;
    if (depth === 1 && open >= 0) return [open, offset];
  }
  return undefined;
}

/** Playback needs no annotations, so of a large file's only the line ends are kept, for the places of faults. */
export function parseMetadata(text: string, file: string): JsonDocument {
  const [open, close] = (text.length > MEGABYTE && findAnnotations(text)) || [];
  if (open === undefined) return parseJsonDocument(text, file);
  const lineEnds = text.slice(open, close).replace(/[^\n]+/g, '');
  return parseJsonDocument(text.slice(0, open + 1) + lineEnds + text.slice(close), file);
}

/** Each capture and annotation has one line. */
export function formatMetadata(global: object, lists: Readonly<Record<string, readonly object[]>>): string {
  const members = Object.entries(lists).map(([name, entries]) => {
    const lines = entries.map((entry) => `\n    ${JSON.stringify(entry)}`);
    return `,\n  "${name}": [${lines.join(',')}${lines.length > 0 ? '\n  ' : ''}]`;
  });
  return `{\n  "global": ${JSON.stringify(global, null, 2).replaceAll('\n', '\n  ')}${members.join('')}\n}\n`;
}
