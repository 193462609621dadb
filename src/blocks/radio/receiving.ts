/** From a receiver to a stream: zeros for what was lost, and tags that say when and how much. */
import { largestAbsolute, scale } from '../../dsp/vector.ts';
import { milliseconds } from '../../quantities.ts';
import type { CreateContext, OutputPool } from '../../runtime/block.ts';
import type { Params } from '../../runtime/params.ts';
import type { Ports } from '../../runtime/ports.ts';
import type { Tag } from '../../runtime/streams.ts';
import type { Tuned } from '../../sdr/protocol.ts';
import { countBeyond, type Radio, type Received } from '../../sdr/radio.ts';
import { RECEIVER_CLIPS_AT } from '../../sdr/readback.ts';
import { spans } from '../basic/source-params.ts';

type Context = Pick<CreateContext<Params, Ports, Ports>, 'bufferSamples' | 'count' | 'warn'> & {
  readonly pools: { readonly out: OutputPool };
};

type Emission = { out: { data: Float32Array; tags: Tag[] } };

export class Reception {
  /** Samples so far, and those of them that are zeros in a gap. */
  samples = 0;
  lostSamples = 0;
  hasHeardAnything = false;
  readonly #radio: Radio;
  readonly #rateHz: number;
  readonly #factor: number;
  readonly #context: Context;
  #overloadedSamples = 0;
  #isTimeDue = true;

  /** `factor` is the amplitude that full scale becomes. */
  constructor(radio: Radio, rx: Tuned, factor: number, context: Context) {
    this.#radio = radio;
    this.#rateHz = rx.sampleRateHz;
    this.#factor = factor;
    this.#context = context;
  }

  async *emit(pieces: AsyncIterable<Received>): AsyncGenerator<Emission> {
    for await (const piece of pieces) {
      if (typeof piece === 'number') yield* this.#fillGap(piece);
      else yield this.#tagged(this.#scaled(piece), []);
    }
  }

  report(): void {
    const { count, warn } = this.#context;
    const { overflows, estimatedGaps } = this.#radio.counts;
    const [lostSamples, overloadedSamples] = [this.lostSamples, this.#overloadedSamples];
    const counters = {
      receivedSamples: this.samples - lostSamples,
      overflows,
      lostSamples,
      overloadedSamples,
    };
    for (const [name, amount] of Object.entries(counters)) count(name, amount);
    if (lostSamples > 0) {
      const lost = `${lostSamples} samples (${milliseconds(lostSamples / this.#rateHz)})`;
      const cause = overflows > 0 ? `overflows ${overflows}` : 'while the transmitter was interrupted';
      warn(`${lost} were lost (${cause}), and zeros stand in their place`);
    }
    if (estimatedGaps > 0) {
      warn(
        'this radio has no timestamps, so the length of a gap is an estimate, and ranges after it are unreliable',
      );
    }
    if (overloadedSamples > 0) {
      warn(`${overloadedSamples} samples reached the receiver’s full scale`, {
        suggestion: 'Lower its gain, or add attenuation.',
      });
    }
  }

  *#fillGap(samples: number): Generator<Emission> {
    const { pools, bufferSamples } = this.#context;
    const gap: Tag = { type: 'gap', index: this.samples, durationS: samples / this.#rateHz };
    this.lostSamples += samples;
    for (const [from, length] of spans(samples, bufferSamples)) {
      yield this.#tagged(pools.out.allocate(length).fill(0), from === 0 ? [gap] : []);
    }
    this.#isTimeDue = true;
  }

  #scaled(piece: Float32Array): Float32Array {
    const data = this.#context.pools.out.allocate(piece.length / 2);
    data.set(piece);
    const peak = largestAbsolute(data);
    if (!Number.isFinite(peak)) throw new Error(`the radio gave a sample of ${peak}`);
    if (peak > RECEIVER_CLIPS_AT) this.#overloadedSamples += countBeyond(data, RECEIVER_CLIPS_AT);
    this.hasHeardAnything ||= peak > 0;
    if (this.#factor !== 1) scale(data, data, this.#factor);
    return data;
  }

  #tagged(data: Float32Array, tags: Tag[]): Emission {
    if (this.#isTimeDue) {
      const utc = new Date(this.#radio.startUtcMs + (1000 * this.samples) / this.#rateHz).toISOString();
      tags.unshift({ type: 'time', index: this.samples, utc });
    }
    this.#isTimeDue = false;
    this.samples += data.length / 2;
    return { out: { data, tags } };
  }
}
