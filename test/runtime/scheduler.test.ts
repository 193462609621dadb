import { setTimeout as sleep } from 'node:timers/promises';
import { bufferCount, concatMap, firstValueFrom, map, take, toArray } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { freeBytes } from '../../src/dsp/kernels/heap.ts';
import { blocks, defineBlock, defineOperatorBlock, Flowgraph, port, runBlock } from '../../src/index.ts';

const STREAM = {
  kind: 'samples',
  type: 'real',
  sampleRateHz: 1000,
  centerFrequencyHz: 0,
  delayS: 0,
  facts: {},
};

const declare = (inputs, outputs, create, extra = {}) =>
  defineBlock({
    type: 'test',
    summary: '',
    params: {},
    inputs: Object.fromEntries(inputs.map((name) => [name, port.samples()])),
    outputs: Object.fromEntries(outputs.map((name) => [name, port.samples()])),
    describe: () => Object.fromEntries(outputs.map((name) => [name, STREAM])),
    create,
    ...extra,
  });

/** Gives 0, 1, 2, … and notes how far it has got. */
const ramp = (total, log = {}) =>
  declare([], ['out'], ({ pools, bufferSamples }) => ({
    *produce() {
      try {
        for (log.sent = 0; log.sent < total; ) {
          const out = pools.out.allocate(Math.min(bufferSamples, total - log.sent));
          for (let i = 0; i < out.length; i++) out[i] = log.sent++;
          yield { out };
        }
      } finally {
        log.returned = true;
      }
    },
    close() {
      log.closed = true;
    },
  }));

const stage = (worker) => declare(['in'], ['out'], () => worker);

function graphOf(members, ...chains) {
  const graph = new Flowgraph();
  for (const [id, member] of Object.entries(members)) graph.add(id, ...[member].flat());
  for (const links of chains.map((chain) => chain.split(' '))) {
    for (let i = 1; i < links.length; i++) graph.connect(links[i - 1].split('.')[0], links[i]);
  }
  return graph;
}

async function samplesOf(graph, output, options = {}) {
  const buffers = firstValueFrom(graph.observe(output).pipe(toArray()));
  await graph.run({ seed: 1, ...options });
  return (await buffers).flatMap(({ data }) => [...data]);
}

const counting = (length, factor = 1) => Array.from({ length }, (_, n) => factor * n);

describe('back-pressure', () => {
  it('keeps a source within a few buffers of a slow sink, which sees its input unchanged', async () => {
    const log = {};
    let mostAhead = 0;
    const sink = declare(['in'], [], () => ({
      async work({ in: { index, data } }) {
        await sleep(1);
        mostAhead = Math.max(mostAhead, log.sent - index);
        expect([...data]).toEqual(counting(10).map((n) => index + n));
      },
    }));
    await graphOf({ source: ramp(1000, log), sink }, 'source sink').run({ bufferSamples: 10 });
    expect(log.sent).toBe(1000);
    expect(mostAhead).toBeLessThanOrEqual(30);
  });

  it('resumes a generator only when there is room', async () => {
    let [made, taken, mostAhead] = [0, 0, 0];
    const spray = stage({
      *work() {
        for (; made < 200; made++) yield { out: Float32Array.of(made) };
      },
    });
    const sink = declare(['in'], [], () => ({
      async work() {
        mostAhead = Math.max(mostAhead, made - taken++);
      },
    }));
    await graphOf({ source: ramp(1), spray, sink }, 'source spray sink').run();
    expect([taken, mostAhead <= 3]).toEqual([200, true]);
  });

  it('recycles its buffers, and gives all memory back', async () => {
    const before = freeBytes();
    const addresses = new Set();
    const sink = declare(['in'], [], () => ({
      work: (buffers) => void addresses.add(buffers.in.data.byteOffset),
    }));
    await graphOf({ source: ramp(100_000), sink }, 'source sink').run({ bufferSamples: 100 });
    expect(addresses.size).toBeLessThanOrEqual(3);
    expect(freeBytes()).toBe(before);
  });

  it('joins branches of very different latency', async () => {
    const held = [];
    const late = stage({
      work: ({ in: { data } }) => void held.push(...data),
      flush: () => ({ out: Float32Array.from(held) }),
    });
    const graph = graphOf({ source: ramp(5000), late, sum: blocks.add }, 'source sum.a', 'source late sum.b');
    expect(await samplesOf(graph, 'sum', { bufferSamples: 7 })).toEqual(counting(5000, 2));
  });

  it('names the full and the starved edge of a graph that cannot advance', async () => {
    const source = [blocks.signalSource, { sampleRateHz: 1000, output: 'real' }];
    const graph = graphOf(
      { source, hole: stage({ work() {} }), sum: blocks.add },
      'source sum.a',
      'source hole sum.b',
    );
    await expect(graph.run()).rejects.toThrow(
      'source.out -> sum.a is full while hole.out -> sum.b is starved',
    );
  });
});

