/** What every block that changes the sample rate shares: the design, the bookkeeping and the work. */

import { type Impulse, kaiserLowpass } from '../../dsp/filter-design.ts';
import type { Arena } from '../../dsp/kernels/arena.ts';
import {
  nearestRatio,
  type Ratio,
  Resampler,
  type Resampling,
  resampledCorrelation,
  resampledLength,
  tailSamples,
} from '../../dsp/resampler.ts';
import { replicaSlipS } from '../../dsp/waveform/waveform.ts';
import { LIMITS } from '../../limits.ts';
import { significant } from '../../quantities.ts';
import { type OutputPool, Refusal } from '../../runtime/block.ts';
import { floatsPerItem, type SamplesDescription } from '../../runtime/streams.ts';
import type { SamplesWorker } from './filtering.ts';
import '../facts.ts';

/** The share of the lower rate that passes unchanged. The stopband starts where aliasing would. */
export const DEFAULT_PASSBAND = 0.8;
export const DEFAULT_ATTENUATION_DB = 80;

export const MOST_RATIO_TERM = 2 ** 17;
const MOST_TAPS = 2 ** 23;
/** Makes up for what Kaiser's estimates can fall short by. */
const MARGIN_DB = 3;
const UNCHANGED: Impulse = { halfSpan: 0, at: (time) => Number(time === 0) };

export interface RateChange {
  readonly sampleRateHz: number;
  /** The parameter that asked for this rate. */
  readonly param: string;
  /** The width, around 0 Hz, that must pass unchanged. */
  readonly bandwidthHz?: number;
  readonly attenuationDb?: number;
}

function ratioOf(fromHz: number, { sampleRateHz, param }: RateChange): Ratio {
  const wanted = sampleRateHz / fromHz;
  const change = `going from ${fromHz} to ${sampleRateHz} S/s`;
  if (Math.max(wanted, 1 / wanted) > MOST_RATIO_TERM) {
    throw new Refusal(`${change} is a factor of more than ${MOST_RATIO_TERM}`, {
      param,
      suggestion: 'Change the rate in two steps.',
    });
  }
  const ratio = nearestRatio(wanted, MOST_RATIO_TERM);
  if (Math.abs(ratio.up / ratio.down / wanted - 1) < 1e-11) return ratio;
  const simple = nearestRatio(wanted, Math.max(100, 2 * wanted, 2 / wanted));
  throw new Refusal(`${change} is no ratio of whole numbers up to ${MOST_RATIO_TERM}`, {
    param,
    suggestion: `${significant((fromHz * simple.up) / simple.down, 13)} S/s would do.`,
  });
}

function impulseOf(fromHz: number, { up, down }: Ratio, change: RateChange): Impulse {
  if (up === down && change.bandwidthHz === undefined) return UNCHANGED;
  const lowerRateHz = Math.min(fromHz, change.sampleRateHz);
  const { bandwidthHz = DEFAULT_PASSBAND * lowerRateHz, attenuationDb = DEFAULT_ATTENUATION_DB } = change;
  if (bandwidthHz >= lowerRateHz) {
    throw new Refusal(`a band of ${bandwidthHz} Hz leaves no room for a filter at ${lowerRateHz} S/s`, {
      param: 'bandwidthHz',
      suggestion: 'Keep it below the sample rate, or leave it out.',
    });
  }
  const stopWidthHz = Math.min(lowerRateHz, bandwidthHz / DEFAULT_PASSBAND);
  const [pass, stop] = [bandwidthHz, stopWidthHz].map((widthHz) => widthHz / 2 / (fromHz * up));
  const impulse = kaiserLowpass((pass + stop) / 2, stop - pass, attenuationDb + MARGIN_DB);
  const taps = 2 * impulse.halfSpan;
  // Each output takes taps / up products, and the filter's tail is taps / down outputs long.
  if (taps <= MOST_TAPS && taps ** 2 / (up * down) > LIMITS.resamplerProducts) {
    throw new Refusal(
      `a band of ${bandwidthHz} Hz is too narrow for ${lowerRateHz} S/s: it would need ${taps} taps`,
      {
        param: 'bandwidthHz',
        suggestion: 'Lower the sample rate to a few times the band, or widen the band.',
      },
    );
  }
  if (taps <= MOST_TAPS) return impulse;
  throw new Refusal(`the filter would need more than ${MOST_TAPS} taps`, {
    param: change.param,
    suggestion: 'Choose a simpler ratio or a gentler filter, or change the rate in two steps.',
  });
}

