import { defineBlock } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import { floatsPerItem } from '../../runtime/streams.ts';
import { spans } from './source-params.ts';

export const delay = defineBlock({
  type: 'delay',
  summary: 'Delays a stream by whole samples, by putting zeros before it.',
  details: 'The stream grows by as many samples. For a fraction of a sample, use propagation-delay.',
  params: {
    samples: param.integer({ description: 'The delay.', minimum: 0, maximum: 2 ** 26 }),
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

  create({ params, inputs, pools, arena, bufferSamples }) {
    // The output keeps pace with the input, so that no sample leaves before its tags have come.
    const line = arena.float32(floatsPerItem(inputs.in) * params.samples);
    let oldest = 0;
    /** Empties the oldest of the line into `out`, and puts `incoming` in their place. */
    const exchange = (out: Float32Array, incoming?: Float32Array): Float32Array => {
      const kept = Math.min(out.length, line.length);
      if (incoming) out.set(incoming.subarray(0, out.length - kept), kept);
      for (let done = 0; done < kept; ) {
        const stretch = line.subarray(oldest, oldest + kept - done);
        out.set(stretch, done);
        if (incoming) stretch.set(incoming.subarray(out.length - kept + done).subarray(0, stretch.length));
        done += stretch.length;
        oldest = (oldest + stretch.length) % line.length;
      }
      return out;
    };
    return {
      work: ({ in: { data, length } }) => ({ out: exchange(pools.out.allocate(length), data) }),
      *flush() {
        for (const [, length] of spans(params.samples, bufferSamples)) {
          yield { out: exchange(pools.out.allocate(length)) };
        }
      },
    };
  },
});
