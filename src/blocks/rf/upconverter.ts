import { LocalOscillator } from '../../dsp/local-oscillator.ts';
import { dbmToWatts } from '../../dsp/units.ts';
import { scale } from '../../dsp/vector.ts';
import { hertz } from '../../quantities.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { SamplesDescription } from '../../runtime/streams.ts';
import { describeRetimed, planResampling, type RateChange, RateChanger } from '../basic/rate-change.ts';
import { withCarrier } from './tuning.ts';

const changeTo = (sampleRateHz: number): RateChange => ({ sampleRateHz, param: 'rfSampleRateHz' });

function describePassband(input: SamplesDescription, carrierHz: number, rateHz: number): SamplesDescription {
  const envelopeRateHz = input.sampleRateHz;
  const [lowHz, highHz] = [carrierHz - envelopeRateHz / 2, carrierHz + envelopeRateHz / 2];
  if (lowHz <= 0) {
    throw new Refusal(`an envelope ${hertz(envelopeRateHz)} wide does not fit around ${hertz(carrierHz)}`, {
      param: 'carrierHz',
      suggestion: 'carrierHz is in hertz: 6 MHz is 6e6.',
    });
  }
  if (rateHz <= 2 * highHz) {
    throw new Refusal(`${rateHz} real samples a second cannot hold a signal up to ${hertz(highHz)}`, {
      param: 'rfSampleRateHz',
      suggestion: `Use about four times the carrier: ${envelopeRateHz * Math.ceil((4 * carrierHz) / envelopeRateHz)}.`,
    });
  }
  const change = changeTo(rateHz);
  // A transmitter sends no noise, so there is no correlation to state.
  const output = describeRetimed(input, planResampling(input, change), change);
  const facts = { ...output.facts, carrierHz, envelopeRateHz };
  return { ...output, type: 'real', centerFrequencyHz: 0, facts };
}

export const upconverter = defineBlock({
  type: 'upconverter',
  summary: 'Puts a baseband signal on a carrier, with the power of the transmitter and its antenna gain.',
  details:
    'The output is the complex envelope x around the carrier or, with rfSampleRateHz, the real signal ' +
    '√2 Re(x e^(2πi f t)), whose mean square is the same power.',
  params: {
    carrierHz: param.number({ description: 'The carrier frequency.', unit: 'Hz', exclusiveMinimum: 0 }),
    powerDbm: param.number({
      description: 'The power while a pulse is sent, for an input of 1 W, as a modulator gives.',
      unit: 'dBm',
      minimum: -300,
      maximum: 200,
      default: 30,
    }),
    antennaGainDb: param.number({
      description: 'The gain of the transmitting antenna.',
      unit: 'dB',
      minimum: -100,
      maximum: 100,
      default: 0,
    }),
    rfSampleRateHz: param.number({
      description: 'Makes real passband at this rate, which must be more than twice the carrier.',
      unit: 'Hz',
      exclusiveMinimum: 0,
      optional: true,
    }),
  },
  inputs: { in: port.samples('complex') },
  outputs: { out: port.samples() },
  describe: ({ params: { carrierHz, rfSampleRateHz }, inputs }) => ({
    out: rfSampleRateHz
      ? describePassband(inputs.in, carrierHz, rfSampleRateHz)
      : { ...withCarrier(inputs.in, carrierHz), centerFrequencyHz: carrierHz },
  }),
  create(context) {
    const { params, inputs, pools, arena, bufferSamples } = context;
    const { carrierHz, rfSampleRateHz } = params;
    const amplitude = Math.sqrt(dbmToWatts(params.powerDbm + params.antennaGainDb));
    if (!rfSampleRateHz) {
      return {
        work({ in: input }) {
          const out = pools.out.reuse(input);
          scale(out, input.data, amplitude);
          return { out };
        },
      };
    }
    const mostSamples = bufferSamples + Math.ceil(rfSampleRateHz / inputs.in.sampleRateHz);
    const envelope = arena.float32(2 * mostSamples);
    const changer = new RateChanger(inputs.in, changeTo(rfSampleRateHz), context, (samples) =>
      envelope.subarray(0, 2 * samples),
    );
    const carrier = new LocalOscillator(
      carrierHz / rfSampleRateHz,
      Math.SQRT2 * amplitude,
      mostSamples,
      arena,
    );
    function* onCarrier(pieces: Iterable<{ out: Float32Array }>): Generator<{ out: Float32Array }> {
      for (const piece of pieces) {
        const out = pools.out.allocate(piece.out.length / 2);
        carrier.mix(out, piece.out, out.length);
        yield { out };
      }
    }
    return {
      work: ({ in: { data } }) => onCarrier(changer.push(data)),
      flush: () => onCarrier(changer.flush()),
    };
  },
});
