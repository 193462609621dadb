/** The cost of each detector on one large power map, as its window grows. */
import { designCfar } from '../src/blocks/detection/cfar-design.ts';
import { Cfar } from '../src/dsp/detection/cfar.ts';
import { countCells } from '../src/dsp/detection/region.ts';
import { Arena } from '../src/dsp/kernels/arena.ts';
import { Random } from '../src/dsp/random.ts';
import { fastestS, report } from './support.ts';

const [RANGES, DOPPLERS] = [4096, 512];
const MAP = {
  kind: 'matrix',
  layout: 'map',
  type: 'power',
  rows: { name: 'range', unit: 'km', start: 0, step: 1, count: RANGES },
  columns: { name: 'Doppler', unit: 'Hz', start: 0, step: 1, count: DOPPLERS, periodCells: DOPPLERS },
  facts: {},
} as const;

const arena = new Arena();
const random = new Random(1);
const power = arena.float32From(
  Float32Array.from({ length: RANGES * DOPPLERS }, () => -Math.log(1 - random.uniform())),
);

for (const detector of ['ca', 'go', 'os'] as const) {
  for (const reference of [4, 32]) {
    const window = {
      guardRangeCells: 2,
      guardDopplerCells: 2,
      referenceRangeCells: reference,
      referenceDopplerCells: reference,
    };
    const design = designCfar(
      { detector, pfa: 1e-6, along: 'both', threshold: 'matched', looks: 1, ...window },
      MAP,
    );
    const cfar = new Cfar(arena, design);
    const wallS = await fastestS(detector === 'os' ? 10 : 40, () => cfar.detect(power));
    report({
      what: `CFAR (${detector}), ${RANGES} × ${DOPPLERS} cells, ${countCells(design.region)} reference cells`,
      ours: `${(1000 * wallS).toFixed(1)} ms`,
    });
  }
}
