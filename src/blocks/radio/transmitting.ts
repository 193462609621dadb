/** From a stream to a transmitter: its rate, its exact frequency, and its full scale. */
import { Mixer } from '../../dsp/mixer.ts';
import { nearestRatio } from '../../dsp/resampler.ts';
import { dbmToWatts, powerRatioToDb } from '../../dsp/units.ts';
import { scale } from '../../dsp/vector.ts';
import { withPrefix } from '../../quantities.ts';
import { type CreateContext, Refusal, type Warn } from '../../runtime/block.ts';
import { type Params, type ParamValues, param } from '../../runtime/params.ts';
import type { Ports } from '../../runtime/ports.ts';
import type { SamplesDescription } from '../../runtime/streams.ts';
import type { Tuned } from '../../sdr/protocol.ts';
import type { Radio, Received } from '../../sdr/radio.ts';
import {
  DEFAULT_PASSBAND,
  describeResampled,
  MOST_RATIO_TERM,
  type RateChange,
  RateChanger,
} from '../basic/rate-change.ts';
import { warnIfNarrow } from '../rf/tuning.ts';

export const TRANSMIT_PARAMS = {
  sampleRateHz: param.number({
    description:
      'The rate to ask of the radio, by default the input’s. The input is resampled to the rate it gives.',
    unit: 'Hz',
    exclusiveMinimum: 0,
    optional: true,
  }),
  frequencyHz: param.number({
    description: 'Where the centre of the input is transmitted. By default at its own centre frequency.',
    unit: 'Hz',
    exclusiveMinimum: 0,
    optional: true,
  }),
  fullScaleDbm: param.number({
    description:
      'The power of the input that reaches the converter’s full scale. 30 dBm is an amplitude of 1.',
    unit: 'dBm',
    minimum: -400,
    maximum: 200,
    default: 30,
  }),
};

type TransmitParams = ParamValues<typeof TRANSMIT_PARAMS>;
type Context = Pick<CreateContext<Params, Ports, Ports>, 'arena' | 'bufferSamples' | 'count' | 'warn'>;

/** Far less than any crystal is off by. */
const RATE_TOLERANCE = 1e-7;
/** Below this peak, a 12-bit converter has two steps left. */
const WEAKEST_PEAK = 1e-3;
const HEADROOM_DB = 3;

export function transmitFrequencyHz(params: TransmitParams, input: SamplesDescription): number {
  const frequencyHz = params.frequencyHz ?? input.centerFrequencyHz;
  if (frequencyHz > 0) return frequencyHz;
  throw new Refusal('the input has no centre frequency to transmit on', {
    suggestion: 'Give frequencyHz, or put an upconverter before this block.',
  });
}

/** To the radio's rate, by the simplest ratio that is as good as exact. */
function changeTo({ sampleRateHz }: Tuned, input: SamplesDescription): RateChange {
  const wanted = sampleRateHz / input.sampleRateHz;
  const rates = [2 ** 5, 2 ** 10, 2 ** 14, MOST_RATIO_TERM].map((most) => {
    const { up, down } = nearestRatio(wanted, most);
    return (input.sampleRateHz * up) / down;
  });
  const nearest = rates.find((rateHz) => Math.abs(rateHz / sampleRateHz - 1) < RATE_TOLERANCE) ?? rates[3];
  const isExact = Math.abs(nearest / sampleRateHz - 1) < 1e-13;
  return { sampleRateHz: isExact ? sampleRateHz : nearest, param: 'sampleRateHz' };
}

/** The input at the radio's rate. */
export function describeTransmitted(
  input: SamplesDescription,
  tx: Tuned,
  askedHz: number,
  warn: Warn,
): SamplesDescription {
  const output = describeResampled(input, changeTo(tx, input));
  if (Math.abs(tx.sampleRateHz / askedHz - 1) > RATE_TOLERANCE) {
    const [actual, asked] = [tx.sampleRateHz, askedHz].map((rateHz) => withPrefix(rateHz, 'S/s'));
    warn(`the radio runs at ${actual}, not ${asked}, and the input is resampled to that`, {
      param: 'sampleRateHz',
    });
  }
  if (output !== input) {
    warnIfNarrow(input, DEFAULT_PASSBAND * Math.min(input.sampleRateHz, output.sampleRateHz), warn);
  }
  return output;
}

export function fullScaleAmplitude({ fullScaleDbm }: TransmitParams): number {
  return Math.sqrt(dbmToWatts(fullScaleDbm));
}

export class Transmission {
  readonly #radio: Radio;
  readonly #params: TransmitParams;
  readonly #context: Context;
  readonly #changer?: RateChanger;
  /** Makes up what the radio's tuning is off by. */
  readonly #mixer?: Mixer;
  readonly #scratch: Float32Array;

  constructor(radio: Radio, tx: Tuned, input: SamplesDescription, params: TransmitParams, context: Context) {
    this.#radio = radio;
    this.#params = params;
    this.#context = context;
    const { arena, bufferSamples } = context;
    const change = changeTo(tx, input);
    this.#scratch = arena.float32(
      2 * (bufferSamples + Math.ceil(change.sampleRateHz / input.sampleRateHz) + 1),
    );
    if (describeResampled(input, change) !== input) {
      this.#changer = new RateChanger(input, change, context, (samples) =>
        this.#scratch.subarray(0, 2 * samples),
      );
    }
    const shiftHz = transmitFrequencyHz(params, input) - tx.frequencyHz;
    if (shiftHz !== 0) this.#mixer = new Mixer(shiftHz / change.sampleRateHz, arena);
  }

  /** Gives what the radio receives meanwhile. */
  send(data: Float32Array): AsyncGenerator<Received> {
    return this.#sendEach(this.#changer?.push(data) ?? [{ out: data }]);
  }

  flush(): AsyncGenerator<Received> {
    return this.#sendEach(this.#changer?.flush() ?? []);
  }

  report(): void {
    const { count, warn } = this.#context;
    const { sentSamples, clippedSamples, peak, counts } = this.#radio;
    const { lateBursts, underflows, unsentSamples } = counts;
    const counters = { sentSamples: sentSamples - unsentSamples, lateBursts, underflows, clippedSamples };
    for (const [name, amount] of Object.entries(counters)) count(name, amount);
    const fittingDbm = Math.ceil(this.#params.fullScaleDbm + powerRatioToDb(peak ** 2) + HEADROOM_DB);
    const advice = { param: 'fullScaleDbm', suggestion: `Set fullScaleDbm to ${fittingDbm}.` };
    if (clippedSamples > 0)
      warn(`${clippedSamples} of ${sentSamples} samples were clipped at full scale`, advice);
    if (peak > 0 && peak < WEAKEST_PEAK) warn('the signal is too weak for the converter of a radio', advice);
    if (lateBursts + underflows === 0) return;
    warn(`the transmitter was interrupted (late bursts ${lateBursts}, underflows ${underflows})`, {
      suggestion: 'Raise bufferS, lower the sample rate, or close other programs.',
    });
  }

  async *#sendEach(pieces: Iterable<{ out: Float32Array }>): AsyncGenerator<Received> {
    const [radio, factor] = [this.#radio, 1 / fullScaleAmplitude(this.#params)];
    for (const { out } of pieces) {
      const scaled = this.#scratch.subarray(0, out.length);
      if (this.#mixer) this.#mixer.mix(scaled, out, radio.sentSamples, factor);
      else scale(scaled, out, factor);
      radio.send(scaled);
      yield* radio.untilRoom();
    }
  }
}
