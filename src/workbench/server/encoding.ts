/** Text that goes back to the disk as it came: in the same encoding, with the same mark and line ends. */
import { InputError } from '../../errors.ts';
import { utf16Order } from '../../formats/text.ts';

export interface Decoded {
  readonly text: string;
  encode(text: string): Uint8Array;
}

const MARK = '\ufeff';

function encodeWindows1252(text: string): Uint8Array {
  const characters = new TextDecoder('windows-1252').decode(Uint8Array.from({ length: 256 }, (_, i) => i));
  // Outside its 256 characters, JSON's escapes serve.
  const escaped = text.replace(/[^\0-\x7f]/g, (unit) =>
    characters.includes(unit) ? unit : `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return Uint8Array.from(escaped, (character) => characters.indexOf(character));
}

const ENCODERS = {
  'utf-8': (text: string) => Buffer.from(text),
  'utf-16le': (text: string) => Buffer.from(text, 'utf16le'),
  'utf-16be': (text: string) => Buffer.from(text, 'utf16le').swap16(),
  'windows-1252': encodeWindows1252,
};

export function decodeReversibly(bytes: Uint8Array): Decoded {
  let encoding: keyof typeof ENCODERS = utf16Order(bytes) ?? 'utf-8';
  let whole: string;
  try {
    whole = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    if (encoding !== 'utf-8') throw new InputError('it is not text');
    encoding = 'windows-1252';
    whole = new TextDecoder(encoding).decode(bytes);
  }
  const head = whole.startsWith(MARK) ? MARK : '';
  // Old Windows tools end a file with Ctrl-Z.
  const end = whole.includes('\x1a') ? whole.indexOf('\x1a') : whole.length;
  return {
    text: whole.slice(head.length, end),
    encode: (text) => ENCODERS[encoding](head + text + whole.slice(end)),
  };
}
