import { range } from 'd3-array';
import {
  averageRows,
  ClutterMap,
  type ClutterMemory,
  dividePower,
  subtractPower,
} from '../../dsp/detection/clutter-map.ts';
import { coupling, realCorrelation } from '../../dsp/detection/correlation.ts';
import { addScaled } from '../../dsp/vector.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import { floatsPerItem, type MatrixDescription } from '../../runtime/streams.ts';
import { refuseUnused } from '../unused-params.ts';
import type { CellStatistics } from './facts.ts';
import { powerReader } from './power.ts';

const PARAMS = {
  method: param.choice(['subtract-complex', 'subtract-power', 'normalize', 'recursive'], {
    description: 'How the clutter is taken out.',
    default: 'subtract-complex',
  }),
  scans: param.integer({
    description: 'How many scans are averaged before the first map is given. With 0, maps pass unchanged.',
    default: 4,
    minimum: 0,
    maximum: 100_000,
  }),
  sliding: param.boolean({
    description: 'Average the latest scans instead of the first ones. Not for recursive.',
    optional: true,
  }),
  weight: param.number({
    description:
      'For recursive: the share of each new scan. By default 2 / (scans + 1), which is as steady as the first mean.',
    exclusiveMinimum: 0,
    maximum: 1,
    optional: true,
  }),
  rangeCells: param.integer({
    description:
      'For normalize and recursive: also average this many nearest ranges, or all if there are fewer. By default 1.',
    unit: 'cells',
    minimum: 1,
    optional: true,
  }),
};

type Params = ParamValues<typeof PARAMS>;

function memoryOf({ method, scans, sliding, weight = 2 / (scans + 1) }: Params): ClutterMemory {
  return method === 'recursive' ? { scans, weight } : { scans, sliding };
}

const spanOf = ({ rangeCells = 1 }: Params, map: MatrixDescription): number =>
  Math.min(rangeCells, map.rows.count);

function statisticsAfter(block: string, params: Params, map: MatrixDescription): CellStatistics | undefined {
  const before = map.facts.cellStatistics;
  if (params.method === 'subtract-complex') return before;
  if (params.method === 'subtract-power') {
    return { kind: 'unknown', block, cause: 'subtracts powers, which leaves cells that are not exponential' };
  }
  if (before) {
    return { kind: 'unknown', block, cause: `divides a map that "${before.block}" has already changed` };
  }
  const rows = range(spanOf(params, map));
  const cellsPerScan = rows.length ** 2 / coupling(realCorrelation(map.rows), rows, rows);
  const { scans, weight = 0 } = memoryOf(params);
  return { kind: 'ratio', block, divisor: { scans, weight, cellsPerScan } };
}

export const clutterMap = defineBlock({
  type: 'clutter-map',
  summary: 'Learns the clutter in each cell from earlier scans and takes it out.',
  details:
    'The first scans are only learnt from, and give no map. subtract-complex takes away their mean, which ' +
    'cancels clutter that repeats exactly and raises the noise by 1 + 1/scans. subtract-power takes away ' +
    'their mean power and clips at 0; no false-alarm rate holds after it. normalize divides by their mean ' +
    'power, which flattens a random sea. recursive divides by the map of Nitzberg, which starts as that mean ' +
    'and then moves by weight towards each scan. All but subtract-complex give power maps. A target that ' +
    'stays in one cell while the map learns is taken for clutter, unless rangeCells spreads it thin.',
  params: PARAMS,
  inputs: { in: port.matrix('map') },
  outputs: { out: port.matrix('map') },

  describe({ id, params, inputs: { in: map } }) {
    if (params.scans === 0) return { out: map };
    const { method } = params;
    refuseUnused(params, [method === 'recursive' ? 'sliding' : 'weight'], `for the ${method} method`);
    if (method.startsWith('subtract')) refuseUnused(params, ['rangeCells'], `for the ${method} method`);
    if (method === 'subtract-complex' && map.type !== 'complex') {
      throw new Refusal('subtract-complex needs complex maps, and these are power', {
        param: 'method',
        suggestion: 'Set output to "complex" on the Doppler FFT, or use the method "normalize".',
      });
    }
    const isRelativePower = map.facts.isRelativePower || !method.startsWith('subtract');
    const facts = { ...map.facts, isRelativePower, cellStatistics: statisticsAfter(id, params, map) };
    return { out: { ...map, type: method === 'subtract-complex' ? 'complex' : 'power', facts } as const };
  },

  create({ params, inputs, outputs, arena, pools, warn }) {
    if (params.scans === 0) return { work: ({ in: map }) => ({ out: map.data }) };
    const { rows, columns } = inputs.in;
    const floats = rows.count * columns.count * floatsPerItem(outputs.out);
    const clutter = new ClutterMap(arena, floats, memoryOf(params));
    const read = powerReader(
      arena,
      params.method === 'subtract-complex' ? { ...inputs.in, type: 'power' } : inputs.in,
    );
    const span = spanOf(params, inputs.in);
    const divisor = span > 1 ? arena.float32(floats) : clutter.mean;

    const clean = (scan: Float32Array): Float32Array => {
      const out = pools.out.allocate();
      if (span > 1) averageRows(divisor, clutter.mean, columns.count, span);
      if (params.method === 'subtract-complex') addScaled(out, scan, clutter.mean, -1);
      else if (params.method === 'subtract-power') subtractPower(out, scan, clutter.mean);
      else dividePower(out, scan, divisor);
      return out;
    };
    return {
      work({ in: map }) {
        const scan = read(map.data);
        const out = clutter.isReady ? clean(scan) : undefined;
        clutter.learn(scan);
        return { out };
      },
      flush() {
        if (clutter.scansSeen > params.scans) return;
        warn(`it needs ${params.scans + 1} scans to give a map, and ${clutter.scansSeen} came`, {
          param: 'scans',
          suggestion: 'Run more scans, or learn from fewer. With 0, the maps are searched as they are.',
        });
      },
    };
  },
});
