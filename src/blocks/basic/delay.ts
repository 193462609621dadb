import { defineBlock } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import { spans } from './source-params.ts';

export const delay = defineBlock({
  type: 'delay',
  summary: 'Delays a stream by whole samples, by putting zeros before it.',
  details: 'The stream grows by as many samples. For a fraction of a sample, use propagation-delay.',
  params: {
    samples: param.integer({ description: 'The delay.', minimum: 0, maximum: 1e12 }),
    latency: param.boolean({
      description: 'Counts it as the latency of equipment: tags move with it, and it does not show as range.',
      default: false,
    }),
  },
  inputs: { in: port.samples() },
  outputs: { out: port.samples() },

  describe({ params: { samples, latency }, inputs: { in: input } }) {
    const delayS = input.delayS + (latency ? samples / input.sampleRateHz : 0);
    return {
      out: { ...input, delayS, length: input.length === undefined ? undefined : input.length + samples },
    };
  },

  create: ({ params, pools, bufferSamples }) => ({
    *work({ in: buffer }) {
      for (const [, length] of spans(buffer.index === 0 ? params.samples : 0, bufferSamples)) {
        yield { out: pools.out.allocate(length).fill(0) };
      }
      yield { out: buffer.data };
    },
  }),
});
