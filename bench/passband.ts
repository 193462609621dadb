/** Real passband at 16 MS/s: the resampler alone, and the whole superheterodyne example. */
import { blocks, Flowgraph } from 'skywave-radar';
import { connectChain, fastestS, report } from './support.ts';

const [ENVELOPE_RATE_HZ, RF_RATE_HZ, RF_SAMPLES] = [20e3, 16e6, 16e6];

function resampling(fromHz: number, toHz: number): Flowgraph {
  const graph = new Flowgraph();
  graph.add('tone', blocks.signalSource, {
    sampleRateHz: fromHz,
    samples: (RF_SAMPLES * fromHz) / RF_RATE_HZ,
  });
  graph.add('resampler', blocks.resampler, { sampleRateHz: toHz });
  graph.add('sink', blocks.nullSink);
  connectChain(graph, 'tone', 'resampler', 'sink');
  return graph;
}

for (const [what, fromHz, toHz] of [
  ['Interpolate by 800', ENVELOPE_RATE_HZ, RF_RATE_HZ],
  ['Decimate by 800', RF_RATE_HZ, ENVELOPE_RATE_HZ],
] as const) {
  const timeS = await fastestS(3, () => resampling(fromHz, toHz).run({ seed: 1 }));
  report({ what, ours: `${(RF_SAMPLES / timeS / 1e6).toFixed(0)} MS/s at the higher rate` });
}

const superhetS = await fastestS(3, async () => (await Flowgraph.load('superhet')).run({ seed: 1 }));
report({ what: 'superhet.json', ours: `${superhetS.toFixed(2)} s` });
