/** Our side of the dwell workloads in peers.py: 512 pulses × 4096 range cells. */
import { blocks, type DataBuffer, defineBlock, Flowgraph, param, port } from 'skywave-radar';
import { addPlayer, connectChain, noiseSamples, type Workload } from './support.ts';

const [PULSES, CELLS] = [512, 4096];
const [SAMPLES_PER_CHIP, SAMPLE_RATE_HZ] = [4, 40_960];
const PRF_HZ = SAMPLE_RATE_HZ / CELLS;
const BARKER_13 = [1, 1, 1, 1, 1, -1, -1, 1, 1, -1, 1, -1, 1];
const ECHO = { cell: 1234, dopplerCell: 77, amplitude: 0.1 };

/** One dwell of noise with an echo in it, made beforehand as the peer's is. */
async function makeDwell(): Promise<Float32Array> {
  const data = await noiseSamples(PULSES * CELLS);
  for (let pulse = 0; pulse < PULSES; pulse++) {
    const phaseRad = (2 * Math.PI * ECHO.dopplerCell * pulse) / PULSES;
    for (let n = 0; n < BARKER_13.length * SAMPLES_PER_CHIP; n++) {
      const at = 2 * (pulse * CELLS + ECHO.cell + n);
      const level = ECHO.amplitude * BARKER_13[Math.floor(n / SAMPLES_PER_CHIP)];
      data[at] += level * Math.cos(phaseRad);
      data[at + 1] += level * Math.sin(phaseRad);
    }
  }
  return data;
}

const repeat = defineBlock({
  type: 'repeat',
  summary: 'Sends each dwell many times.',
  params: { times: param.integer({ description: 'How many.' }) },
  inputs: { in: port.matrix('dwell', 'complex') },
  outputs: { out: port.matrix('dwell', 'complex') },
  describe: ({ inputs }) => ({ out: inputs.in }),
  create: ({ params: { times } }) => ({
    *work({ in: { data, index } }) {
      for (let n = 0; n < times; n++) yield { out: { data, index: index * times + n } };
    },
  }),
});

/**
 * Up to the power map, which the block "doppler" gives. GNU Radio streams its samples, and SciPy starts each
 * time from one framed dwell in memory, so each is met on its own terms.
 */
async function mapGraph(dwells: number, times = 1): Promise<Flowgraph> {
  const graph = new Flowgraph();
  const stream = { sampleRateHz: SAMPLE_RATE_HZ, centerFrequencyHz: 6e6, length: dwells * PULSES * CELLS };
  addPlayer(graph, await makeDwell(), stream);
  const bandwidthHz = SAMPLE_RATE_HZ / SAMPLES_PER_CHIP;
  graph.add('waveform', blocks.knownWaveform, {
    code: 'barker13',
    bandwidthHz,
    prfHz: PRF_HZ,
    pulses: PULSES,
  });
  graph.add('framer', blocks.dwellFramer);
  graph.add('repeat', repeat, { times });
  graph.add('compress', blocks.matchedFilter);
  graph.add('window', blocks.window, { window: 'kaiser', kaiserBeta: 8 });
  graph.add('doppler', blocks.dopplerFft, { output: 'power' });
  connectChain(graph, 'source', 'waveform', 'framer', 'repeat', 'compress', 'window', 'doppler');
  return graph;
}

/** A run includes the start of its threads and the design of its thresholds, so it is made long. */
const dwellsFor = (threads: number): number => (threads === 1 ? 16 : 128);

const detections: Workload = async (threads) => {
  const dwells = dwellsFor(threads);
  const graph = await mapGraph(1, dwells);
  graph.add('cfar', blocks.cfar, {
    pfa: 1e-6,
    guardRangeCells: 2,
    guardDopplerCells: 2,
    referenceRangeCells: 4,
    referenceDopplerCells: 4,
  });
  graph.add('group', blocks.group);
  connectChain(graph, 'doppler', 'cfar', 'group');
  graph.connect('doppler', 'group.map');
  const cellKm = 299_792.458 / 2 / SAMPLE_RATE_HZ;
  const run = async (): Promise<void> => {
    const found = (await graph.run({ threads })).detections.filter(
      ({ rangeKm, dopplerHz }) =>
        Math.abs(rangeKm / cellKm - ECHO.cell) < 0.5 &&
        Math.abs((dopplerHz * PULSES) / PRF_HZ - ECHO.dopplerCell) < 0.5,
    );
    if (found.length !== dwells) throw new Error(`the echo was found in ${found.length} of ${dwells} dwells`);
  };
  return { samples: dwells * PULSES * CELLS, run };
};

const maps: Workload = async (threads) => {
  const checked = await mapGraph(1);
  let strongest: number | undefined;
  checked.observe('doppler').subscribe((map) => {
    const { data } = map as DataBuffer;
    strongest = data.reduce((best, power, at) => (power > data[best] ? at : best), 0);
  });
  await checked.run();
  const expected = ECHO.cell * PULSES + PULSES / 2 + ECHO.dopplerCell;
  if (strongest !== expected) throw new Error(`the strongest cell is ${strongest}, not ${expected}`);
  const dwells = dwellsFor(threads);
  const graph = await mapGraph(dwells);
  graph.add('sink', blocks.nullSink);
  graph.connect('doppler', 'sink');
  return { samples: dwells * PULSES * CELLS, run: () => graph.run({ threads }) };
};

export const DWELL_WORKLOADS: Readonly<Record<string, Workload>> = {
  gr_dwell_no_cfar: maps,
  scipy_dwell: detections,
};