/** The delay is padded until the stream's whole latency is a whole number of output samples. */
export function planResampling(input: SamplesDescription, change: RateChange): Resampling {
  const ratio = ratioOf(input.sampleRateHz, change);
  const impulse = impulseOf(input.sampleRateHz, ratio, change);
  if (impulse === UNCHANGED) return { ...ratio, impulse, delay: 0 };
  const earlier =
    (input.delayS + replicaSlipS(input.facts.waveform, input.sampleRateHz, change.sampleRateHz)) *
    input.sampleRateHz *
    ratio.up;
  const total = ratio.down * Math.ceil((earlier + impulse.halfSpan) / ratio.down - 1e-9);
  return { ...ratio, impulse, delay: total - earlier };
}

/** Noise that is alike over very many samples takes too long to follow through another filter. */
function checkCorrelation({ up, down, impulse }: Resampling, input: SamplesDescription, param: string): void {
  const inputLags = (input.correlation?.length ?? 2) / 2;
  const lags = (2 * impulse.halfSpan + inputLags * up) / down;
  const products = lags * Math.min(2 * inputLags, (4 * impulse.halfSpan) / up);
  if (lags <= LIMITS.correlationLags && 10 * products <= LIMITS.resamplerProducts) return;
  throw new Refusal(
    'the input is sampled so much faster than its band needs that its noise cannot be followed',
    {
      param,
      suggestion: 'Lower the sample rate where the band is narrowed.',
    },
  );
}

export function describeResampled(input: SamplesDescription, change: RateChange): SamplesDescription {
  const resampling = planResampling(input, change);
  if (resampling.impulse === UNCHANGED) return input;
  checkCorrelation(resampling, input, change.param);
  const correlation = resampledCorrelation(resampling, input.correlation);
  return { ...describeRetimed(input, resampling, change), correlation };
}

/** All but the correlation of the noise, which is most of the cost. */
export function describeRetimed(
  input: SamplesDescription,
  resampling: Resampling,
  { sampleRateHz }: RateChange,
): SamplesDescription {
  const filterDelayS = resampling.delay / (input.sampleRateHz * resampling.up);
  return {
    ...input,
    sampleRateHz,
    delayS:
      input.delayS + replicaSlipS(input.facts.waveform, input.sampleRateHz, sampleRateHz) + filterDelayS,
    length: input.length && resampledLength(resampling, input.length),
    correlation: undefined,
  };
}

/** A resampler that yields about one buffer at a time, however much its input grows. */
export class RateChanger {
  readonly #resampler: Resampler;
  readonly #floats: number;
  readonly #pieceFloats: number;
  readonly #tailFloats: number;
  readonly #allocate: (samples: number) => Float32Array;
  readonly #nothing: Float32Array;
  #hasStarted = false;

  constructor(
    input: SamplesDescription,
    change: RateChange,
    { arena, bufferSamples }: { readonly arena: Arena; readonly bufferSamples: number },
    allocate: (samples: number) => Float32Array,
  ) {
    const resampling = planResampling(input, change);
    this.#floats = floatsPerItem(input);
    this.#resampler = new Resampler(resampling, input.type === 'complex', arena);
    this.#pieceFloats =
      this.#floats * Math.max(1, Math.floor((bufferSamples * resampling.down) / resampling.up));
    this.#tailFloats = this.#floats * tailSamples(resampling);
    this.#allocate = allocate;
    this.#nothing = arena.float32(0);
  }

  *push(data: Float32Array): Generator<{ out: Float32Array }> {
    this.#hasStarted = true;
    for (let at = 0; at < data.length; at += this.#pieceFloats) {
      const piece = data.subarray(at, at + this.#pieceFloats);
      const count = this.#resampler.outputCount(piece.length / this.#floats);
      const out = count === 0 ? this.#nothing : this.#allocate(count);
      this.#resampler.process(out, piece);
      if (count > 0) yield { out };
    }
  }

  flush(): Generator<{ out: Float32Array }> {
    return this.push(new Float32Array(this.#hasStarted ? this.#tailFloats : 0));
  }
}

/** The work of a block that does nothing but change the rate. */
export function rateChangeWorker(
  input: SamplesDescription,
  change: RateChange,
  context: {
    readonly arena: Arena;
    readonly bufferSamples: number;
    readonly pools: { readonly out: OutputPool };
  },
): SamplesWorker {
  const changer = new RateChanger(input, change, context, (samples) => context.pools.out.allocate(samples));
  return { work: ({ in: { data } }) => changer.push(data), flush: () => changer.flush() };
}
