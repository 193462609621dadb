import { GaussianNoise } from '../../dsp/gaussian-noise.ts';
import { dbmToWatts } from '../../dsp/units.ts';
import { defineBlock } from '../../runtime/block.ts';
import { port } from '../../runtime/ports.ts';
import { floatsPerItem } from '../../runtime/streams.ts';
import { describeSource, SOURCE_PARAMS, spans } from './source-params.ts';

export const noiseSource = defineBlock({
  type: 'noise-source',
  summary: 'Gives white Gaussian noise.',
  details: 'The power is that of the whole stream, spread evenly over its sample rate.',
  params: SOURCE_PARAMS,
  inputs: {},
  outputs: { out: port.samples() },
  describe: ({ params }) => ({ out: describeSource(params) }),

  create({ params, outputs, pools, arena, random, bufferSamples }) {
    const noise = new GaussianNoise(random, arena);
    const deviation = Math.sqrt(dbmToWatts(params.powerDbm) / floatsPerItem(outputs.out));
    return {
      *produce() {
        for (const [, length] of spans(params.samples, bufferSamples)) {
          const out = pools.out.allocate(length);
          noise.fill(out, deviation);
          yield { out };
        }
      },
    };
  },
});
