/** Binary sample types, named as SigMF names them: cf32_le, ri16_be, cu8 and so on. */

export interface SampleType {
  readonly isComplex: boolean;
  /** Of one real number, or of one part of a complex one. */
  readonly partBytes: number;
  /** Integers are scaled so that full scale is ±1, as sigmf-python does. */
  read(bytes: DataView, offset: number): number;
}

type Reader = (bytes: DataView, offset: number, littleEndian: boolean) => number;

const READERS: Readonly<Record<string, Reader>> = {
  f64: (bytes, offset, littleEndian) => bytes.getFloat64(offset, littleEndian),
  f32: (bytes, offset, littleEndian) => bytes.getFloat32(offset, littleEndian),
  i32: (bytes, offset, littleEndian) => bytes.getInt32(offset, littleEndian) / 2 ** 31,
  i16: (bytes, offset, littleEndian) => bytes.getInt16(offset, littleEndian) / 2 ** 15,
  i8: (bytes, offset) => bytes.getInt8(offset) / 2 ** 7,
  u32: (bytes, offset, littleEndian) => bytes.getUint32(offset, littleEndian) / 2 ** 31 - 1,
  u16: (bytes, offset, littleEndian) => bytes.getUint16(offset, littleEndian) / 2 ** 15 - 1,
  u8: (bytes, offset) => bytes.getUint8(offset) / 2 ** 7 - 1,
};

export const SAMPLE_TYPE_NAMES: readonly string[] = ['c', 'r'].flatMap((kind) =>
  Object.keys(READERS).flatMap((part) =>
    (part.endsWith('8') ? [''] : ['_le', '_be']).map((order) => kind + part + order),
  ),
);

/** `name` is one of {@link SAMPLE_TYPE_NAMES}. */
export function sampleType(name: string): SampleType {
  const [part, order] = name.slice(1).split('_');
  const reader = READERS[part];
  const littleEndian = order !== 'be';
  return {
    isComplex: name.startsWith('c'),
    partBytes: Number(part.slice(1)) / 8,
    read: (bytes, offset) => reader(bytes, offset, littleEndian),
  };
}
