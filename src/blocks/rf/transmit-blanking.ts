import { dbToAmplitudeRatio, roundTripToRangeKm } from '../../dsp/units.ts';
import { scale } from '../../dsp/vector.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import { floatsPerItem, type SamplesDescription } from '../../runtime/streams.ts';
import { writable } from '../writable.ts';
import '../facts.ts';

function blankingOf({ facts }: SamplesDescription, recoveryS: number): { periodS: number; blankS: number } {
  if (!facts.timing || !facts.waveform) {
    throw new Refusal('the input does not say when pulses are sent', {
      suggestion: 'Put a pulse-gate or a known-waveform before this block.',
    });
  }
  const { periodS } = facts.timing;
  const blankS = facts.waveform.durationS + recoveryS;
  if (blankS < periodS * (1 - 1e-9)) return { periodS, blankS };
  const [blindKm, unambiguousKm] = [blankS, periodS].map((s) => Math.round(roundTripToRangeKm(s)));
  throw new Refusal(`the receiver would never listen: it is blind to ${blindKm} km, of ${unambiguousKm} km`, {
    suggestion: 'Lower the PRF or recoveryS. A continuous radar has no blanking.',
  });
}

export const transmitBlanking = defineBlock({
  type: 'transmit-blanking',
  summary: 'Shuts the receiver off while each pulse is sent.',
  details:
    'An echo that overlaps a transmission is eclipsed: it loses that part of its energy, and its sidelobes ' +
    'rise. So ranges below c (T + recoveryS) / 2 are dim, and so is the end of the period.',
  params: {
    recoveryS: param.number({
      description: 'How long the receiver stays off after the pulse.',
      unit: 's',
      minimum: 0,
      default: 0,
    }),
    isolationDb: param.number({
      description: 'The loss while it is off. Left out, nothing gets through.',
      unit: 'dB',
      minimum: 0,
      optional: true,
    }),
  },
  inputs: { in: port.samples() },
  outputs: { out: port.samples() },
  describe({ params, inputs }) {
    blankingOf(inputs.in, params.recoveryS);
    return { out: inputs.in };
  },
  create({ params, inputs, pools }) {
    const { periodS, blankS } = blankingOf(inputs.in, params.recoveryS);
    const { sampleRateHz, delayS } = inputs.in;
    const floats = floatsPerItem(inputs.in);
    const leak = params.isolationDb === undefined ? 0 : dbToAmplitudeRatio(-params.isolationDb);
    const firstSampleFrom = (timeS: number): number => Math.ceil((timeS + delayS) * sampleRateHz - 1e-4);
    return {
      work({ in: input }) {
        const { index, length } = input;
        const out = writable(pools.out, input);
        let pulse = Math.max(0, Math.floor((index / sampleRateHz - delayS) / periodS));
        for (; firstSampleFrom(pulse * periodS) < index + length; pulse++) {
          const [start, end] = [0, blankS].map((s) =>
            Math.max(0, firstSampleFrom(pulse * periodS + s) - index),
          );
          const blanked = out.subarray(floats * start, floats * end);
          scale(blanked, blanked, leak);
        }
        return { out };
      },
    };
  },
});
