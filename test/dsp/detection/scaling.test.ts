/** The short cuts that keep detection cheap, each against the plain way. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { matchScan } from '../../../src/blocks/detection/matching.ts';
import { Cfar } from '../../../src/dsp/detection/cfar.ts';
import { ClutterMap } from '../../../src/dsp/detection/clutter-map.ts';
import { coupling } from '../../../src/dsp/detection/correlation.ts';
import { RankScreen } from '../../../src/dsp/detection/rank-screen.ts';
import { RankedMap } from '../../../src/dsp/detection/ranked-map.ts';
import { cellsOfRegion } from '../../../src/dsp/detection/region.ts';
import { textbookFactor } from '../../../src/dsp/detection/textbook.ts';
import { Thresholds } from '../../../src/dsp/detection/thresholds.ts';
import { Random } from '../../../src/dsp/random.ts';
import { medianOf, select } from '../../../src/dsp/select.ts';
import { withArena } from '../../support/arena.ts';
import { describeMap, noiseMaps, powerOf } from '../../support/maps.ts';

function offsetsOf({ stride, guard, reference }) {
  const steps = guard + reference;
  const all = Array.from({ length: 2 * steps + 1 }, (_, step) => (step - steps) * stride);
  const isGuard = (offset) => Math.abs(offset) <= guard * stride;
  return { guard: all.filter(isGuard), reference: all.filter((offset) => !isGuard(offset)) };
}

function designOf(detector, rows, columns, down, across, more = {}) {
  const region = { rows: offsetsOf(down), columns: offsetsOf(across) };
  const fixed = { pfa: 1e-3, split: 'rows', quantile: 0.75, looks: 1, isTextbook: true };
  return { axes: describeMap(rows, columns), detector, region, ...fixed, ...more };
}

const referencePowers = (cells, power, columns, at) =>
  cells
    .map(
      ({ row, column }) => (Math.floor(at / columns) + row) * columns + ((at + column + columns) % columns),
    )
    .filter((cell) => cell >= 0 && cell < power.length)
    .map((cell) => power[cell]);

it('the screen of an ordered statistic loses no crossing, at any stride and among steps of clutter', () => {
  const reach = fc.record({
    stride: fc.integer({ min: 1, max: 3 }),
    guard: fc.nat(2),
    reference: fc.integer({ min: 6, max: 9 }),
  });
  const quantiles = fc.constantFrom(0.5, 0.75, 1);
  let total = 0;
  const property = fc.property(reach, reach, fc.nat(7), quantiles, (down, across, spare, quantile) => {
    const [rows, columns] = [40 + spare, 70 + spare];
    const design = designOf('os', rows, columns, down, across, { quantile, pfa: 0.01 });
    const power = powerOf(noiseMaps(spare, rows, columns)()).map(
      (value, at) => value * 1e-27 * (at > 25 * columns ? 1e4 : 1) * (at % columns < 20 ? 30 : 1),
    );
    const rules = new Thresholds(design).forRows(rows);
    const cells = cellsOfRegion(design.region);
    const expected = [...power].flatMap((value, at) => {
      const { factor, reference } = rules[Math.floor(at / columns)];
      const level = Float32Array.from(referencePowers(cells, power, columns, at)).sort()[reference.rank - 1];
      const cell = { row: Math.floor(at / columns), column: at % columns, threshold: factor * level };
      return value > cell.threshold ? [cell] : [];
    });
    total += expected.length;
    expect(withArena((arena) => new Cfar(arena, design).detect(arena.float32From(power))).crossings).toEqual(
      expected,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 10 });
  expect(total).toBeGreaterThan(100);
});

it.each([1, 3])(
  'the screen rules out all but a few rows of noise on two levels, at a stride of %d',
  (stride) => {
    const [rows, columns] = [600, 128];
    const reach = { stride, guard: 1, reference: 15 };
    const design = designOf('os', rows, columns, reach, reach, { pfa: 1e-9 });
    const power = powerOf(noiseMaps(1, rows, columns)()).map(
      (value, at) => value * (at < 300 * columns ? 1 : 1e3),
    );
    const openRows = withArena((arena) => {
      const map = new RankedMap(arena, design.region, rows, columns);
      const screen = new RankScreen(arena, map, rows);
      map.load(power);
      screen.sift(power, new Thresholds(design).forRows(rows));
      return Array.from({ length: rows }, (_, row) => screen.openRow(row)).filter(Boolean).length;
    });
    // A cell of noise passes 0.6 of the threshold with a chance of 1e-9 ** 0.6, so only the step is in doubt.
    expect(openRows).toBeLessThanOrEqual(16 * stride);
  },
);

it('a crossing beside zeros must pass the mean of the live cells', () => {
  const [rows, columns] = [50, 64];
  const reach = { stride: 1, guard: 1, reference: 8 };
  const design = designOf('ca', rows, columns, reach, reach, { pfa: 0.02 });
  const power = powerOf(noiseMaps(3, rows, columns)()).map((value, at) => (at % columns < 9 ? 0 : value));
  const { crossings } = withArena((arena) => new Cfar(arena, design).detect(arena.float32From(power)));
  const cells = cellsOfRegion(design.region);
  const beside = crossings.filter(({ column }) => column < 15);
  expect(beside.length).toBeGreaterThan(2);
  for (const { row, column, threshold } of beside) {
    const live = referencePowers(cells, power, columns, row * columns + column).filter(Boolean);
    const mean = live.reduce((sum, value) => sum + value) / live.length;
    expect(threshold / mean / textbookFactor({ detector: 'ca', cells: live.length }, 0.02)).toBeCloseTo(1, 4);
  }
});

it('couples any two sets of offsets as the sum over their pairs does', () => {
  const correlation = Float64Array.from({ length: 200 }, (_, lag) => Math.cos(lag) / (1 + lag));
  const offsets = fc.uniqueArray(fc.integer({ min: -15, max: 15 }), { minLength: 1, size: 'medium' });
  const property = fc.property(offsets, offsets, fc.integer({ min: 1, max: 4 }), (one, other, stride) => {
    const [a, b] = [one, other].map((list) => list.map((step) => step * stride).sort((x, y) => x - y));
    const pairs = a.flatMap((i) => b.map((j) => correlation[Math.abs(i - j)] ** 2));
    expect(coupling(correlation, a, b)).toBeCloseTo(
      pairs.reduce((sum, value) => sum + value),
      10,
    );
  });
  fc.assert(property, { seed: 1 });
});

it('selects what sorting would', () => {
  const property = fc.property(
    fc.array(fc.nat(20), { minLength: 1, size: 'medium' }),
    fc.nat(),
    (values, pick) => {
      const sorted = Float64Array.from(values).sort();
      const last = values.length - 1;
      expect(select(Float64Array.from(values), pick % values.length)).toBe(sorted[pick % values.length]);
      expect(medianOf(Float64Array.from(values))).toBe((sorted[last >> 1] + sorted[(last + 1) >> 1]) / 2);
    },
  );
  fc.assert(property, { seed: 1 });
});

it.each([1, 2, 7])(
  'a sliding map is the mean of the latest %d scans, with no trace of a strong one before',
  (scans) => {
    const levels = Array.from({ length: 30 }, (_, scan) => (scan === 9 ? 1e20 : 1 + scan));
    withArena((arena) => {
      const map = new ClutterMap(arena, 5, { scans, sliding: true });
      for (const [scan, level] of levels.entries()) {
        map.learn(arena.float32(5).fill(level));
        const sum = levels.slice(Math.max(0, scan + 1 - scans), scan + 1).reduce((total, one) => total + one);
        expect((map.mean[4] * scans) / sum).toBeCloseTo(1, 5);
      }
    });
  },
);

it('a recursive map of −230 dBm decays to zero in silence, and never through a subnormal number', () => {
  withArena((arena) => {
    const map = new ClutterMap(arena, 5, { scans: 1, weight: 0.1 });
    const silence = arena.float32(5);
    map.learn(arena.float32(5).fill(1e-26));
    for (let scan = 1; scan < 400; scan++) {
      map.learn(silence);
      const exact = 1e-26 * 0.9 ** scan;
      if (exact < 2 ** -126) expect(map.mean[4]).toBe(0);
      else expect(map.mean[4] / exact).toBeCloseTo(1, 4);
    }
  });
});

it('matches each of many targets to its own detection, across the folds of range', () => {
  const random = new Random(1);
  const gates = { rangeKm: { tolerance: 0.4, period: 2000 }, dopplerHz: { tolerance: 1 } };
  const truths = Array.from({ length: 2000 }, (_, n) => ({
    target: `t${n}`,
    rangeKm: n + 2000 * (n % 3),
    dopplerHz: 0,
  }));
  const errorsKm = truths.map(() => random.uniform() - 0.5);
  const detections = errorsKm.map((errorKm, n) => ({ rangeKm: (n + errorKm + 2000) % 2000, dopplerHz: 0 }));
  const { hits, misses } = matchScan(detections, truths, gates, null);
  expect(misses).toEqual(truths.filter((_, n) => Math.abs(errorsKm[n]) > 0.4).map(({ target }) => target));
  for (const { target, rangeErrorKm } of hits)
    expect(rangeErrorKm).toBeCloseTo(errorsKm[Number(target.slice(1))], 9);
});
