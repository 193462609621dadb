import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { npySink, npySource } from '../../../src/blocks/io/index.ts';
import { formatNpyHeader } from '../../../src/formats/npy-header.ts';
import { Flowgraph } from '../../../src/index.ts';
import { runBlock } from '../../../src/runtime/harness.ts';
import { scratchFolder } from '../../support/cli.ts';
import { describeWithNumpy, python } from '../../support/numpy.ts';

const steps = { rangeStepKm: 2, dopplerStepHz: 0.5 };
const counting = (length) => Array.from({ length }, (_, index) => index);
const read = async (path, params = {}, pieces = undefined) =>
  (await runBlock(npySource, { params: { path, ...params }, pieces })).outputs;
const flat = (matrices) => matrices.flatMap((matrix) => [...matrix]);

function arrayFile(shape, values, sideFile = undefined) {
  const path = join(scratchFolder(), 'a.npy');
  writeFileSync(
    path,
    Buffer.concat([formatNpyHeader(false, shape), Buffer.from(Float32Array.from(values).buffer)]),
  );
  if (sideFile) writeFileSync(`${path}.json`, JSON.stringify({ version: 1, ...sideFile }));
  return path;
}

const map = {
  kind: 'matrix',
  layout: 'map',
  type: 'complex',
  rows: {
    name: 'range',
    unit: 'km',
    start: 1100.1,
    step: 7.5,
    count: 2,
    correlation: Float64Array.of(1, 0, 0.5, 0.1),
  },
  columns: {
    name: 'Doppler',
    unit: 'Hz',
    start: -1,
    step: 1,
    count: 3,
    periodCells: 3,
    spread: Float64Array.of(1, 0.3),
  },
  facts: {
    carrierHz: 6e6,
    timing: { periodS: 1 / 3, pulsesPerScan: 3 },
    cellStatistics: { kind: 'ratio', block: 'clutter', divisor: { scans: 4, weight: 0, cellsPerScan: 1 } },
  },
};
const ship = (scan) => ({ target: 'ship', scan, rangeKm: 1107.6, dopplerHz: 1, radialSpeedKmh: 90 });
const saveMaps = (path) =>
  runBlock(npySink, {
    params: { path },
    inputs: {
      in: { description: map, data: [counting(12), counting(24).slice(12)], firstIndex: 4 },
      truth: { description: { kind: 'records' }, data: [[ship(3)], [], [ship(5)]], firstIndex: 3 },
    },
  });

