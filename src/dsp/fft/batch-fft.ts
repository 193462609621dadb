import { conjugate, phasors } from '../complex.ts';
import type { Arena } from '../kernels/arena.ts';
import { address, kernels } from '../kernels/engine.ts';
import { fft64, nextPowerOfTwo } from './fft64.ts';

/** Transforms that run at once, one in each SIMD lane. */
export const LANES = 4;

/** One point of each transform: four real parts, then four imaginary parts. */
export const ELEMENT_FLOATS = 2 * LANES;

/** A forward transform of four sequences, in the layout of kernels/assembly/fft.ts. */
export interface BatchFft {
  /** The floats that a batch must have room for. */
  readonly batchFloats: number;
  /** Returns the transforms, in `batch` or in scratch that lasts until the next call. */
  transform(batch: Float32Array): Float32Array;
}

const PASSES: Readonly<Record<number, typeof kernels.fftPass2>> = {
  2: kernels.fftPass2,
  3: kernels.fftPass3,
  4: kernels.fftPass4,
  5: kernels.fftPass5,
};

/** The radices whose product is `length`, if it has no prime factor above 5. */
function radicesOf(length: number): number[] | undefined {
  const radices: number[] = [];
  let rest = length;
  for (const radix of [4, 2, 3, 5]) {
    for (; rest % radix === 0; rest /= radix) radices.push(radix);
  }
  return rest === 1 ? radices : undefined;
}

function stockhamFft(length: number, radices: number[], arena: Arena): BatchFft {
  let stride = 1;
  const passes = radices.map((radix) => {
    const m = length / stride / radix;
    const twiddles = phasors(m * (radix - 1), (n) => {
      const [p, k] = [Math.floor(n / (radix - 1)), 1 + (n % (radix - 1))];
      return (-2 * Math.PI * p * k) / (radix * m);
    });
    const pass = { run: PASSES[radix], m, stride, twiddles: address(arena.float32From(twiddles)) };
    stride *= radix;
    return pass;
  });
  const batchFloats = length * ELEMENT_FLOATS;
  // Two spares, so that the result of one call can be the input of the next.
  const spares = [arena.float32(batchFloats), arena.float32(batchFloats)];
  return {
    batchFloats,
    transform(batch: Float32Array): Float32Array {
      let source = batch;
      let target = batch === spares[0] ? spares[1] : spares[0];
      for (const { run, m, stride, twiddles } of passes) {
        run(target.byteOffset, source.byteOffset, m, stride, twiddles);
        const written = target;
        target = source;
        source = written;
      }
      return source;
    },
  };
}

/**
 * Bluestein's identity nk = (n² + k² − (k − n)²)/2 turns a transform of any length into a convolution with
 * a chirp: X[k] = c[k] Σ x[n] c[n] c*[k − n], where c[n] = e^(−iπn²/N).
 */
function bluesteinFft(length: number, arena: Arena): BatchFft {
  const size = nextPowerOfTwo(2 * length - 1);
  const inner = planBatchFft(size, arena);
  const chirp = phasors(length, (n) => (-Math.PI * ((n * n) % (2 * length))) / length);
  const unchirp = conjugate(chirp);
  const kernel = new Float64Array(2 * size);
  kernel.set(unchirp);
  for (let n = 1; n < length; n++) kernel.set(unchirp.subarray(2 * n, 2 * n + 2), 2 * (size - n));
  const response = fft64(kernel, size).map((value) => value / size);
  const [before, between, after] = [chirp, response, unchirp].map((table) =>
    address(arena.float32From(table)),
  );
  return {
    batchFloats: inner.batchFloats,
    transform(batch: Float32Array): Float32Array {
      kernels.multiplyBatch(address(batch), before, length, 1);
      batch.fill(0, length * ELEMENT_FLOATS);
      const spectrum = inner.transform(batch);
      kernels.multiplyBatch(address(spectrum), between, size, -1);
      const result = inner.transform(spectrum);
      kernels.multiplyBatch(address(result), after, length, -1);
      return result;
    },
  };
}

export function planBatchFft(length: number, arena: Arena): BatchFft {
  if (!Number.isInteger(length) || length < 1) throw new RangeError(`an FFT cannot have length ${length}`);
  const radices = radicesOf(length);
  return radices ? stockhamFft(length, radices, arena) : bluesteinFft(length, arena);
}
