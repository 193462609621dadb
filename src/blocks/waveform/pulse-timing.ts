/** The parameters, checks and tags of a train of pulses. */

import { roundTripToRangeKm } from '../../dsp/units.ts';
import { milliseconds, significant } from '../../quantities.ts';
import { Refusal } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import type { Tag } from '../../runtime/streams.ts';
import type { PulseTiming } from '../facts.ts';

export const TIMING_PARAMS = {
  prfHz: param.number({
    description: 'The pulse repetition frequency. Left out, each pulse follows the last without a gap.',
    unit: 'Hz',
    exclusiveMinimum: 0,
    optional: true,
  }),
  pulses: param.integer({ description: 'Pulses in each scan (one dwell).', minimum: 1, maximum: 2 ** 24 }),
};

export function checkTiming(timing: PulseTiming, durationS: number, pulsesPerCycle: number): void {
  const { periodS, pulsesPerScan } = timing;
  if (durationS > periodS * (1 + 1e-9)) {
    const [blindKm, unambiguousKm] = [durationS, periodS].map((s) => Math.round(roundTripToRangeKm(s)));
    throw new Refusal(
      `the pulse lasts ${milliseconds(durationS)}, longer than its repetition period of ` +
        `${milliseconds(periodS)}: the minimum range, ${blindKm} km, would pass the unambiguous range, ` +
        `${unambiguousKm} km`,
      {
        param: 'prfHz',
        suggestion: `Lower prfHz below ${significant(1 / durationS, 5)}, or shorten the pulse.`,
      },
    );
  }
  if (pulsesPerScan % pulsesPerCycle !== 0) {
    throw new Refusal(`a complementary pair is sent on alternate pulses, and ${pulsesPerScan} is odd`, {
      param: 'pulses',
      suggestion: `Use ${pulsesPerScan + 1}.`,
    });
  }
}

/** The tags of the pulse with this number, counted from the start of the stream. */
export function pulseTags(pulse: number, index: number, pulsesPerScan: number): Tag[] {
  const tag: Tag = { type: 'pulse', index, pulse };
  return pulse % pulsesPerScan === 0 ? [{ type: 'scan', index, scan: pulse / pulsesPerScan }, tag] : [tag];
}
