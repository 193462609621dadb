/** The header of NumPy's .npy format, versions 1 to 3. */
import { InputError } from '../errors.ts';

export interface NpyHeader {
  /** NumPy's code for one real number in the file, such as `f4`; a complex item is two of them. */
  readonly scalar: string;
  readonly isComplex: boolean;
  readonly isLittleEndian: boolean;
  readonly isFortranOrder: boolean;
  readonly shape: readonly number[];
  readonly itemBytes: number;
  readonly dataOffset: number;
}

const MAGIC = '\x93NUMPY';
/** Room for any shape, so that the header can be written over once the length is known. */
export const WRITTEN_HEADER_BYTES = 128;
export const LONGEST_HEADER_BYTES = 1 << 16;

export const formatShape = (shape: readonly number[]): string =>
  `(${shape.join(', ')}${shape.length === 1 ? ',' : ''})`;

function headerText(path: string, bytes: Buffer): { text: string; dataOffset: number } {
  if (bytes.length === 0) throw new InputError(`${path}: the file is empty.`);
  if (bytes.toString('latin1', 0, 2) === 'PK') {
    throw new InputError(`${path}: this is a .npz or zip archive. Save one array of it with numpy.save.`);
  }
  if (!MAGIC.startsWith(bytes.toString('latin1', 0, MAGIC.length))) {
    throw new InputError(`${path}: this is not a .npy file. Write it with numpy.save.`);
  }
  const version = bytes[6];
  if (version < 1 || version > 3) {
    throw new InputError(`${path}: .npy version ${version} is not known. Versions 1 to 3 can be read.`);
  }
  const start = version === 1 ? 10 : 12;
  const dataOffset = bytes.length < start ? Infinity : start + bytes.readUIntLE(8, start - 8);
  if (dataOffset > bytes.length) throw new InputError(`${path}: the header is cut short or damaged.`);
  return { text: bytes.toString('utf8', start, dataOffset), dataOffset };
}

/** `bytes` is the start of the file at `path`. */
export function parseNpyHeader(path: string, bytes: Buffer): NpyHeader {
  const { text, dataOffset } = headerText(path, bytes);
  const field = (name: string, value: RegExp): string => {
    const found = text.match(new RegExp(`['"]${name}['"]\\s*:\\s*(${value.source})`));
    if (!found) throw new InputError(`${path}: the header is damaged: it has no valid "${name}".`);
    return found[1];
  };
  const dtype = field('descr', /\[|['"][^'"]*['"]/);
  const [, order, code] = dtype.match(/^.([<>|=]?)(b1|[iu][1248]|f[248]|c8|c16).$/) ?? [];
  if (!code) {
    const what = dtype === '[' ? 'a structured array' : `dtype ${dtype}`;
    throw new InputError(`${path}: ${what} cannot be read. Save it as float32 or complex64, with astype.`);
  }
  const itemBytes = Number(code.slice(1));
  const isComplex = code[0] === 'c';
  return {
    scalar: isComplex ? `f${itemBytes / 2}` : code,
    isComplex,
    isLittleEndian: order !== '>',
    isFortranOrder: field('fortran_order', /True|False/) === 'True',
    // Python 2 wrote an L after long integers.
    shape:
      field('shape', /\([\d\sL,]*\)/)
        .match(/\d+/g)
        ?.map(Number) ?? [],
    itemBytes,
    dataOffset,
  };
}

/** A version 1 header for little-endian float32 or complex64 in C order. */
export function formatNpyHeader(isComplex: boolean, shape: readonly number[]): Buffer {
  const fields = `{'descr': '${isComplex ? '<c8' : '<f4'}', 'fortran_order': False, 'shape': ${formatShape(shape)}, }`;
  const length = String.fromCharCode(WRITTEN_HEADER_BYTES - 10, 0);
  return Buffer.from(`${`${MAGIC}\x01\x00${length}${fields}`.padEnd(WRITTEN_HEADER_BYTES - 1)}\n`, 'latin1');
}
