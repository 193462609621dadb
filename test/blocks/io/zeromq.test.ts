import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { Pull, Push } from 'zeromq';
import { confine } from '../../../src/confinement.ts';
import { blocks, Flowgraph, runBlock } from '../../../src/index.ts';
import { bytesOf, record, saved } from '../../support/iq.ts';
import { randomFloats } from '../../support/signals.ts';

async function listening() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { server, address: `tcp://127.0.0.1:${server.address().port}` };
}

async function freeAddress() {
  const { server, address } = await listening();
  await once(server.close(), 'close');
  return address;
}

async function bound(socket) {
  onTestFinished(() => socket.close());
  await socket.bind('tcp://127.0.0.1:*');
  return socket.lastEndpoint;
}

const receive = (params) =>
  runBlock(blocks.zeromqSource, { params: { sampleRateHz: 1000, idleS: 60, ...params } });

/** Plays these messages to a source. */
async function receiveFrom(messages, params) {
  const push = new Push({ linger: 0 });
  const address = await bound(push);
  const sending = (async () => {
    for (const message of messages) await push.send(message);
  })();
  const [result] = await Promise.all([receive({ address, ...params }), sending]);
  return { ...result, values: [...result.outputs.out.data], tags: result.outputs.out.tags };
}

it.each([
  ['push', 'pull', { passTags: false }, true],
  ['push', 'pull', { passTags: true }, false],
  ['pub', 'sub', { passTags: true, key: 'north' }, true],
  ['pub', 'sub', { passTags: false }, true],
  ['rep', 'req', { passTags: true }, true],
  ['rep', 'req', { passTags: false }, false],
])('passes every sample from %s to %s with %o', async (from, to, options, bind) => {
  const [address, data] = [await freeAddress(), randomFloats(40_000)];
  const tags = [
    { type: 'time', index: 3, utc: '2024-02-29T12:30:15.000000001Z' },
    { type: 'gap', index: 9000, durationS: 0.002 },
  ];
  const [{ outputs, warnings }] = await Promise.all([
    receive({ address, pattern: to, samples: 20_000, bind: !bind, ...options }),
    record(blocks.zeromqSink, { address, pattern: from, bind, ...options }, data, { tags, pieces: 'random' }),
  ]);
  expect(bytesOf(outputs.out.data).equals(bytesOf(data))).toBe(true);
  expect([outputs.out.tags, warnings]).toEqual([options.passTags ? tags : [], []]);
});

// The values are as GNU Radio 3.10's pmt.serialize_str gives them.
const hex = (...parts) => Buffer.from(parts.join(''), 'hex');
const uint64 = (value) => bytesOf(BigUint64Array.of(BigInt(value))).toString('hex');
const symbol = (name) => `02000${name.length.toString(16)}${Buffer.from(name).toString('hex')}`;
const header = (offset, ...tags) =>
  `f05f01${uint64(offset)}${uint64(tags.length)}${tags.map(([at, key, value]) => `${uint64(at)}${symbol(key)}${value}01`).join('')}`;
const FIVE_AND_A_QUARTER = '0c000000020b0000000000000005043fd0000000000000';
const OTHER_VALUES = [
  '090702000162044000000000000000090702000161030000000106',
  '0a080000000201003f80000040000000',
  '0a0a0000000101003f80000000000000',
  '0a0b0000000101003ff00000000000000000000000000000',
  '0800000002030000000102000161',
  '0500000000000000003ff0000000000000',
  '0d0000010000000000',
];

it("reads GNU Radio's tags, passes over those it has no use for, and fills what was dropped", async () => {
  const others = OTHER_VALUES.map((value) => [70, 'other', value]);
  const messages = [
    hex(header(70, ...others, [70, 'rx_rate', '0300000003'], [71, 'rx_time', FIVE_AND_A_QUARTER]), '40e0'),
    hex(header(75), '2010'),
  ];
  expect(await receiveFrom(messages, { passTags: true, datatype: 'ri8', samples: 6 })).toMatchObject({
    values: [0.5, -0.25, 0, 0, 0, 0.25],
    tags: [
      { type: 'time', index: 1, utc: '1970-01-01T00:00:05.250Z' },
      { type: 'gap', index: 2, durationS: 0.003 },
    ],
    counters: { samples: 6, lostSamples: 3 },
    warnings: [expect.stringContaining('rx_rate is 3 S/s'), expect.stringContaining('dropped samples')],
  });
});

