/** The one decoder of users' text files. */

import { isUtf8 } from 'node:buffer';
import { checkFileAccess } from '../confinement.ts';
import { InputError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { decodeCodePage } from './code-page.ts';
import { readBytes } from './file-bytes.ts';
import { checkLineCount } from './lines.ts';

const SAMPLED_BYTES = 4096;
// biome-ignore lint/suspicious/noControlCharactersInRegex: Ctrl-Z is one
const END_OF_FILE = /(?<!\x1a)\x1a+\n?$/;

/** By the byte-order mark, or by the zero bytes that UTF-16 puts beside ASCII characters. */
export function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, SAMPLED_BYTES);
  const [even, odd] = [0, 1].map((side) => sample.filter((byte, at) => byte === 0 && at % 2 === side).length);
  if (Math.abs(odd - even) <= sample.length / 8) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Lines end in LF. Joined files have a mark at the start of each, and old Windows tools end with Ctrl-Z. */
function tidy(text: string): string {
  // Most files need none of this, and a large one is searched much faster than it is matched.
  const lines = text.includes('\r') ? text.replace(/\r\r\n|\r\n?/g, '\n') : text;
  const unmarked = lines.includes('\ufeff') ? lines.replace(/^\ufeff+/gm, '') : lines;
  return unmarked.includes('\x1a') ? unmarked.replace(END_OF_FILE, '') : unmarked;
}

/** Text as editors save it: UTF-8 or UTF-16, with or without a mark, or else in a code page. */
export function decodeText(bytes: Uint8Array, source = 'the file'): string {
  const start = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  if (start === 'fffe0000' || start === '0000feff') {
    throw new InputError(`${source}: it is UTF-32. Save it as UTF-8.`);
  }
  const form = utf16Order(bytes) ?? (start.startsWith('efbbbf') || isUtf8(bytes) ? 'utf-8' : undefined);
  return tidy(form ? new TextDecoder(form).decode(bytes) : decodeCodePage(bytes, source));
}

let unsavedTexts: ReadonlyMap<string, string> = new Map();

/** Makes `readText` give these texts, by absolute path, in place of what is on the disk or is not there yet. */
export function setUnsavedTexts(texts: ReadonlyMap<string, string>): void {
  unsavedTexts = texts;
}

export const hasUnsavedText = (path: string): boolean => unsavedTexts.has(path);

export function readText(path: string, mostBytes: number = LIMITS.textBytes): string {
  checkFileAccess(path, 'read');
  const unsaved = unsavedTexts.get(path);
  return unsaved === undefined ? decodeText(readBytes(path, mostBytes), path) : tidy(unsaved);
}

/** Counts no further than one past the limit. */
function countLineEnds(bytes: Uint8Array): number {
  const order = utf16Order(bytes);
  const units = order ? new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length >> 1) : bytes;
  const [lineFeed, carriageReturn] = order === 'utf-16be' ? [0x0a00, 0x0d00] : [0x0a, 0x0d];
  const end = units.includes(lineFeed) ? lineFeed : carriageReturn;
  let count = 0;
  for (let at = units.indexOf(end); at >= 0 && count <= LIMITS.tableLines; at = units.indexOf(end, at + 1))
    count++;
  return count;
}

/** Refuses too many lines before it decodes them, which can take seconds. */
export function readTableText(path: string): string {
  if (hasUnsavedText(path)) return readText(path);
  const bytes = readBytes(path, LIMITS.textBytes);
  checkLineCount(countLineEnds(bytes), path);
  return decodeText(bytes, path);
}
