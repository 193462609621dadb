import { defineBlock } from '../../runtime/block.ts';
import { port } from '../../runtime/ports.ts';

export const copy = defineBlock({
  type: 'copy',
  summary: 'Copies samples unchanged: a stand-in for a block that is left out.',
  params: {},
  inputs: { in: port.samples() },
  outputs: { out: port.samples() },
  describe: ({ inputs }) => ({ out: inputs.in }),
  create: ({ pools }) => ({
    work({ in: { data, length } }) {
      const out = pools.out.allocate(length);
      out.set(data);
      return { out };
    },
  }),
});