it('sends headers as GNU Radio does', async () => {
  const pull = new Pull();
  const params = { address: await bound(pull), bind: false, passTags: true, datatype: 'cs8' };
  const tags = [{ type: 'time', index: 0, utc: '1970-01-01T00:00:05.25Z' }];
  await record(blocks.zeromqSink, params, [0.5, -0.25], { sampleRateHz: 2, centerFrequencyHz: 1, tags });
  const tuning = [
    [0, 'rx_rate', '044000000000000000'],
    [0, 'rx_freq', '043ff0000000000000'],
  ];
  expect(await pull.receive()).toEqual([
    hex(header(0, ...tuning, [0, 'rx_time', FIVE_AND_A_QUARTER]), '40e0'),
  ]);
});

it('ends in silence', async () => {
  expect(await receiveFrom([hex('40')], { datatype: 'ri8', samples: 5, idleS: 0.05 })).toMatchObject({
    values: [0.5],
    warnings: [expect.stringContaining('silent after 1 of 5')],
  });
});

it.each([
  [[hex(header(0), '0000000000')], {}, 'set passTags to true'],
  [[Buffer.alloc(80)], { passTags: true }, 'turn on "Pass Tags"'],
  [[Buffer.alloc(12)], {}, 'has 12 bytes, and a sample 8'],
  [[Buffer.alloc(8, 255)], {}, 'sample 0 is NaN'],
  [[hex(header(0)), hex(header(2 ** 50))], { passTags: true }, 'too many to fill in'],
])('says what is wrong with a message (%#)', async (messages, params, message) => {
  await expect(receiveFrom(messages, params)).rejects.toThrow(message);
});

it('gives up on a partner that never comes, unless it may drop', async () => {
  const params = { address: await freeAddress(), waitS: 0.05 };
  await expect(receive(params)).rejects.toThrow('is a ZMQ PUSH Sink running there?');
  await expect(record(blocks.zeromqSink, { ...params, pattern: 'pub' }, [0, 0])).rejects.toThrow(
    'SUB Source',
  );
  const dropping = { address: await freeAddress(), pattern: 'pub', drop: true };
  expect((await record(blocks.zeromqSink, dropping, [0, 0])).counters.samples).toBe(1);
});

it.each(['pull', 'sub', 'req', 'push', 'pub', 'rep'])(
  'stops when told while %s waits, and frees the port',
  async (pattern) => {
    const socket = { address: await freeAddress(), pattern, bind: true, waitS: 1e6 };
    const graph = new Flowgraph();
    const isSource = ['pull', 'sub', 'req'].includes(pattern);
    graph.add('from', isSource ? blocks.zeromqSource : blocks.noiseSource, {
      sampleRateHz: 1,
      ...(isSource && socket),
    });
    graph.add('to', isSource ? blocks.nullSink : blocks.zeromqSink, isSource ? {} : socket);
    graph.connect('from', 'to');
    const stopper = new AbortController();
    const onProgress = () => stopper.abort(new Error('stopped'));
    await expect(graph.run({ signal: stopper.signal, onProgress })).rejects.toThrow('stopped');
    const next = new Pull();
    onTestFinished(() => next.close());
    await expect
      .poll(() => next.bind(socket.address).then(() => true, String), { timeout: 30_000 })
      .toBe(true);
  },
);

it('refuses bad and busy addresses, and a confinement without the network', async () => {
  const { server, address } = await listening();
  onTestFinished(() => void server.close());
  const send = (params) => record(blocks.zeromqSink, params, [0, 0]);
  await expect(send({ address })).rejects.toThrow(/already in use\n.*One end binds/);
  await expect(send({ address: '127.0.0.1' })).rejects.toThrow('Write it like');
  await expect(send({ address: `ipc://${saved('notes.txt', 'mine')}` })).rejects.toThrow('is not a socket');
  await expect(send({ address, key: 'a' })).rejects.toThrow('has no key');
  confine({ who: 'the worker', read: [], write: [], devices: [] });
  onTestFinished(() => confine(undefined));
  await expect(send({ address })).rejects.toThrow('may not use the network');
  await expect(receive({ address })).rejects.toThrow('may not use the network');
});
