import { defineBlock } from '../../runtime/block.ts';
import { port } from '../../runtime/ports.ts';
import { CODE_PARAMS, codeOf } from './code-params.ts';
import './facts.ts';

export const codeSource = defineBlock({
  type: 'code-source',
  summary: 'Gives the code of each pulse, without end.',
  details:
    'Barker codes have 2, 3, 4, 5, 7, 11 or 13 chips; Golay pairs a power of two; m-sequences one less; ' +
    'Frank, P1 and P2 codes a square (an even one for P2); P3 and P4 codes any number. The two codes of a ' +
    'pair, which can be spelt "+++-/++-+", go out on alternate pulses. Your own chips are scaled to a mean ' +
    'power of 1, and if they are all 0 or 1, then 0 is sent as -1.',
  params: CODE_PARAMS,
  inputs: {},
  outputs: { out: port.records('codewords') },
  describe: ({ params, warn }) => ({
    out: {
      kind: 'records' as const,
      type: 'codewords' as const,
      length: Number.POSITIVE_INFINITY,
      facts: { code: codeOf(params, warn) },
    },
  }),
  create: ({ outputs }) => ({
    *produce() {
      const cycle = outputs.out.facts.code?.cycle ?? [];
      for (let index = 0; ; index++) yield { out: { records: [cycle[index % cycle.length]], index } };
    },
  }),
});
