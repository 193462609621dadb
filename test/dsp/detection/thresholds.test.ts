import { expect, it } from 'vitest';
import { Thresholds } from '../../../src/dsp/detection/thresholds.ts';
import { chooseWindow, regionOf } from '../../../src/dsp/detection/window.ts';
import { chipTaps, describeMap, kaiserTaps } from '../../support/maps.ts';

const mapOf = (rows, columns, samplesPerChip, beta) =>
  describeMap(rows, columns, { rangeTaps: chipTaps(samplesPerChip), dopplerTaps: kaiserTaps(beta) });

function rulesOf(axes, detector, window, pfa) {
  const region = regionOf(axes, detector, window);
  const design = { axes, detector, region, pfa, split: 'rows', quantile: 0.75, looks: 1, isTextbook: false };
  return new Thresholds(design).forRows(axes.rows.count);
}

// NumPy: the eigenvalues of the quadratic form on the full covariance of the tested and reference cells.
it.each([
  [2, 31, [2, 4, 2, 4], 99, 1e-5, 13.138],
  [2, 31, [2, 4, 2, 4], 0, 1e-10, 36.415],
  [2, 31, [0, 2, 0, 2], 1, 1e-10, 10.584],
  [2, 31, [2, 7, 5, 18], 99, 1e-10, 25.044],
  [2, 31, [2, 7, 5, 18], 3, 1e-10, 26.049],
  [4, 7, [3, 8, 2, 6], 5, 1e-10, 28.421],
  [12, 7, [12, 40, 0, 0], 99, 1e-10, 55.151],
  [12, 31, [12, 24, 2, 3], 17, 1e-6, 16.785],
])('%d samples a chip, β = %d, window %j, row %d, Pfa %d', (samples, beta, sizes, row, pfa, factor) => {
  const window = {
    rows: { guard: sizes[0], reference: sizes[1] },
    columns: { guard: sizes[2], reference: sizes[3] },
  };
  const rules = rulesOf(mapOf(200, 128, samples, beta), 'ca', window, pfa);
  // A long oversampled axis is solved on fewer cells, and rows near an edge are interpolated.
  // Pfa falls no faster than e^−factor, so a relative error ε moves it by ε ln(1/Pfa) at most: allow 10 %.
  expect(Math.abs(rules[row].factor / factor - 1)).toBeLessThan(0.1 / Math.log(1 / pfa));
  expect(rules[199 - row].factor).toBe(rules[row].factor);
});

it.each([
  [67, 300, 2, 31],
  [33, 16, 1, 31],
  [400, 300, 12, 7],
  [2000, 64, 100, 7],
])(
  'default windows in %d × %d cells, %d samples a chip, β = %d, lose little',
  (rows, columns, samples, beta) => {
    const axes = mapOf(rows, columns, samples, beta);
    for (const detector of ['ca', 'go', 'so']) {
      const window = chooseWindow(axes, detector, { rows: {}, columns: {} });
      expect(2 * (window.columns.guard + window.columns.reference)).toBeLessThan(columns);
      const lossDb = 10 * Math.log10(rulesOf(axes, detector, window, 1e-6)[rows >> 1].factor / Math.log(1e6));
      expect(Math.abs(lossDb)).toBeLessThan(detector === 'so' ? 1 : 0.5);
    }
  },
);
