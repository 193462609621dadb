/** 512 pulses × 4096 range cells through the runtime, from samples to detections, beside SciPy. */
import { blocks, defineBlock, Flowgraph, port, runBlock } from 'skywave-radar';
import { peerMsps } from './peer.ts';
import { connectChain, fastestS, report } from './support.ts';

const [PULSES, CELLS, DWELLS, RUNS] = [512, 4096, 16, 5];
const [SAMPLES_PER_CHIP, SAMPLE_RATE_HZ] = [4, 40_960];
const BARKER_13 = [1, 1, 1, 1, 1, -1, -1, 1, 1, -1, 1, -1, 1];
const ECHO = { cell: 1234, dopplerCell: 77, amplitude: 0.1 };

/** One dwell of noise with an echo in it, made beforehand as the peer's is. */
async function makeDwell(): Promise<Float32Array> {
  const params = { sampleRateHz: SAMPLE_RATE_HZ, samples: PULSES * CELLS };
  const { data } = (await runBlock(blocks.noiseSource, { params })).outputs.out;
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

const dwell = await makeDwell();

const player = defineBlock({
  type: 'player',
  summary: 'Repeats the dwell.',
  params: {},
  inputs: {},
  outputs: { out: port.samples('complex') },
  describe: () => ({
    out: {
      kind: 'samples',
      type: 'complex',
      sampleRateHz: SAMPLE_RATE_HZ,
      centerFrequencyHz: 6e6,
      delayS: 0,
      facts: {},
    } as const,
  }),
  create: ({ bufferSamples }) => ({
    *produce() {
      for (let at = 0; at < DWELLS * dwell.length; at += 2 * bufferSamples) {
        yield { out: dwell.subarray(at % dwell.length).subarray(0, 2 * bufferSamples) };
      }
    },
  }),
});

const graph = new Flowgraph();
const [bandwidthHz, prfHz] = [SAMPLE_RATE_HZ / SAMPLES_PER_CHIP, SAMPLE_RATE_HZ / CELLS];
graph.add('player', player);
graph.add('waveform', blocks.knownWaveform, { code: 'barker13', bandwidthHz, prfHz, pulses: PULSES });
graph.add('framer', blocks.dwellFramer);
graph.add('compress', blocks.matchedFilter);
graph.add('window', blocks.window, { window: 'kaiser', kaiserBeta: 8 });
graph.add('doppler', blocks.dopplerFft, { output: 'power' });
graph.add('cfar', blocks.cfar, {
  pfa: 1e-6,
  guardRangeCells: 2,
  guardDopplerCells: 2,
  referenceRangeCells: 4,
  referenceDopplerCells: 4,
});
graph.add('group', blocks.group);
connectChain(graph, 'player', 'waveform', 'framer', 'compress', 'window', 'doppler', 'cfar', 'group');
graph.connect('doppler', 'group.map');

const seconds = await fastestS(RUNS, async () => {
  const { detections } = await graph.run({ seed: 1 });
  const cellKm = 299_792.458 / 2 / SAMPLE_RATE_HZ;
  const found = detections.filter(
    ({ rangeKm, dopplerHz }) =>
      Math.abs(rangeKm / cellKm - ECHO.cell) < 0.5 &&
      Math.abs((dopplerHz * PULSES) / prfHz - ECHO.dopplerCell) < 0.5,
  );
  if (found.length !== DWELLS) throw new Error(`the echo was found in ${found.length} of ${DWELLS} dwells`);
});
const msps = (DWELLS * PULSES * CELLS) / seconds / 1e6;
const peer = peerMsps('scipy_dwell', RUNS);
report({
  what: 'scipy_dwell',
  ours: `${msps.toFixed(1)} MS/s`,
  peer: peer ? `${peer} MS/s` : undefined,
  ratio: peer && msps / peer,
});
