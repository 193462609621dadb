import { describe, expect, it } from 'vitest';
import { exciseImpulses, phaseCorrection } from '../../../src/blocks/detection/index.ts';
import { Random } from '../../../src/dsp/random.ts';
import { runBlock } from '../../../src/runtime/harness.ts';
import { noiseMaps } from '../../support/maps.ts';

const [PULSES, RANGES, PERIOD_S] = [800, 24, 0.05];
const description = {
  kind: 'matrix',
  layout: 'dwell',
  type: 'complex',
  rows: { name: 'time', unit: 's', start: 0, step: PERIOD_S, count: PULSES },
  columns: { name: 'range', unit: 'km', start: 1000, step: 15, count: RANGES },
  facts: { carrierHz: 6e6 },
};

/** Unit noise, and Bragg lines at 0.03 ± 0.25 Hz of the given amplitudes, all turned by `wander`. */
function sea(amplitudes, wander = () => 0) {
  const random = new Random(7);
  const dwell = noiseMaps(3, PULSES, RANGES)();
  for (let range = 0; range < RANGES; range++) {
    for (const [line, hz] of [0.28, -0.22].entries()) {
      const [size, start] = [
        amplitudes[line] * Math.hypot(random.normal(), random.normal()),
        7 * random.uniform(),
      ];
      for (let pulse = 0; pulse < PULSES; pulse++) {
        const phase = start + 2 * Math.PI * hz * pulse * PERIOD_S + wander(pulse * PERIOD_S, range);
        dwell[2 * (pulse * RANGES + range)] += size * Math.cos(phase);
        dwell[2 * (pulse * RANGES + range) + 1] += size * Math.sin(phase);
      }
    }
  }
  return dwell;
}

const run = (block, data, params = {}, changes = {}) =>
  runBlock(block, { params, inputs: { in: { description: { ...description, ...changes }, data: [data] } } });
const meanSquareError = (a, b) =>
  (2 * a.reduce((sum, value, at) => sum + (value - b[at]) ** 2, 0)) / a.length;

describe('excise-impulses', () => {
  const clean = sea([30, 10]);

  it('mends bursts that are weaker than the sea, also at the ends and in a row', async () => {
    const hit = clean.slice();
    const pulses = [0, 100, 101, 350, 600, PULSES - 1];
    for (const pulse of pulses) {
      for (let at = 0; at < RANGES; at++) hit[2 * (pulse * RANGES + at) + (pulse % 2)] += 40;
    }
    const { outputs, counters } = await run(exciseImpulses, hit);
    expect(meanSquareError(hit, clean)).toBeCloseTo(12, 1);
    expect(meanSquareError(outputs.out.data[0], clean)).toBeLessThan(0.12);
    expect(counters.cellsExcised).toBeGreaterThanOrEqual(pulses.length * RANGES);
  });

  it('leaves noise and steady echoes nearly alone', async () => {
    const fast = sea([30, 10], (timeS) => 2 * Math.PI * 7 * timeS);
    for (const dwell of [sea([0, 0]), clean, fast]) {
      const { counters } = await run(exciseImpulses, dwell);
      expect(counters.cellsExcised / counters.cellsTested).toBeLessThan(2e-3);
    }
  });

  it('refuses a dwell of a few pulses', async () => {
    const rows = { ...description.rows, count: 4 };
    await expect(run(exciseImpulses, [], {}, { rows })).rejects.toThrow('4 pulses are too few');
  });
});

describe('phase-correction', () => {
  // Even about the middle of the dwell and of mean zero, so it has no straight-line part.
  const wander = (timeS) => 2 * Math.cos((2 * Math.PI * (timeS - 19.975)) / 20);

  /** The r.m.s. phase, in radians, by which the correction misses `expected`, under a Hann window. */
  function phaseError(before, after, range, expected) {
    let sum = 0;
    for (let pulse = 0; pulse < PULSES; pulse++) {
      const at = 2 * (pulse * RANGES + range);
      const error =
        Math.atan2(before[at + 1], before[at]) -
        Math.atan2(after[at + 1], after[at]) -
        expected(pulse * PERIOD_S);
      sum += Math.sin((Math.PI * pulse) / PULSES) ** 2 * Math.atan2(Math.sin(error), Math.cos(error)) ** 2;
    }
    return Math.sqrt((2 * sum) / PULSES);
  }

  it.each([[[10, 3]], [[3, 10]], [[5, 5]], [[1, 0]]])(
    'finds the wander from lines of amplitudes %j',
    async (amplitudes) => {
      const dwell = sea(amplitudes, wander);
      const { outputs, counters } = await run(phaseCorrection, dwell, { keepShift: true });
      expect(phaseError(dwell, outputs.out.data[0], 5, wander)).toBeLessThan(0.1);
      expect(counters).toEqual({ groupsCorrected: 1, groupsUnchanged: 0 });
    },
  );

  it('by default also puts the line on the Bragg frequency', async () => {
    const dwell = sea([10, 3], wander);
    const [after] = (await run(phaseCorrection, dwell)).outputs.out.data;
    const withShift = (timeS) => wander(timeS) + 2 * Math.PI * 0.03 * (timeS - 19.975);
    expect(phaseError(dwell, after, 5, withShift)).toBeLessThan(0.1);
  });

  it('gives each group of ranges its own phase', async () => {
    const dwell = sea([10, 3], (timeS, range) => (range < 12 ? 1 : -1) * wander(timeS));
    const [after] = (await run(phaseCorrection, dwell, { rangeCells: 12, keepShift: true })).outputs.out.data;
    expect(phaseError(dwell, after, 11, wander)).toBeLessThan(0.1);
    expect(phaseError(dwell, after, 12, (timeS) => -wander(timeS))).toBeLessThan(0.1);
  });

  it('leaves a dwell with no sea as it is', async () => {
    const dwell = sea([0, 0]);
    const { outputs, counters } = await run(phaseCorrection, dwell);
    expect(meanSquareError(outputs.out.data[0], dwell)).toBe(0);
    expect(counters.groupsUnchanged).toBe(1);
  });

  it.each([
    [{}, { facts: {} }, 'Give braggHz'],
    [{ braggHz: 0.05 }, {}, 'Use at least 1200 pulses'],
    [{ braggHz: 5 }, {}, 'Raise the PRF above 30.0 Hz'],
  ])('refuses %j %j', async (params, changes, message) => {
    await expect(run(phaseCorrection, [], params, changes)).rejects.toThrow(message);
  });
});
