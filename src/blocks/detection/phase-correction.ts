import { PhaseWander, type RangeGroup } from '../../dsp/detection/phase-wander.ts';
import { braggFrequencyHz } from '../../dsp/units.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { MatrixDescription } from '../../runtime/streams.ts';
import { writable } from '../writable.ts';

/** A dwell must last this many periods of the Bragg frequency, each of at least this many pulses. */
const FEWEST = { periods: 3, pulses: 6 };

function braggOf({ facts }: MatrixDescription, braggHz?: number): number {
  if (braggHz !== undefined) return braggHz;
  if (facts.carrierHz) return braggFrequencyHz(facts.carrierHz);
  throw new Refusal('the Bragg frequency follows from the carrier, and the input has none', {
    param: 'braggHz',
    suggestion: 'Give braggHz, which is 0.102 √(carrier in MHz).',
  });
}

function groupsOf(columns: number, wanted = columns): RangeGroup[] {
  const count = Math.max(1, Math.round(columns / wanted));
  const edge = (group: number): number => Math.round((group * columns) / count);
  return Array.from({ length: count }, (_, group) => ({ first: edge(group), end: edge(group + 1) }));
}

export const phaseCorrection = defineBlock({
  type: 'phase-correction',
  summary:
    'Takes the wander of the ionosphere’s phase out of each dwell, with a Bragg line as the reference.',
  details:
    'Put it between the matched filter and the window. It follows the stronger Bragg line, averages its phase ' +
    'gradient over range, and turns every pulse back. That puts the line on the Bragg frequency in every scan, ' +
    'as a clutter map needs, and makes speeds relative to the water. The ionosphere must move the line by ' +
    'less than the Bragg frequency. Ranges that show no line pass unchanged. Counts groupsCorrected and ' +
    'groupsUnchanged.',
  params: {
    braggHz: param.number({
      description: 'The Bragg frequency. By default that of the carrier.',
      unit: 'Hz',
      exclusiveMinimum: 0,
      optional: true,
    }),
    keepShift: param.boolean({
      description:
        'Leave in the mean Doppler shift of each dwell, which may be a current and not the ionosphere.',
      default: false,
    }),
    rangeCells: param.integer({
      description: 'About how many neighbouring ranges share one phase. By default all do.',
      unit: 'cells',
      minimum: 1,
      optional: true,
    }),
  },
  inputs: { in: port.matrix('dwell', 'complex') },
  outputs: { out: port.matrix('dwell', 'complex') },
  independentScans: () => true,

  describe({ params, inputs }) {
    const { count, step } = inputs.in.rows;
    const braggHz = braggOf(inputs.in, params.braggHz);
    const lines = `Bragg lines at ±${braggHz.toPrecision(3)} Hz`;
    if (braggHz * step * FEWEST.pulses > 1) {
      throw new Refusal(`the pulses are too far apart to follow ${lines}`, {
        suggestion: `Raise the PRF above ${(FEWEST.pulses * braggHz).toPrecision(3)} Hz.`,
      });
    }
    const needed = Math.ceil(FEWEST.periods / (braggHz * step));
    if (count < needed) {
      throw new Refusal(`a dwell of ${(count * step).toPrecision(3)} s is too short to follow ${lines}`, {
        suggestion: `Use at least ${needed} pulses.`,
      });
    }
    return { out: inputs.in };
  },

  create({ params, inputs, pools, count }) {
    const { rows, columns } = inputs.in;
    const wander = new PhaseWander(rows.count, columns.count, braggOf(inputs.in, params.braggHz) * rows.step);
    const groups = groupsOf(columns.count, params.rangeCells);
    return {
      work({ in: dwell }) {
        const data = writable(pools.out, dwell);
        for (const group of groups) {
          const phase = wander.measure(data, group, params.keepShift);
          if (phase) wander.correct(data, group, phase);
          count('groupsCorrected', phase ? 1 : 0);
          count('groupsUnchanged', phase ? 0 : 1);
        }
        return { out: data };
      },
    };
  },
});