describeWithNumpy('with NumPy', () => {
  it('reads every numeric type, byte order, memory order and header version', async () => {
    const folder = scratchFolder();
    python(
      folder,
      `for n, code in enumerate('u1 i1 u2 i2 u4 i4 u8 i8 f2 f4 f8 c8 c16'.split()):
  for name, end in (('little', '<'), ('big', '>')):
    for order in 'CF':
      a = np.arange(24).reshape(2, 3, 4)
      a = (2 * a + 1j * (2 * a + 1) if code[0] == 'c' else a).astype(end + code, order=order)
      with open(f'{code}-{name}-{order}.npy', 'wb') as file:
        np.lib.format.write_array(file, a, version=(n % 3 + 1, 0))`,
    );
    expect(readdirSync(folder)).toHaveLength(52);
    for (const name of readdirSync(folder)) {
      const { out } = await read(join(folder, name), steps);
      expect(flat(out.data), name).toEqual(counting(name.startsWith('c') ? 48 : 24));
    }
  });

  it('reads odd values and shapes, and explains what it cannot', async () => {
    const folder = scratchFolder();
    python(
      folder,
      `np.save('half', np.array([-1.5, 2.0 ** -24, 65504], 'f2'))
np.save('column', np.array([[-1], [2]], '>i8'))
np.save('mask', np.array([[True, False], [False, True]]))
np.save('large', np.asfortranarray(np.arange(120000.).reshape(3, 200, 200)))
np.save('transposed', np.arange(6.).reshape(3, 2).T)
np.save('object', np.array([{}])); np.save('fields', np.zeros(2, 'f4, f4')); np.savez('zipped', [1])
np.save('huge', [1, 1e300]); np.save('tiny', [1e-50]); np.save('empty', [])`,
    );
    const samples = async (name) => [...(await read(join(folder, name), { sampleRateHz: 1 })).out.data];
    const maps = async (name) => flat((await read(join(folder, name), steps)).out.data);
    expect(await samples('half.npy')).toEqual([-1.5, 2 ** -24, 65504]);
    expect(await samples('column.npy')).toEqual([-1, 2]);
    expect(await maps('mask.npy')).toEqual([1, 0, 0, 1]);
    expect((await maps('large.npy')).filter((value, index) => value === index)).toHaveLength(120_000);
    expect(await maps('transposed.npy')).toEqual([0, 2, 4, 1, 3, 5]);
    await expect(samples('object.npy')).rejects.toThrow(/dtype '\|O' cannot be read/);
    await expect(samples('fields.npy')).rejects.toThrow(/a structured array/);
    await expect(samples('zipped.npz')).rejects.toThrow(/zip archive/);
    await expect(samples('huge.npy')).rejects.toThrow(/\[1\] is infinite, or too large/);
    const tiny = await runBlock(npySource, { params: { path: join(folder, 'tiny.npy'), sampleRateHz: 1 } });
    expect(tiny.warnings).toEqual([expect.stringContaining('reads as 0')]);
    await expect(samples('empty.npy')).rejects.toThrow(/is empty/);
  });

  it('writes maps and labels that Python reads', async () => {
    const folder = scratchFolder();
    await saveMaps(join(folder, 'maps.npy'));
    const printed = python(
      folder,
      `a, side = np.load('maps.npy'), json.load(open('maps.npy.json'))
label, rows, columns = side['truth'][0], side['rows'], side['columns']
row = round((label['rangeKm'] - rows['start']) / rows['step'])
column = round((label['dopplerHz'] - columns['start']) / columns['step'])
print(a.dtype, a.shape, a[side['scans'].index(label['scan']), row, column])`,
    );
    expect(printed).toBe('complex64 (2, 2, 3) (22+23j)');
  });
});

describe('a round trip', () => {
  it('keeps maps, their axes, facts, scan numbers and truth', async () => {
    const path = join(scratchFolder(), 'new folder', 'maps.npy');
    await saveMaps(path);
    const { out, truth } = await read(path);
    expect(out.description).toEqual({ ...map, facts: { ...map.facts, isRelativePower: false } });
    expect(flat(out.data)).toEqual(counting(24));
    expect(out.buffers.map(({ index }) => index)).toEqual([4, 5]);
    expect(truth.buffers).toEqual([
      { index: 4, records: [] },
      { index: 5, records: [ship(5)] },
    ]);
  });

  it('keeps samples, their tags and truth, in any pieces', async () => {
    const path = join(scratchFolder(), 'samples.npy');
    const facts = { envelopeRateHz: 100, timing: { periodS: 0.5, pulsesPerScan: 2 } };
    const description = { sampleRateHz: 1000, centerFrequencyHz: 6e6, delayS: 0.01, facts };
    const tags = [{ type: 'gap', index: 1500, durationS: 0.1 }];
    const truth = { description: { kind: 'records' }, data: [[], [ship(1)]] };
    await runBlock(npySink, {
      params: { path },
      pieces: 'random',
      inputs: { in: { description, data: counting(4000), tags }, truth },
    });
    const back = await read(path, {}, 'random');
    expect(back.out).toMatchObject({ description: { ...description, length: 2000 }, tags });
    expect([...back.out.data]).toEqual(counting(4000));
    expect(back.truth.buffers.map(({ records }) => records)).toEqual(truth.data);
  });

  it('leaves the old file, and nothing else, when the run fails', async () => {
    const path = arrayFile([2, 1, 2], [1, 1, 1, Number.NaN]);
    const folder = scratchFolder();
    writeFileSync(join(folder, 'old.npy'), 'old');
    const graph = new Flowgraph();
    graph.add('source', npySource, { path, ...steps });
    graph.add('sink', npySink, { path: join(folder, 'old.npy') });
    await expect(graph.connect('source', 'sink').run()).rejects.toThrow(
      /a\.npy: the value at \[1, 0, 1\] is NaN/,
    );
    expect(readdirSync(folder)).toEqual(['old.npy']);
    expect(readFileSync(join(folder, 'old.npy'), 'utf8')).toBe('old');
  });
});

