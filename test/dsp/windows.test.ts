import { expect, it } from 'vitest';
import { noiseBandwidthBins, windowWeights } from '../../src/dsp/windows.ts';
import { relativeError } from '../support/signals.ts';

// The first four weights at lengths 8 and 7, from scipy.signal.windows 1.10.
it.each([
  [{ window: 'hann' }, [0.0, 0.1882551, 0.61126047, 0.95048443], [0.0, 0.25, 0.75, 1.0]],
  [{ window: 'hamming' }, [0.08, 0.25319469, 0.64235963, 0.95444568], [0.08, 0.31, 0.77, 1.0]],
  [
    { window: 'blackman' },
    [-1.3877788e-17, 0.090453424, 0.45918296, 0.92036362],
    [-1.3877788e-17, 0.13, 0.63, 1.0],
  ],
  [
    { window: 'blackman-harris' },
    [6e-5, 0.033391723, 0.3328335, 0.88936977],
    [6e-5, 0.055645, 0.520575, 1.0],
  ],
  [
    { window: 'nuttall' },
    [0.0003628, 0.037775769, 0.34272762, 0.89185186],
    [0.0003628, 0.0613345, 0.5292298, 1.0],
  ],
  [
    { window: 'flat-top' },
    [-0.000421051, -0.036840781, 0.010703717, 0.78087391],
    [-0.000421051, -0.051263156, 0.19821053, 1.0],
  ],
  [
    { window: 'kaiser', kaiserBeta: 31 },
    [4.7847738e-13, 0.00010898763, 0.052861833, 0.7314261],
    [4.7847738e-13, 0.00043264865, 0.174956, 1.0],
  ],
  [
    { window: 'chebyshev', sidelobeDb: 60 },
    [0.068475554, 0.30321916, 0.68684662, 1.0],
    [0.087062626, 0.38002526, 0.79472445, 1.0],
  ],
  [
    { window: 'taylor', sidelobeDb: 30 },
    [0.28632967, 0.52783338, 0.81723326, 1.0],
    [0.29009531, 0.5782126, 0.87800822, 1.0],
  ],
])('%o matches SciPy', (spec, even, odd) => {
  expect(relativeError(windowWeights(spec, 8), [...even, ...even.toReversed()])).toBeLessThan(1e-7);
  expect(relativeError(windowWeights(spec, 7), [...odd, ...odd.toReversed().slice(1)])).toBeLessThan(1e-7);
});

it.each([
  ['rectangular', 1],
  ['hann', 1.5],
  ['hamming', 1.36],
  ['blackman-harris', 2.0],
])('%s has the noise bandwidth that Harris (1978) lists', (window, bins) => {
  expect(noiseBandwidthBins(windowWeights({ window }, 4096))).toBeCloseTo(bins, 2);
});
