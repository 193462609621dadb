import { ImpulseExcisor } from '../../dsp/detection/excision.ts';
import { dbToPowerRatio, rangeToRoundTripS } from '../../dsp/units.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { MatrixDescription } from '../../runtime/streams.ts';
import { writable } from '../writable.ts';

const FEWEST_PULSES = 8;

/** The pulses of a complementary pair differ, so each is compared with those of its own kind. */
function pulsesPerCycle({ rows, columns, facts }: MatrixDescription): number {
  const cycle = facts.waveform?.render(1 / rangeToRoundTripS(columns.step)).length ?? 1;
  return rows.count % cycle === 0 ? cycle : 1;
}

export const exciseImpulses = defineBlock({
  type: 'excise-impulses',
  summary: 'Replaces the cells of a dwell that lightning or other bursts of noise have hit.',
  details:
    'Put it before the matched filter, which would smear each burst. At each range, a cell is hit if it ' +
    'differs from both neighbouring pulses by much more than is usual there, so bursts are found under ' +
    'strong clutter, and steady echoes are left alone. It is replaced by a straight line between the ' +
    'nearest good pulses. Counts cellsTested and cellsExcised.',
  params: {
    thresholdDb: param.number({
      description: 'How far above the mean power of the step from pulse to pulse a burst begins.',
      unit: 'dB',
      default: 7,
      minimum: 0,
      maximum: 100,
    }),
  },
  inputs: { in: port.matrix('dwell', 'complex') },
  outputs: { out: port.matrix('dwell', 'complex') },
  independentScans: () => true,

  describe({ inputs }) {
    const needed = FEWEST_PULSES * pulsesPerCycle(inputs.in);
    if (inputs.in.rows.count < needed) {
      throw new Refusal(`${inputs.in.rows.count} pulses are too few to tell a burst from the usual noise`, {
        suggestion: `Use at least ${needed} pulses in a dwell.`,
      });
    }
    return { out: inputs.in };
  },

  create({ params, inputs, pools, count }) {
    const { rows, columns } = inputs.in;
    const cycle = pulsesPerCycle(inputs.in);
    const excisor = new ImpulseExcisor(
      rows.count / cycle,
      columns.count * cycle,
      dbToPowerRatio(params.thresholdDb),
    );
    return {
      work({ in: dwell }) {
        const data = writable(pools.out, dwell);
        count('cellsTested', dwell.length);
        count('cellsExcised', excisor.excise(data));
        return { out: data };
      },
    };
  },
});
