import type { Arena } from './kernels/arena.ts';
import { address, kernels } from './kernels/engine.ts';
import type { Random } from './random.ts';
import { checkRoom } from './vector.ts';

const STOCK_FLOATS = 1024;

/**
 * One endless sequence of independent Gaussian floats, the same however it is drawn in pieces. For complex
 * noise of power P, use a deviation of √(P/2).
 */
export class GaussianNoise {
  readonly #state: Int32Array;
  readonly #stock: number;
  #used = STOCK_FLOATS;

  constructor(random: Random, arena: Arena) {
    this.#state = arena.int32(16);
    this.#stock = address(arena.float32(STOCK_FLOATS));
    this.restart(random);
  }

  /** Begins the sequence that `random` leads to. */
  restart(random: Random): void {
    this.#state.set(Array.from(this.#state, () => Math.floor(random.uniform() * 2 ** 32)));
    this.#used = STOCK_FLOATS;
  }

  fill(target: Float32Array, deviation: number): void {
    const to = address(target);
    this.#draw(target.length, (at, noise, count) => kernels.scale(to + at, noise, count, deviation));
  }

  /** target = source + noise */
  add(target: Float32Array, source: Float32Array, deviation: number): void {
    const [to, from] = [checkRoom(target, source.length), address(source)];
    this.#draw(source.length, (at, noise, count) =>
      kernels.addScaled(to + at, from + at, noise, count, deviation),
    );
  }

  #draw(floats: number, use: (offsetBytes: number, noise: number, count: number) => void): void {
    for (let done = 0; done < floats; ) {
      if (this.#used === STOCK_FLOATS) {
        kernels.fillGaussian(this.#stock, STOCK_FLOATS, this.#state.byteOffset);
        this.#used = 0;
      }
      const count = Math.min(floats - done, STOCK_FLOATS - this.#used);
      use(4 * done, this.#stock + 4 * this.#used, count);
      this.#used += count;
      done += count;
    }
  }
}