describe('sharing', () => {
  it('never lets one branch change what another reads', async () => {
    const members = { source: ramp(3000), tenfold: [blocks.gain, { gainDb: 20 }], sum: blocks.add };
    const graph = graphOf(members, 'source tenfold sum.a', 'source sum.b');
    expect(await samplesOf(graph, 'sum', { bufferSamples: 64 })).toEqual(counting(3000, 11));
  });

  it('copies an array that the block keeps for itself', async () => {
    const own = new Float32Array(1);
    const source = declare([], ['out'], () => ({
      *produce() {
        for (own[0] = 0; own[0] < 50; own[0]++) yield { out: own };
      },
    }));
    const slow = stage({ work: ({ in: { data } }) => sleep(0).then(() => ({ out: data })) });
    expect(await samplesOf(graphOf({ source, slow }, 'source slow'), 'slow')).toEqual(counting(50));
  });

  it('gives each block numbers that depend only on the seed and its id', async () => {
    const noise = [blocks.noiseSource, { sampleRateHz: 1, samples: 50 }];
    const alone = await samplesOf(graphOf({ a: noise }), 'a');
    expect(await samplesOf(graphOf({ b: noise, a: noise }), 'a', { bufferSamples: 3 })).toEqual(alone);
    expect(await samplesOf(graphOf({ b: noise }), 'b')).not.toEqual(alone);
    expect(await samplesOf(graphOf({ a: noise }), 'a', { seed: 2 })).not.toEqual(alone);
  });
});

describe('ending', () => {
  it('stops an endless source once the head has its samples, though a probe looks on', async () => {
    const log = {};
    const onlooker = declare(['in'], [], () => ({ work() {} }), { passive: true });
    const members = { source: ramp(Infinity, log), head: [blocks.head, { count: 25 }], onlooker };
    const graph = graphOf(members, 'source head', 'source onlooker');
    expect(await samplesOf(graph, 'head', { bufferSamples: 10 })).toEqual(counting(25));
    expect(log).toMatchObject({ returned: true, closed: true });
  });

  it.each([
    ['ends beside a head', undefined, ['source head', 'source gain probe'], []],
    ['is warned of where nothing ends it', undefined, ['source gain probe'], ['probe']],
    ['is warned of beside a chain that ends', undefined, ['other head', 'source gain probe'], ['probe']],
    ['runs to its end if it has one', 500, ['source head', 'source gain probe'], []],
  ])('a chain that feeds only a plot %s', async (_, samples, chains, endless) => {
    let seen = 0;
    const work = ({ in: buffer }) => {
      seen += buffer.length;
    };
    const source = [blocks.noiseSource, { sampleRateHz: 1000, samples }];
    const all = {
      ...{ source, other: source, head: [blocks.head, { count: 25 }], gain: [blocks.gain, { gainDb: 3 }] },
      probe: declare(['in'], [], () => ({ work }), { passive: true }),
    };
    const members = Object.entries(all).filter(([id]) => chains.join(' ').includes(id));
    const graph = graphOf(Object.fromEntries(members), ...chains);
    const { warnings } = await graph.check();
    expect(warnings.map(({ message }) => message.match(/"(\w+)".*never ends/)[1])).toEqual(endless);
    if (endless.length > 0) return;
    await graph.run({ bufferSamples: 10 });
    if (samples) expect(seen).toBe(samples);
    else expect(seen).toBeGreaterThanOrEqual(25);
  });

  it('goes on feeding the other branch after a head', async () => {
    const members = { source: ramp(500), head: [blocks.head, { count: 5 }], sink: blocks.nullSink };
    const { counters } = await graphOf(members, 'source head', 'source sink').run({ bufferSamples: 10 });
    expect(counters).toEqual({ sink: { items: 500 } });
  });

  const fail = () => {
    throw new Error('broke');
  };
  it.each([
    ['create', declare(['in'], [], fail)],
    ['work', stage({ work: fail })],
    ['asynchronous work', stage({ work: () => sleep(1).then(fail) })],
    ['flush', stage({ work() {}, flush: fail })],
    ['close', stage({ work() {}, close: fail })],
  ])('names the block that fails in %s, and closes the others', async (_, culprit) => {
    const [log, before] = [{}, freeBytes()];
    const run = graphOf({ source: ramp(100, log), culprit }, 'source culprit').run({ bufferSamples: 10 });
    await expect(run).rejects.toThrow('block "culprit" (test) failed: broke');
    expect([log.closed, freeBytes()]).toEqual([true, before]);
  });

  it('reports progress and obeys an abort in the middle of an endless run', async () => {
    const [log, stopper] = [{}, new AbortController()];
    const onProgress = ({ samples }) => samples > 0 && setTimeout(() => stopper.abort(new Error('enough')));
    await expect(
      graphOf({ source: ramp(Infinity, log) }).run({ signal: stopper.signal, onProgress }),
    ).rejects.toThrow('enough');
    expect(log).toMatchObject({ returned: true, closed: true });
  });

  it('obeys an abort while a block waits for ever', async () => {
    const graph = graphOf(
      { source: ramp(10), stuck: stage({ work: () => new Promise(() => {}) }) },
      'source stuck',
    );
    await expect(graph.run({ signal: AbortSignal.timeout(20) })).rejects.toThrow(/timeout/);
  });
});

