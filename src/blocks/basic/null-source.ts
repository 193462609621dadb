import { defineBlock } from '../../runtime/block.ts';
import { port } from '../../runtime/ports.ts';
import { describeSource, SOURCE_PARAMS, spans } from './source-params.ts';

const { powerDbm: _, ...PARAMS } = SOURCE_PARAMS;

export const nullSource = defineBlock({
  type: 'null-source',
  summary: 'Gives silence.',
  params: PARAMS,
  inputs: {},
  outputs: { out: port.samples() },
  describe: ({ params }) => ({ out: describeSource(params) }),
  create: ({ params, pools, bufferSamples }) => ({
    *produce() {
      for (const [, length] of spans(params.samples, bufferSamples)) {
        yield { out: pools.out.allocate(length).fill(0) };
      }
    },
  }),
});
