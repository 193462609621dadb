/** Binary sample types, named as SigMF names them: cf32_le, ri16_be, cu8 and so on. */
import { scale } from '../dsp/vector.ts';

export interface SampleType {
  readonly name: string;
  readonly isComplex: boolean;
  /** Float, signed or unsigned. */
  readonly coding: 'f' | 'i' | 'u';
  /** Of one real number, or of one part of a complex one. */
  readonly partBytes: number;
  /** 2 for a complex sample, and 1 for a real one. */
  readonly parts: number;
  readonly isBigEndian: boolean;
}

export const SAMPLE_TYPE_NAMES: readonly string[] = ['c', 'r'].flatMap((kind) =>
  ['f64', 'f32', 'i32', 'i16', 'i8', 'u32', 'u16', 'u8'].flatMap((part) =>
    (part.endsWith('8') ? [''] : ['_le', '_be']).map((order) => kind + part + order),
  ),
);

/** What SoapySDR and most recorders call the usual types. */
export const SHORT_TYPE_NAMES: Readonly<Record<string, string>> = {
  cf32: 'cf32_le',
  cs16: 'ci16_le',
  cs8: 'ci8',
};

/** `given` is one of {@link SAMPLE_TYPE_NAMES} or {@link SHORT_TYPE_NAMES}, or WAV's ci24_le or ri24_le. */
export function sampleType(given: string): SampleType {
  const name = SHORT_TYPE_NAMES[given] ?? given;
  return {
    name,
    isComplex: name[0] === 'c',
    coding: name[1] as SampleType['coding'],
    partBytes: Number.parseInt(name.slice(2), 10) / 8,
    parts: name[0] === 'c' ? 2 : 1,
    isBigEndian: name.endsWith('_be'),
  };
}

/** Integers are divided by this, so that full scale is ±1, as sigmf-python does. */
function fullScaleOf({ coding, partBytes }: SampleType): number {
  return coding === 'f' ? 1 : 2 ** (8 * partBytes - 1);
}

/** Unsigned numbers are viewed as signed, once {@link flipSigns} has centred them. */
function numbersIn(
  { buffer, byteOffset, length }: Uint8Array,
  { coding, partBytes }: SampleType,
): NumberArray {
  const integers = partBytes === 1 ? Int8Array : partBytes === 2 ? Int16Array : Int32Array;
  const floats = partBytes === 8 ? Float64Array : Float32Array;
  return new (coding === 'f' ? floats : integers)(buffer as ArrayBuffer, byteOffset, length / partBytes);
}

type NumberArray = Float64Array | Float32Array | Int32Array | Int16Array | Int8Array;

function swapBytes({ buffer, byteOffset, length }: Uint8Array, partBytes: number): void {
  Buffer.from(buffer, byteOffset, length)[`swap${(8 * partBytes) as 16 | 32 | 64}`]();
}

/** Between offset binary and two's complement, either way, for little-endian numbers. */
function flipSigns(bytes: Uint8Array, partBytes: number): void {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  const signs = (partBytes === 1 ? 0x8080_8080 : partBytes === 2 ? 0x8000_8000 : 0x8000_0000) | 0;
  for (let i = 0; i < words.length; i++) words[i] ^= signs;
  for (let i = words.byteLength + partBytes - 1; i < bytes.length; i += partBytes) bytes[i] ^= 0x80;
}

function widen24Bits(bytes: Uint8Array): Int32Array {
  const numbers = new Int32Array(bytes.length / 3);
  for (let i = 0, at = 0; at < bytes.length; i++, at += 3) {
    numbers[i] = ((bytes[at] << 8) | (bytes[at + 1] << 16) | (bytes[at + 2] << 24)) >> 8;
  }
  return numbers;
}

/** Fills `target`, in kernel memory, with one channel of the frames in `bytes`, which is aligned and overwritten. */
export function decodeSamples(
  target: Float32Array,
  bytes: Uint8Array,
  type: SampleType,
  channels = 1,
  channel = 0,
): void {
  const { parts, partBytes } = type;
  if (type.isBigEndian) swapBytes(bytes, partBytes);
  if (type.coding === 'u') flipSigns(bytes, partBytes);
  const numbers = partBytes === 3 ? widen24Bits(bytes) : numbersIn(bytes, type);
  if (channels === 1) target.set(numbers);
  else {
    for (let i = 0, at = channel * parts; i < target.length; i += parts, at += channels * parts) {
      target[i] = numbers[at];
      target[i + parts - 1] = numbers[at + parts - 1];
    }
  }
  if (type.coding !== 'f') scale(target, target, 1 / fullScaleOf(type));
}

/** Turns samples into bytes. Integers are rounded, and saturate. */
export class SampleEncoder {
  readonly type: SampleType;
  /** Samples of which a part lay beyond ±1. */
  clipped = 0;
  /** The largest part so far, where the type is an integer. */
  peak = 0;
  #bytes = new Uint8Array(0);
  #rounded = new Int32Array(0);

  constructor(typeName: string) {
    this.type = sampleType(typeName);
  }

  /** The size of the least bit, where the type is an integer. */
  get step(): number {
    return 1 / fullScaleOf(this.type);
  }

  /** The result is valid until the next call. */
  encode(data: Float32Array): Uint8Array {
    const { name, coding, partBytes, isBigEndian } = this.type;
    if (name.endsWith('f32_le')) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    if (this.#rounded.length < data.length) {
      this.#rounded = new Int32Array(data.length);
      this.#bytes = new Uint8Array(data.length * partBytes);
    }
    const bytes = this.#bytes.subarray(0, data.length * partBytes);
    numbersIn(bytes, this.type).set(coding === 'f' ? data : this.#round(data));
    if (coding === 'u') flipSigns(bytes, partBytes);
    if (isBigEndian) swapBytes(bytes, partBytes);
    return bytes;
  }

  #round(data: Float32Array): Int32Array {
    const [rounded, fullScale] = [this.#rounded.subarray(0, data.length), fullScaleOf(this.type)];
    let peak = 0;
    for (let i = 0; i < data.length; i++) {
      const size = Math.abs(data[i]);
      if (size > peak) peak = size;
      rounded[i] = Math.floor(data[i] * fullScale + 0.5);
    }
    this.peak = Math.max(this.peak, peak);
    if (peak * fullScale > fullScale - 1) this.#saturate(data, rounded, fullScale);
    return rounded;
  }

  /** Apart from the rounding, as most buffers need none of it. */
  #saturate(data: Float32Array, rounded: Int32Array, fullScale: number): void {
    const { isComplex } = this.type;
    for (let i = 0; i < data.length; i++) {
      if (data[i] * fullScale > fullScale - 1) rounded[i] = fullScale - 1;
      else if (data[i] < -1) rounded[i] = -fullScale;
      if (Math.abs(data[i]) > 1 && !(isComplex && i & 1 && Math.abs(data[i - 1]) > 1)) this.clipped++;
    }
  }
}
