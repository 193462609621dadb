/** JSON between the server and the page. Unlike plain JSON it keeps NaN, ±Infinity and typed arrays. */

const ARRAY_TYPES = { Float32Array, Float64Array, Int32Array, Uint32Array, Uint16Array, Uint8Array };
const MARK = '$wire';

interface Marked {
  readonly [MARK]: keyof typeof ARRAY_TYPES | 'number';
  readonly text: string;
}

function toBase64(bytes: Uint8Array): string {
  if (typeof Buffer !== 'undefined') return Buffer.from(bytes).toString('base64');
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

function fromBase64(text: string): ArrayBuffer {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes.buffer;
}

/** One line of text. */
export function toWire(value: unknown): string {
  return JSON.stringify(value ?? null, (_key, item: unknown) => {
    if (typeof item === 'number' && !Number.isFinite(item)) return { [MARK]: 'number', text: String(item) };
    if (!ArrayBuffer.isView(item)) return item;
    const text = toBase64(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
    return { [MARK]: item.constructor.name, text };
  });
}

export function fromWire<Value = unknown>(text: string): Value {
  return JSON.parse(text, (_key, item: Marked | null) => {
    const type = item?.[MARK];
    if (!item || type === undefined) return item;
    if (type === 'number') return Number(item.text);
    return Object.hasOwn(ARRAY_TYPES, type) ? new ARRAY_TYPES[type](fromBase64(item.text)) : item;
  });
}
