/** 10 MS/s out and back for a minute, in real time: what is lost or misplaced, and whether memory grows. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { blocks, defineBlock, Flowgraph, port } from 'skywave-radar';
import { buildLoopModule, hasRig, ISOLATED, RIG_NEEDS } from '../test/sdr/loop-module.ts';
import { connectChain, report } from './support.ts';

const RATE_HZ = 10e6;
const DURATION_S = Number(process.env.DURATION_S ?? 60);
/** A shift by any number of samples below ten million turns this tone's phase. */
const TONE_HZ = 1_234_567;
const PHASE_TOLERANCE = 1e-3;
const MEMORY_INTERVAL_MS = 250;

/** With packets of a USRP's size. */
const LOOP = 'driver=loop,mtu=2000,step=1';
const DEVICES = { SoapySDR: LOOP, UHD: `type=soapy,${LOOP}` };

const toneCheck = defineBlock({
  type: 'tone-check',
  summary: 'Counts the buffers whose first or last sample is out of phase with the tone.',
  params: {},
  inputs: { in: port.samples('complex') },
  outputs: {},
  describe: () => ({}),
  create({ count }) {
    let loopPhaseRad: number | undefined;
    return {
      work({ in: { index, length, data } }) {
        const isMisplaced = [0, length - 1].some((n) => {
          if (data[2 * n] === 0 && data[2 * n + 1] === 0) return false;
          const toneRad = (2 * Math.PI * (((index + n) * TONE_HZ) % RATE_HZ)) / RATE_HZ;
          const phaseRad = Math.atan2(data[2 * n + 1], data[2 * n]) - toneRad;
          loopPhaseRad ??= phaseRad;
          return Math.abs(Math.sin((phaseRad - loopPhaseRad) / 2)) > PHASE_TOLERANCE;
        });
        count('misplaced', Number(isMisplaced));
      },
    };
  },
});

/** Of this process's children that are bridges. 0 where there is no /proc. */
function bridgeMemoryMb(): number {
  try {
    const read = (pid: number | string, file: string): string => readFileSync(`/proc/${pid}/${file}`, 'utf8');
    const children = read(process.pid, `task/${process.pid}/children`).trim().split(' ');
    const bridge = children.find((pid) => read(pid, 'cmdline').includes('radio-bridge')) ?? '';
    return Math.round(Number(read(bridge, 'status').match(/VmRSS:\s*(\d+)/)?.[1] ?? 0) * 1.024e-3);
  } catch {
    return 0;
  }
}

async function measure(route: string, device: string): Promise<void> {
  const graph = new Flowgraph();
  const samples = RATE_HZ * DURATION_S;
  graph.add('tone', blocks.signalSource, {
    sampleRateHz: RATE_HZ,
    frequencyHz: TONE_HZ,
    samples,
    powerDbm: 24,
  });
  graph.add('radio', blocks.sdrTransceiver, { device, frequencyHz: 6e6 });
  graph.add('check', toneCheck);
  connectChain(graph, 'tone', 'radio', 'check');
  const peakMb = { flowgraph: [0, 0], bridge: [0, 0] };
  let half = 0;
  const sampler = setInterval(() => {
    peakMb.flowgraph[half] = Math.max(peakMb.flowgraph[half], Math.round(process.memoryUsage.rss() / 1e6));
    peakMb.bridge[half] = Math.max(peakMb.bridge[half], bridgeMemoryMb());
  }, MEMORY_INTERVAL_MS);
  const { counters } = await graph
    .run({
      allowTransmit: true,
      onProgress({ fraction = 0 }) {
        half = Math.round(fraction);
      },
    })
    .finally(() => clearInterval(sampler));
  const { lostSamples, receivedSamples } = counters.radio;
  const what = `10 MS/s full duplex for ${DURATION_S} s, ${route}`;
  report({
    what,
    ours: `${receivedSamples} back, ${lostSamples} lost, ${counters.check.misplaced} misplaced`,
  });
  report({
    what: '  memory in each half',
    ours: `flowgraph ${peakMb.flowgraph.join(' and ')} MB, bridge ${peakMb.bridge.join(' and ')} MB`,
  });
  if (lostSamples + counters.check.misplaced > 0) process.exitCode = 1;
}

const [route, device] = process.argv.slice(2);
if (route) {
  await measure(route, device).catch((error: Error) => {
    report({ what: `10 MS/s full duplex, ${route}`, ours: error.message.split('\n')[0] });
    process.exitCode = 1;
  });
} else if (hasRig()) {
  const folder = mkdtempSync(join(tmpdir(), 'skywave-radio-'));
  buildLoopModule(folder);
  for (const entry of Object.entries(DEVICES)) {
    const command = [process.execPath, ...process.execArgv, process.argv[1], ...entry];
    const env = { ...process.env, SOAPY_SDR_PLUGIN_PATH: folder };
    if (spawnSync('sh', [ISOLATED, ...command], { env, stdio: 'inherit' }).status !== 0) process.exitCode = 1;
  }
  rmSync(folder, { recursive: true });
} else {
  console.error(`Only the simulated radio is measured: ${RIG_NEEDS} is missing.`);
  await measure('simulated radio', 'sim');
}
