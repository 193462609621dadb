/**
 * Text that is not Unicode. A file does not say which code page it is in, and a few names are too little to
 * tell by. All of them agree on digits and punctuation, so only letters are in doubt, and that is said.
 */
import { InputError } from '../errors.ts';

/** Bytes 0x80 to 0x9F of Windows-1252, which the TextDecoder of Node 20 takes for control characters. */
const WESTERN_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** In these the second byte of a character can be that of a backslash. */
const DOUBLE_BYTE_PAGES = ['shift_jis', 'gb18030', 'big5'];

const warned = new Set<string>();
let warn = (message: string): void => process.emitWarning(message);

/** Sends the warnings about files' encodings somewhere other than Node's own warnings. */
export function onEncodingWarning(listener: (message: string) => void): void {
  warn = listener;
}

function decodeWestern(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (byte) => WESTERN_EXTRAS[byte.charCodeAt(0) - 0x80]);
}

function fits(bytes: Uint8Array, encoding: string): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** Takes an IANA name, or Windows' number as in cp1251. */
function decoderOf(name: string): InstanceType<typeof TextDecoder> {
  const number = /^(?:cp|windows)?-?(\d+)$/i.exec(name.trim())?.[1];
  const eastAsian: Record<string, string> = { 932: 'shift_jis', 936: 'gbk', 949: 'euc-kr', 950: 'big5' };
  try {
    return new TextDecoder(number ? (eastAsian[number] ?? `windows-${number}`) : name);
  } catch {
    throw new InputError(`SKYWAVE_ENCODING: "${name}" is no known code page. Give one such as windows-1251.`);
  }
}

/** UTF-8 with a few stray bytes, as after an edit in an old program. Undefined if it is not that. */
function decodeMostlyUtf8(bytes: Uint8Array): string | undefined {
  const text = new TextDecoder().decode(bytes);
  let balance = 0;
  for (const [character] of text.matchAll(/\P{ASCII}/gu)) balance += character === '\ufffd' ? -2 : 1;
  return balance >= 0 ? text : undefined;
}

function decodeUnknown(bytes: Uint8Array): string {
  const western = decodeWestern(bytes);
  // A Western letter before a backslash stands in a word of ASCII letters, as in "Café\\".
  const splitsCharacter = /(?<![a-z])\P{ASCII}\\|[ƒ•]\\/iu.test(western);
  const page = splitsCharacter && DOUBLE_BYTE_PAGES.find((encoding) => fits(bytes, encoding));
  return page ? new TextDecoder(page).decode(bytes) : western;
}

export function decodeCodePage(bytes: Uint8Array, source: string): string {
  if (process.env.SKYWAVE_ENCODING) {
    const decoder = decoderOf(process.env.SKYWAVE_ENCODING);
    return decoder.encoding === 'windows-1252' ? decodeWestern(bytes) : decoder.decode(bytes);
  }
  const text = decodeMostlyUtf8(bytes) ?? decodeUnknown(bytes);
  // Degree and micro signs, dashes and quotes have the same bytes in all the European pages.
  const doubtful = /[^\p{ASCII}°±µ·\u00a0–—‘’“”…]/u.exec(text);
  if (doubtful && !text.includes('\0') && !warned.has(source)) {
    warned.add(source);
    const line = text.slice(0, doubtful.index).split('\n').length;
    const word = text
      .slice(Math.max(0, doubtful.index - 20), doubtful.index + 20)
      .match(/[^\s",;]*\P{ASCII}[^\s",;]*/u);
    warn(
      `${source}:${line}: the file is not UTF-8, so its letters are guessed, as in "${word?.[0]}". Numbers are not affected.\n` +
        '    If that is wrong, save it as UTF-8, or name its code page, as in SKYWAVE_ENCODING=windows-1251.',
    );
  }
  return text;
}
