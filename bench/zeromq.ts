/** Streams through real GNU Radio and back, by each kind of socket, and compares every sample and tag. */
import { deepStrictEqual } from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { blocks, defineBlock, Flowgraph, port, type Tag } from 'skywave-radar';
import { noiseSamples, report } from './support.ts';

const PYTHON = '/usr/bin/python3';
const PAIRS = [
  ['push', 'pull'],
  ['pub', 'sub'],
  ['rep', 'req'],
] as const;
const TAGS: Tag[] = [
  { type: 'time', index: 5, utc: '2024-02-29T12:30:15.000000001Z' },
  { type: 'gap', index: 100_000, durationS: 0.25 },
];
const STREAM = {
  kind: 'samples',
  type: 'complex',
  sampleRateHz: 1e6,
  centerFrequencyHz: 6e6,
  delayS: 0,
  facts: {},
} as const;

const noise = await noiseSamples(2 ** 16);

async function freeAddresses(): Promise<string[]> {
  const servers = [0, 1].map(() => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const addresses = servers.map((server) => `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return addresses;
}

/** Gives million samples a second, from the first that comes back. */
async function roundTrip([sending, receiving]: (typeof PAIRS)[number], passTags: boolean): Promise<number> {
  // GNU Radio's publisher drops what is over a thousand messages ahead.
  const samples = sending === 'pub' ? 2 ** 20 : 2 ** 24;
  const [there, back] = await freeAddresses();
  const tags: Tag[] = [];
  let [startMs, endMs] = [0, 0];
  const sender = defineBlock({
    ...{ type: 'sender', summary: 'Repeats the noise.', params: {}, inputs: {} },
    outputs: { out: port.samples('complex') },
    describe: () => ({ out: STREAM }),
    create: () => ({
      *produce() {
        for (let sent = 0; sent < samples; sent += noise.length / 2)
          yield { out: { data: noise, tags: sent === 0 ? TAGS : [] } };
      },
    }),
  });
  const checker = defineBlock({
    ...{ type: 'checker', summary: 'Expects the conjugate of the noise.', params: {}, outputs: {} },
    inputs: { in: port.samples('complex') },
    describe: () => ({}),
    create: () => ({
      work({ in: { data, index, tags: marks } }) {
        endMs = performance.now();
        startMs ||= endMs;
        tags.push(...marks);
        for (let i = 0; i < data.length; i += 2) {
          const at = (2 * index + i) % noise.length;
          if (data[i] !== noise[at] || data[i + 1] !== -noise[at + 1])
            throw new Error(`sample ${index + i / 2} differs`);
        }
      },
    }),
  });

  const shared = { passTags, ...(sending === 'pub' && { key: 'iq' }) };
  const graph = new Flowgraph();
  graph.add('sender', sender);
  graph.add('out', blocks.zeromqSink, { ...shared, address: there, pattern: sending });
  graph.add('in', blocks.zeromqSource, {
    ...shared,
    address: back,
    pattern: receiving,
    sampleRateHz: 1e6,
    samples,
  });
  graph.add('checker', checker);
  graph.connect('sender', 'out');
  graph.connect('in', 'checker');

  const peer = spawn(PYTHON, ['bench/zeromq-peer.py', sending, String(passTags), there, back], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  try {
    await Promise.race([once(peer.stdout, 'data'), once(peer, 'exit')]);
    // GNU Radio's publisher does not wait for a subscriber, so ours gets a start.
    setTimeout(() => peer.stdin.write('\n'), 1000);
    const { counters, warnings } = await graph.run();
    deepStrictEqual([counters.in.samples, tags, warnings], [samples, passTags ? TAGS : [], []]);
  } finally {
    peer.kill();
  }
  return samples / 1000 / (endMs - startMs);
}

if (spawnSync(PYTHON, ['-c', 'from gnuradio import zeromq']).status !== 0) {
  console.error("No ZeroMQ check: it needs Debian's gnuradio.");
} else {
  for (const pair of PAIRS) {
    const [plain, tagged] = [await roundTrip(pair, false), await roundTrip(pair, true)];
    report({
      what: `Through GNU Radio and back by ${pair.join('/').toUpperCase()}, every sample equal`,
      ours: `${plain.toFixed(0)} MS/s; ${tagged.toFixed(0)} with tags`,
    });
  }
}
