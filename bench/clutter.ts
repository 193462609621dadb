/** The cost of sea clutter: against real time, and for each sample as the dwell grows. */
import { blocks, Flowgraph } from 'skywave-radar';
import { roundTripToRangeKm } from '../src/dsp/units.ts';
import { connectChain, fastestS, report } from './support.ts';

const [BANDWIDTH_HZ, SAMPLES_PER_CHIP, PRF_HZ, SCANS, CELLS] = [10_000, 2, 40, 5, 200];
const REPEATS = 3;

const BRAGG_LINES = {};
const FULL_SEA = { continuumDb: -25, distribution: 'k', shape: 2 } as const;

const WORKLOADS = [
  { name: 'Bragg lines', pulses: 2048, sea: BRAGG_LINES },
  { name: 'Bragg lines', pulses: 20_480, sea: BRAGG_LINES },
  { name: 'K, with a continuum', pulses: 2048, sea: FULL_SEA },
];

function radar(pulses: number, sea: Partial<typeof FULL_SEA>): Flowgraph {
  const graph = new Flowgraph();
  const maxRangeKm = 400 + roundTripToRangeKm(CELLS / BANDWIDTH_HZ);
  graph.add('code', blocks.codeSource, { code: 'barker13', bandwidthHz: BANDWIDTH_HZ });
  graph.add('modulator', blocks.modulator, { samplesPerChip: SAMPLES_PER_CHIP });
  graph.add('gate', blocks.pulseGate, { prfHz: PRF_HZ, pulses, scans: SCANS });
  graph.add('transmitter', blocks.upconverter, { carrierHz: 6e6, powerDbm: 87 });
  graph.add('channel', blocks.channel, {
    attenuationDb: 250,
    targets: [{ rangeKm: 1400, radialSpeedKmh: 15, rcsDbsm: 29 }],
    sea: { minRangeKm: 400, maxRangeKm, rcsDbsm: 51, ...sea },
    noise: { powerDbm: -130 },
  });
  graph.add('sink', blocks.nullSink);
  connectChain(graph, 'code', 'modulator', 'gate', 'transmitter', 'channel', 'sink');
  return graph;
}

for (const { name, pulses, sea } of WORKLOADS) {
  const wallS = await fastestS(REPEATS, () => radar(pulses, sea).run({ seed: 1 }));
  const signalS = (SCANS * pulses) / PRF_HZ;
  const sampleNs = (1e9 * wallS) / (signalS * BANDWIDTH_HZ * SAMPLES_PER_CHIP);
  report({
    what: `${CELLS} cells of sea (${name}), ${SCANS} × ${pulses} pulses`,
    ours: `${(signalS / wallS).toFixed(0)}× real time, ${sampleNs.toFixed(0)} ns a sample`,
  });
}
