/** Resident memory over 10⁹ samples, where RxJS alone would queue without limit. */
import { setTimeout as sleep } from 'node:timers/promises';
import { blocks, defineBlock, Flowgraph, port } from 'skywave-radar';
import { connectChain, report } from './support.ts';

const SAMPLES = 1e9;
const SAMPLES_BETWEEN_PAUSES = 200_000;

const slowSink = defineBlock({
  type: 'slow-sink',
  summary: 'Takes every buffer asynchronously, and pauses often.',
  params: {},
  inputs: { in: port.samples() },
  outputs: {},
  describe: () => ({}),
  create: ({ count }) => ({
    async work({ in: { index, length } }) {
      count('items', length);
      if ((index + length) % SAMPLES_BETWEEN_PAUSES < length) await sleep(2);
    },
  }),
});

const GRAPHS: Record<string, (graph: Flowgraph) => void> = {
  'branches at two rates'(graph) {
    graph.add('down', blocks.resampler, { decimation: 10, attenuationDb: 20, bandwidthHz: 20_000 });
    graph.add('slow', blocks.nullSink);
    graph.add('up', blocks.resampler, { interpolation: 10, attenuationDb: 20, bandwidthHz: 20_000 });
    graph.add('sum', blocks.add);
    graph.add('sink', blocks.nullSink);
    connectChain(graph, 'source', 'sum', 'sink');
    connectChain(graph, 'source', 'down', 'up', 'sum.b');
    connectChain(graph, 'down', 'slow');
  },
  'a slow sink'(graph) {
    graph.add('sink', slowSink);
    connectChain(graph, 'source', 'sink');
  },
};

for (const [name, build] of Object.entries(GRAPHS)) {
  const graph = new Flowgraph();
  graph.add('source', blocks.signalSource, { sampleRateHz: 1e6, frequencyHz: 1000, samples: SAMPLES });
  build(graph);
  const peakMb = { firstHalf: 0, secondHalf: 0 };
  const { counters } = await graph.run({
    onProgress({ fraction = 0 }) {
      const half = fraction < 0.5 ? 'firstHalf' : 'secondHalf';
      peakMb[half] = Math.max(peakMb[half], Math.round(process.memoryUsage.rss() / 1e6));
    },
  });
  if (counters.sink.items !== SAMPLES) throw new Error(`${counters.sink.items} samples arrived`);
  report({
    what: `10⁹ samples, ${name}`,
    ours: `${peakMb.firstHalf} MB in the first half, ${peakMb.secondHalf} MB in the second`,
  });
}
