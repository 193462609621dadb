import { defineBlock } from '../../runtime/block.ts';
import { port } from '../../runtime/ports.ts';

export const nullSink = defineBlock({
  type: 'null-sink',
  summary: 'Takes any stream, and only counts it.',
  details: 'Counts items: samples, matrices or lists of records.',
  params: {},
  inputs: { in: port.any() },
  outputs: {},
  independentScans: () => true,
  describe: () => ({}),
  create: ({ inputs, count }) => ({
    work: ({ in: buffer }) =>
      count('items', inputs.in.kind === 'samples' && 'data' in buffer ? buffer.length : 1),
  }),
});
