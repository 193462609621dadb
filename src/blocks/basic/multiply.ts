import { multiplyComplex, multiplyReal } from '../../dsp/vector.ts';
import { defineBlock } from '../../runtime/block.ts';
import { port } from '../../runtime/ports.ts';
import { asType, describeCombined } from './combining.ts';

export const multiply = defineBlock({
  type: 'multiply',
  summary: 'Multiplies two streams of one rate, sample by sample.',
  details: 'The product ends with the shorter input and takes its tags from a. The centre frequencies add.',
  params: {},
  inputs: { a: port.samples(), b: port.samples() },
  outputs: { out: port.samples() },

  describe: ({ inputs: { a, b } }) => ({
    out: { ...describeCombined([a, b]), centerFrequencyHz: a.centerFrequencyHz + b.centerFrequencyHz },
  }),

  create(context) {
    const { inputs, outputs, pools } = context;
    const [readA, readB] = [inputs.a, inputs.b].map((input) => asType(outputs.out, input, context));
    const multiplyArrays = outputs.out.type === 'complex' ? multiplyComplex : multiplyReal;
    return {
      work({ a, b }) {
        const out = pools.out.allocate(a.length);
        multiplyArrays(out, readA(a), readB(b));
        return { out };
      },
    };
  },
});
