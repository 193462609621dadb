/** The false-alarm rate of the noise-only example, over whole maps and in the cells at their range edges. */
import { DETECTORS, type Detector } from '../../src/dsp/detection/textbook.ts';
import { blocks, defineBlock, Flowgraph, port } from '../../src/index.ts';

const STRIP_ROWS = 20;
const EDGE_ROWS = 4;

/** A whole map has too few edge cells to count rare crossings in, so each is cut into many short ones. */
const strips = defineBlock({
  type: 'strips',
  summary: 'Cuts each map into maps of a few ranges.',
  params: {},
  inputs: { in: port.matrix('map', 'power') },
  outputs: { out: port.matrix('map', 'power') },
  describe: ({ inputs }) => ({ out: { ...inputs.in, rows: { ...inputs.in.rows, count: STRIP_ROWS } } }),
  create({ inputs }) {
    const cells = STRIP_ROWS * inputs.in.columns.count;
    let index = 0;
    return {
      *work({ in: { data } }) {
        for (let at = 0; at + cells <= data.length; at += cells) {
          yield { out: { data: data.slice(at, at + cells), index: index++ } };
        }
      },
    };
  },
});

export interface FalseAlarmRate {
  readonly detector: Detector;
  readonly crossings: number;
  /** Measured over wanted. */
  readonly ratio: number;
  readonly edgeRatio: number;
}

export async function measureFalseAlarms(
  pfa: number,
  kaiserBeta: number,
  scans: number,
): Promise<FalseAlarmRate[]> {
  const graph = await Flowgraph.load('noise-only', { pfa, kaiserBeta, scans });
  graph.add('strips', strips);
  graph.connect('doppler', 'strips');
  const atEdges = { ca: 0, go: 0, so: 0, os: 0 };
  for (const detector of DETECTORS) {
    graph.add(detector, blocks.cfar, { pfa, detector });
    const inStrips = graph.add(`${detector} in strips`, blocks.cfar, { pfa, detector });
    graph.connect('doppler', detector).connect('strips', `${detector} in strips`);
    graph.observe(inStrips.outputs.out).subscribe(({ records }) => {
      atEdges[detector] += records.filter(
        ({ row }) => row < EDGE_ROWS || row >= STRIP_ROWS - EDGE_ROWS,
      ).length;
    });
  }
  const { counters } = await graph.run({ seed: 1 });
  return DETECTORS.map((detector) => {
    const { crossings, cellsTested } = counters[detector];
    const edgeCells = (counters[`${detector} in strips`].cellsTested * 2 * EDGE_ROWS) / STRIP_ROWS;
    return {
      detector,
      crossings,
      ratio: crossings / cellsTested / pfa,
      edgeRatio: atEdges[detector] / edgeCells / pfa,
    };
  });
}