describe('the meaning of an array', () => {
  it('comes from parameters first, then the side file', async () => {
    const path = arrayFile([2, 5], counting(10), { rows: { start: 50, step: 1 }, columns: { step: 1 } });
    const { rows, columns } = (await read(path, steps)).out.description;
    expect(rows).toMatchObject({ start: 50, step: 2 });
    expect(columns).toMatchObject({ start: -1, step: 0.5, periodCells: 5 });
  });

  it('is assumed only without a side file, and with a warning', async () => {
    const assume = { rangeStepKm: 9, dopplerStartHz: 9, dopplerStepHz: 9 };
    const bare = await runBlock(npySource, {
      params: { path: arrayFile([2, 2], counting(4)), assume, dopplerStepHz: 1 },
    });
    expect(bare.outputs.out.description).toMatchObject({ rows: { step: 9 }, columns: { start: -1 } });
    expect(bare.warnings).toEqual([expect.stringMatching(/assumed: rangeStepKm = 9$/)]);
    await expect(read(arrayFile([2, 2], counting(4), {}), { assume })).rejects.toThrow(
      /nothing gives the rangeStepKm/,
    );
  });

  it.each([
    [1024, 511],
    [64, 32],
  ])('in the example "maps" has, of %d columns, 0 Hz at %d, and may be one map', async (columns, zero) => {
    const values = Array(20 * columns)
      .fill(1)
      .with(10 * columns + zero + 8, 1000);
    const graph = await Flowgraph.load('maps', { input: arrayFile([20, columns], values), learningScans: 0 });
    expect((await graph.run()).detections).toMatchObject([{ scan: 0, dopplerHz: 8 / 256 }]);
  });

  it('can be dwells, and decibels', async () => {
    const { out } = await read(arrayFile([2, 1], [-10, 20]), {
      layout: 'dwell',
      prfHz: 4,
      rangeStepKm: 1,
      decibels: true,
    });
    expect(out.description).toMatchObject({ rows: { name: 'time', step: 0.25 }, columns: { name: 'range' } });
    expect(flat(out.data)).toEqual([Math.fround(0.1), 100]);
  });

  it.each([
    [[2, 2], [1, 2, 3], undefined, /cut short: shape \(2, 2\) needs 16 bytes of data, and there are 12/],
    [[1e12, 1e12], [], undefined, /cut short/],
    [[2, 2], [1, 2, -3, 4], undefined, /\[1, 0\] is -3.000, but a power cannot be negative/],
    [[1, 1, 2, 2], [1, 2, 3, 4], undefined, /need two or three axes/],
    [[4], [1, 2, 3, 4], undefined, /rangeStepKm does nothing/],
    [[2, 2], [1, 2, 3, 4], { rows: { count: 3 } }, /says 3 rows/],
    [[2, 2], [1, 2, 3, 4], { rows: { unit: 'm' } }, /rows in m, but they are range in km/],
    [[2, 2], [1, 2, 3, 4], { scans: [1, 2] }, /one for each matrix/],
    [[2, 2], [1, 2, 3, 4], { version: 2 }, /a\.npy\.json:1:2: error: this is a version 2 side file/],
    [[2, 2], [1, 2, 3, 4], { colums: {} }, /Did you mean "columns"/],
  ])('is refused for shape %j, values %j and side file %j', async (shape, values, sideFile, message) => {
    await expect(read(arrayFile(shape, values, sideFile), steps)).rejects.toThrow(message);
  });

  it('is refused wherever the header is cut', async () => {
    const path = arrayFile([2, 2], counting(4));
    const bytes = readFileSync(path);
    for (const length of [0, 3, 7, 9, 60, 127]) {
      writeFileSync(path, bytes.subarray(0, length));
      await expect(read(path, steps)).rejects.toThrow(/is empty|header is cut short/);
    }
  });
});
