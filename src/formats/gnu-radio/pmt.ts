/** GNU Radio's serialised polymorphic types, as far as stream tags need them. Numbers are big-endian. */

/** The symbols and real numbers in a value, in order. Its structure and its other parts are passed over. */
export type Scalars = (string | number)[];

const [TRUE, FALSE, SYMBOL, INT32, DOUBLE, COMPLEX, NULL, PAIR, VECTOR, DICT, UNIFORM, UINT64, TUPLE, INT64] =
  Array.from({ length: 14 }, (_, code) => code);

/** By type: u8, s8, u16, s16, u32, s32, u64, s64, f32, f64, c32, c64. */
const UNIFORM_ITEM_BYTES = [1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 16];

/** Throws a RangeError if the bytes end early or are no PMT. */
export function readPmt(bytes: Buffer, start: number): { scalars: Scalars; end: number } {
  const scalars: Scalars = [];
  let end = start;
  const take = (length: number): number => {
    end += length;
    if (!(end <= bytes.length)) throw new RangeError('a PMT is cut short');
    return end - length;
  };
  for (let unread = 1; unread > 0; unread--) {
    const code = bytes[take(1)];
    if (code === SYMBOL) scalars.push(bytes.toString('utf8', take(bytes.readUInt16BE(take(2))), end));
    else if (code === INT32) scalars.push(bytes.readInt32BE(take(4)));
    else if (code === INT64) scalars.push(Number(bytes.readBigInt64BE(take(8))));
    else if (code === UINT64) scalars.push(Number(bytes.readBigUInt64BE(take(8))));
    else if (code === DOUBLE) scalars.push(bytes.readDoubleBE(take(8)));
    else if (code === COMPLEX) take(16);
    else if (code === PAIR || code === DICT) unread += 2;
    else if (code === VECTOR || code === TUPLE) unread += bytes.readUInt32BE(take(4));
    else if (code === UNIFORM) {
      const [itemBytes, items, padding] = [
        UNIFORM_ITEM_BYTES[bytes[take(1)]],
        bytes.readUInt32BE(take(4)),
        bytes[take(1)],
      ];
      take(padding + items * itemBytes);
    } else if (code !== TRUE && code !== FALSE && code !== NULL)
      throw new RangeError(`there is no PMT type ${code}`);
  }
  return { scalars, end };
}

function coded(code: number, length: number, write: (body: Buffer) => void): Buffer {
  const bytes = Buffer.alloc(1 + length, code);
  write(bytes.subarray(1));
  return bytes;
}

export const pmt = {
  false: Buffer.of(FALSE),
  double: (value: number): Buffer => coded(DOUBLE, 8, (body) => body.writeDoubleBE(value)),
  uint64: (value: number): Buffer => coded(UINT64, 8, (body) => body.writeBigUInt64BE(BigInt(value))),
  symbol: (name: string): Buffer =>
    Buffer.concat([
      coded(SYMBOL, 2, (body) => body.writeUInt16BE(Buffer.byteLength(name))),
      Buffer.from(name),
    ]),
  tuple: (...items: Buffer[]): Buffer =>
    Buffer.concat([coded(TUPLE, 4, (body) => body.writeUInt32BE(items.length)), ...items]),
};