it.each([
  [{ outt: Float32Array.of(1) }, 'it has no output "outt". Did you mean "out"?'],
  [{ out: [1, 2] }, 'a value of type Array, not a Float32Array'],
  [{ out: Float32Array.of(1, Number.NaN) }, 'NaN at sample 1'],
  [Float32Array.of(1), 'must give values by port'],
])('refuses the emission %o', async (emission, message) => {
  const graph = graphOf({ source: ramp(1), odd: stage({ work: () => emission }) }, 'source odd');
  await expect(graph.run()).rejects.toThrow(message);
});

it.each([
  [{ kind: 'records', type: 'x' }, { rangeKm: 1 }, 'a value of type Object, not a list'],
  [{ kind: 'matrix', layout: 'map', type: 'power' }, Float32Array.of(1, 2, -3, 4), '-3 at row 1, column 0'],
])('refuses on an output of %o the value %o', async (shape, out, message) => {
  const axis = { name: 'x', unit: '', start: 0, step: 1, count: 2 };
  const describe = () => ({ out: { ...shape, rows: axis, columns: axis, facts: {} } });
  const source = declare([], [], () => ({ produce: () => ({ out }) }), {
    outputs: { out: port.any() },
    describe,
  });
  await expect(runBlock(source)).rejects.toThrow(message);
});

it('pairs matrices and lists by scan, dropping those that one input skips', async () => {
  const pair = defineBlock({
    type: 'pair',
    summary: '',
    params: {},
    inputs: { a: port.records('x'), b: port.records('x') },
    outputs: { out: port.records('x') },
    describe: ({ inputs }) => ({ out: inputs.a }),
    create: () => ({ work: ({ a, b }) => ({ out: [...a.records, ...b.records] }) }),
  });
  const a = { description: {}, data: [['a0'], ['a1'], ['a2'], ['a3']] };
  const { outputs } = await runBlock(pair, {
    inputs: { a, b: { description: {}, data: [['b2']], firstIndex: 2 } },
  });
  expect(outputs.out.buffers).toEqual([{ index: 2, records: ['a2', 'b2'] }]);
});

describe('a block written as an RxJS operator', () => {
  const operatorBlock = (operator, extra = {}) =>
    defineOperatorBlock({
      type: 'operator',
      summary: '',
      params: {},
      inputs: { in: port.samples() },
      outputs: { out: port.samples() },
      describe: ({ inputs }) => ({ out: inputs.in }),
      operator: () => operator,
      ...extra,
    });

  it('may keep buffers, and end the stream', async () => {
    const firsts = (in$) =>
      in$.pipe(
        bufferCount(20),
        map((held) => Float32Array.from(held, ({ data }) => data[0])),
        take(2),
      );
    const graph = graphOf({ source: ramp(Infinity), firsts: operatorBlock(firsts) }, 'source firsts');
    expect(await samplesOf(graph, 'firsts', { bufferSamples: 5 })).toEqual(counting(40, 5));
  });

  it('holds its input back while answers are outstanding', async () => {
    const log = {};
    let mostAhead = 0;
    const answer = async ({ index, data }) => {
      await sleep(1);
      mostAhead = Math.max(mostAhead, log.sent - index);
      return data;
    };
    const graph = graphOf(
      { source: ramp(60, log), slow: operatorBlock(concatMap(answer), { mostUnanswered: 2 }) },
      'source slow',
    );
    expect(await samplesOf(graph, 'slow', { bufferSamples: 1 })).toEqual(counting(60));
    expect(mostAhead).toBeLessThanOrEqual(5);
  });

  it('fails the run when the operator does', async () => {
    const graph = graphOf(
      { source: ramp(9), bad: operatorBlock(concatMap(() => Promise.reject(new Error('no')))) },
      'source bad',
    );
    await expect(graph.run()).rejects.toThrow('block "bad" (operator) failed: no');
  });
});
