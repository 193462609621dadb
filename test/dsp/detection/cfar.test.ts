import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Cfar } from '../../../src/dsp/detection/cfar.ts';
import { DETECTORS, textbookFactor } from '../../../src/dsp/detection/textbook.ts';
import { everyRowHasReference } from '../../../src/dsp/detection/thresholds.ts';
import { regionOf } from '../../../src/dsp/detection/window.ts';
import { remembered } from '../../../src/remembered.ts';
import { withArena } from '../../support/arena.ts';
import { describeMap, noiseMaps, powerOf } from '../../support/maps.ts';

function designOf(rows, columns, detector, window, more = {}) {
  const axes = describeMap(rows, columns);
  const region = regionOf(axes, detector, window);
  return {
    axes,
    detector,
    region,
    pfa: 0.05,
    split: 'rows',
    quantile: 0.75,
    looks: 1,
    isTextbook: true,
    ...more,
  };
}

const detect = (design, power) =>
  withArena((arena) => new Cfar(arena, design).detect(arena.float32From(power)));
const SQUARE = { rows: { guard: 2, reference: 4 }, columns: { guard: 2, reference: 4 } };
const mean = (cells) => cells.reduce((sum, { power }) => sum + power, 0) / cells.length;

/** Most cells of a map have the same reference, and solving for each would take seconds. */
const solved = remembered((question: string) => {
  const [reference, pfa] = JSON.parse(question);
  return textbookFactor(reference, pfa);
});
const factorOf = (reference, pfa) => solved(JSON.stringify([reference, pfa]));

/** The definition, cell by cell in float64. */
function plainThreshold({ axes, detector, split, pfa }, { rows, columns }, power, row, column) {
  const width = axes.columns.count;
  const cells = [];
  for (let down = -rows.guard - rows.reference; down <= rows.guard + rows.reference; down++) {
    for (
      let across = -columns.guard - columns.reference;
      across <= columns.guard + columns.reference;
      across++
    ) {
      const isGuard = Math.abs(down) <= rows.guard && Math.abs(across) <= columns.guard;
      const value = power[(row + down) * width + ((column + across + width) % width)];
      if (!isGuard && value !== undefined) {
        cells.push({ power: value, side: split === 'rows' ? down : across });
      }
    }
  }
  const byMean = (all) => factorOf({ detector: 'ca', cells: all.length }, pfa) * mean(all);
  if (detector === 'ca') return byMean(cells);
  if (detector === 'os') {
    const rank = Math.round(0.75 * cells.length);
    const ranked = cells.sort((a, b) => a.power - b.power)[rank - 1].power;
    return factorOf({ detector, cells: cells.length, rank }, pfa) * ranked;
  }
  const halves = [cells.filter(({ side }) => side < 0), cells.filter(({ side }) => side > 0)];
  const counts = halves.map(({ length }) => length);
  if (2 * Math.min(...counts) < Math.max(...counts)) return byMean(halves.flat());
  const level = (detector === 'go' ? Math.max : Math.min)(...halves.map(mean));
  return factorOf({ detector, halves: counts }, pfa) * level;
}

describe.each(DETECTORS)('the %s detector', (detector) => {
  it('follows its definition in any window, at the edges and round the Doppler axis', () => {
    const extent = (most) => fc.record({ guard: fc.nat(3), reference: fc.nat(most) });
    const windows = fc.record({ rows: extent(16), columns: extent(18) });
    const splits = fc.constantFrom('rows', 'columns');
    const property = fc.property(windows, fc.nat(24), fc.nat(6), splits, (window, rows, spare, split) => {
      const columns = 2 * (window.columns.guard + window.columns.reference) + 1 + spare;
      const design = designOf(rows + 1, columns, detector, window, { split, pfa: 0.3 });
      fc.pre(everyRowHasReference(design, rows + 1));
      const power = powerOf(noiseMaps(rows + columns, rows + 1, columns)()).map((value) => value * 1e-27);
      const thresholds = [...power].map((_, at) =>
        plainThreshold(design, window, power, Math.floor(at / columns), at % columns),
      );
      const { crossings, cellsTested } = detect(design, power);
      expect(cellsTested).toBe(power.length);
      for (const { row, column, threshold } of crossings) {
        expect(threshold / thresholds[row * columns + column]).toBeCloseTo(1, 2);
      }
      const found = new Set(crossings.map(({ row, column }) => row * columns + column));
      const isWrong = (threshold, at) =>
        Math.abs(power[at] / threshold - 1) > 0.005 && found.has(at) !== power[at] > threshold;
      expect(thresholds.filter(isWrong)).toEqual([]);
    });
    fc.assert(property, { seed: 4, numRuns: 14 });
  });

  it.each([4, 14])('is untouched by cells 200 dB stronger just outside %d reference rows', (reference) => {
    const design = designOf(60, 64, detector, { ...SQUARE, rows: { guard: 2, reference } });
    const power = powerOf(noiseMaps(1, 60, 64)());
    const isClear = ({ row, column }) => Math.abs(row - 20) > 2 + reference || Math.abs(column - 30) > 6;
    const quiet = detect(design, power).crossings.filter(isClear);
    expect(quiet.length).toBeGreaterThan(100);
    expect(detect(design, power.with(20 * 64 + 30, 1e20)).crossings.filter(isClear)).toEqual(quiet);
  });

  it('takes blanked rows as edges, and does not test them', () => {
    const power = powerOf(noiseMaps(2, 40, 64)()).fill(0, 0, 15 * 64);
    const alone = detect(designOf(25, 64, detector, SQUARE), power.subarray(15 * 64));
    expect(detect(designOf(40, 64, detector, SQUARE), power)).toEqual({
      cellsTested: 25 * 64,
      crossings: alone.crossings.map((cell) => ({ ...cell, row: cell.row + 15 })),
    });
  });

  it('finds a lone cell in a map without noise, and nothing in an empty one', () => {
    const line = { rows: SQUARE.rows, columns: { guard: 0, reference: 0 } };
    for (const window of [SQUARE, line]) {
      const design = designOf(20, 16, detector, window);
      const empty = new Float32Array(20 * 16);
      expect(detect(design, empty).crossings).toEqual([]);
      expect(detect(design, empty.with(9 * 16 + 3, 1e-27)).crossings).toEqual([
        { row: 9, column: 3, threshold: 0 },
      ]);
    }
  });
});
