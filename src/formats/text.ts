import { readFileSync } from 'node:fs';
import { checkFileAccess } from '../confinement.ts';
import { causeOf, InputError } from '../errors.ts';

/** By the byte-order mark, or by the zero byte that UTF-16 puts beside a first ASCII character. */
export function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

/** Text as editors save it: UTF-8 or UTF-16, with or without a mark, or else Windows-1252. Lines end in LF. */
export function decodeText(bytes: Uint8Array): string {
  let text: string;
  try {
    text = new TextDecoder(utf16Order(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder('windows-1252').decode(bytes);
  }
  // Old Windows tools end a file with Ctrl-Z.
  return text.replace(/\r\n?/g, '\n').split('\x1a')[0];
}

let unsavedTexts: ReadonlyMap<string, string> = new Map();

/** Makes `readText` give these texts, by absolute path, in place of what is on the disk or is not there yet. */
export function setUnsavedTexts(texts: ReadonlyMap<string, string>): void {
  unsavedTexts = texts;
}

export const hasUnsavedText = (path: string): boolean => unsavedTexts.has(path);

export function readText(path: string): string {
  checkFileAccess(path, 'read');
  const unsaved = unsavedTexts.get(path);
  if (unsaved !== undefined) return unsaved.replace(/\r\n?/g, '\n');
  try {
    return decodeText(readFileSync(path));
  } catch (error) {
    throw new InputError(`${path}: cannot read it: ${causeOf(error)}`);
  }
}
