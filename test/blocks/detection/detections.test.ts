import { describe, expect, it } from 'vitest';
import { toDetections } from '../../../src/blocks/detection/detections.ts';
import { group } from '../../../src/blocks/detection/group.ts';
import { peakGain } from '../../../src/dsp/detection/peak-offset.ts';
import { windowWeights } from '../../../src/dsp/windows.ts';
import { runBlock } from '../../../src/runtime/harness.ts';
import { describeMap, noiseMaps, pointTargetMap, powerOf } from '../../support/maps.ts';

const kaiser = (kaiserBeta) => [...windowWeights({ window: 'kaiser', kaiserBeta }, 64)];
const sinc = (x) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
const chirp = (oversampling) => (offset) => sinc(offset / oversampling);

/** The autocorrelation of Barker 13: a triangle, and one of 1/13 at every second chip. */
const barker = (samplesPerChip) => (offset) => {
  const chips = Math.abs(offset) / samplesPerChip;
  const nearest = 2 * Math.round(chips / 2);
  return nearest > 12 ? 0 : (1 - Math.abs(chips - nearest)) / (nearest === 0 ? 1 : 13);
};

/** With a fixed threshold, which lets every sidelobe above it cross. */
function detect(description, data, threshold = 20) {
  const { count } = description.columns;
  const crossings = [...powerOf(data)].flatMap((power, at) =>
    power > threshold ? [{ row: Math.floor(at / count), column: at % count, threshold }] : [],
  );
  return toDetections('mine', description, { index: 3, data }, crossings).map((found) => ({
    ...found,
    row: (found.rangeKm - 1000) / 10,
    column: found.dopplerHz / 0.1 + count / 2,
  }));
}

describe.each([0, 2, 7, 31])('with a Kaiser window of β = %d', (beta) => {
  it.each([
    ['a chirp at 1 sample a cell', chirp(1), 0.01],
    ['a chirp at 1.25', chirp(1.25), 0.03],
    ['a chirp at 2.5', chirp(2.5), 0.01],
    ['a code at 2', barker(2), 0.06],
  ])('interpolates %s without bias', (_, response, rowTolerance) => {
    const { description, render } = pointTargetMap(40, kaiser(beta), response);
    for (let offset = -0.5; offset < 0.5; offset += 0.07) {
      const found = detect(description, render([{ row: 20 + offset, column: 30 - offset, snrDb: 40 }]));
      expect(found).toHaveLength(1);
      expect(Math.abs(found[0].row - 20 - offset)).toBeLessThan(rowTolerance);
      expect(Math.abs(found[0].column - 30 + offset)).toBeLessThan(0.02);
    }
  });

  it.each([18, 40, 80])('gives one detection for one target of %d dB, also where Doppler wraps', (snrDb) => {
    const { description, render } = pointTargetMap(70, kaiser(beta), barker(2));
    const noise = noiseMaps(snrDb, 70, 64);
    for (const [row, column] of [
      [35, 20],
      [30.5, 40.5],
      [0.2, 63.4],
      [68.7, 0.3],
    ]) {
      expect(detect(description, render([{ row, column, snrDb: snrDb + 3 }], noise()))).toHaveLength(1);
    }
  });

  it('keeps two targets that are a few cells apart', () => {
    const { description, render } = pointTargetMap(70, kaiser(beta), barker(2));
    const first = { row: 30.2, column: 20.3, snrDb: 32 };
    for (const second of [
      { row: 34.2, column: 20.3 },
      { row: 30.2, column: 20.3 + (beta > 7 ? 6 : 4) },
    ]) {
      const found = detect(description, render([first, { ...second, snrDb: 27 }], noiseMaps(1, 70, 64)()));
      expect(found.map(({ row, column }) => [Math.round(row), Math.round(column - 0.3)])).toEqual([
        [30, 20],
        [Math.floor(second.row), Math.floor(second.column)],
      ]);
    }
  });
});

it('keeps a weak target in the column of a far one whose sidelobes there are lost in the noise', () => {
  const { description, render } = pointTargetMap(70, kaiser(0), chirp(1));
  const [far, weak] = [
    { row: 10, column: 20, snrDb: 20 },
    { row: 40, column: 20, snrDb: 13.3 },
  ];
  // Noise of unit power everywhere else, and a threshold 0.15 under the weak amplitude. The far sidelobe is bounded by 0.2.
  const noise = noiseMaps(2, 70, 64)().fill(0, 2 * (40 * 64 + 20), 2 * (40 * 64 + 21));
  const rowsFound = (farDb) =>
    detect(description, render([{ ...far, snrDb: farDb }, weak], noise.slice())).map(({ row }) =>
      Math.round(row),
    );
  expect(rowsFound(20)).toEqual([10, 40]);
  expect(rowsFound(40)).toEqual([10]);
});

it('reports the detector, the scan, the speed and the SNR, strongest first', () => {
  const { description, render } = pointTargetMap(70, kaiser(7), barker(2), { carrierHz: 6e6 });
  const targets = [
    { row: 10, column: 12, snrDb: 35 },
    { row: 50, column: 42, snrDb: 70 },
  ];
  const [strong, weak] = detect(description, render(targets, noiseMaps(5, 70, 64)()));
  expect(strong).toMatchObject({ block: 'mine', scan: 3 });
  expect(strong.radialSpeedKmh).toBeCloseTo(((1 * 49.9654) / 2) * 3.6, 0);
  expect(Math.abs(strong.snrDb - 70)).toBeLessThan(1);
  expect(Math.abs(weak.snrDb - 35)).toBeLessThan(1);
});

it.each([0.2, 0.5])('reads the level of a Hann lobe %d of a cell off centre within 0.7 dB', (offset) => {
  // Read at its strongest cell, this lobe loses up to 1.42 dB (Harris, 1978).
  const [before, peak, after] = [-1, 0, 1].map((cell) => sinc(cell - offset) / (1 - (cell - offset) ** 2));
  expect(Math.abs(20 * Math.log10(peak * peakGain(before, peak, after)))).toBeLessThan(0.7);
});

it('gives finite numbers without noise, and no speed without a carrier', () => {
  const data = new Float32Array(16).with(6, 1e-27);
  const found = toDetections('a', describeMap(4, 4), { index: 0, data }, [
    { row: 1, column: 2, threshold: 0 },
  ]);
  expect(found).toEqual([
    { block: 'a', scan: 0, rangeKm: 1010, dopplerHz: 0, radialSpeedKmh: null, snrDb: 120 },
  ]);
});

it('names a crossing that is no cell of the map', () => {
  const run = (crossing) => () =>
    toDetections('a', describeMap(4, 4), { index: 0, data: new Float32Array(16) }, [crossing]);
  expect(run({ row: 4, column: 0, threshold: 1 })).toThrow('row 4, column 0 is no cell of the 4 × 4 map');
  expect(run({ row: 1, column: 0 })).toThrow('threshold must be a power');
});

it('group warns of a map from before the clutter map that the detector saw', async () => {
  const description = describeMap(4, 4);
  const divided = { cellStatistics: { kind: 'unknown', block: 'clutter' } };
  const warningsFor = async (facts) => {
    const inputs = {
      in: { description: { facts: divided }, data: [] },
      map: { description: { ...description, facts }, data: [] },
    };
    return (await runBlock(group, { inputs })).warnings;
  };
  expect(await warningsFor({})).toEqual([expect.stringContaining('has been through "clutter"')]);
  expect(await warningsFor(divided)).toEqual([]);
});
