import { defineBlock } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';

export const head = defineBlock({
  type: 'head',
  summary: 'Passes the start of a stream and then ends it.',
  details: 'The blocks upstream stop too, unless another branch still needs them.',
  params: {
    count: param.integer({
      description: 'How many samples, matrices or lists of records to pass.',
      minimum: 1,
    }),
  },
  inputs: { in: port.any() },
  outputs: { out: port.any() },

  describe({ params: { count }, inputs: { in: input } }) {
    if (input.kind === 'matrix') return { out: input };
    return { out: { ...input, length: Math.min(count, input.length ?? count) } };
  },

  create({ params, inputs, finish }) {
    let left = params.count;
    return {
      work({ in: buffer }) {
        const isSamples = inputs.in.kind === 'samples' && 'data' in buffer;
        const taken = isSamples ? Math.min(left, buffer.length) : 1;
        left -= taken;
        if (left === 0) finish();
        return {
          out: isSamples ? buffer.data.subarray(0, (taken * buffer.data.length) / buffer.length) : buffer,
        };
      },
    };
  },
});
