/** The cost of sea clutter: against real time, and per sample as the dwell grows. */

import { roundTripToRangeKm } from '../src/dsp/units.ts';
import { blocks, Flowgraph } from '../src/index.ts';

const [BANDWIDTH_HZ, SAMPLES_PER_CHIP, PRF_HZ, SCANS, CELLS] = [10_000, 2, 40, 5, 200];
const REPEATS = 3;

const SEAS = {
  'Bragg lines': {},
  'with a continuum': { continuumDb: -25 },
  'with a continuum, K': { continuumDb: -25, distribution: 'k', shape: 2 },
} as const;

function radar(pulses: number, sea: (typeof SEAS)[keyof typeof SEAS]): Flowgraph {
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
  const chain = ['code', 'modulator', 'gate', 'transmitter', 'channel'];
  for (const [position, to] of chain.slice(1).entries()) graph.connect(chain[position], to);
  graph.observe('channel.truth').subscribe();
  return graph;
}

async function leastCpuS(graph: () => Flowgraph): Promise<number> {
  const timesS = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const start = process.cpuUsage();
    await graph().run({ seed: 1 });
    const { user, system } = process.cpuUsage(start);
    timesS.push((user + system) / 1e6);
  }
  return Math.min(...timesS);
}

for (const [name, sea] of Object.entries(SEAS)) {
  for (const pulses of [2048, 20_480]) {
    const cpuS = await leastCpuS(() => radar(pulses, sea));
    const signalS = (SCANS * pulses) / PRF_HZ;
    console.log(
      name,
      pulses,
      (signalS / cpuS).toFixed(0),
      (1e9 * cpuS) / (signalS * BANDWIDTH_HZ * SAMPLES_PER_CHIP),
    );
  }
}
