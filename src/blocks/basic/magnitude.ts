import { defineBlock } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import { describeLevels, mapPowers } from './levels.ts';

export const magnitude = defineBlock({
  type: 'magnitude',
  summary: 'Gives |x| or |x|² of each sample.',
  params: { squared: param.boolean({ description: 'Gives |x|², the power in watts.', default: false }) },
  inputs: { in: port.samples() },
  outputs: { out: port.samples('real') },
  describe({ params, inputs }) {
    return { out: { ...describeLevels(inputs.in), facts: { isPower: params.squared } } };
  },
  create({ params, pools }) {
    const levelOf = params.squared ? (powerW: number): number => powerW : Math.sqrt;
    return {
      work: ({ in: { data, length } }) => ({ out: mapPowers(pools.out.allocate(length), data, levelOf) }),
    };
  },
});

declare module '../../runtime/streams.ts' {
  interface StreamFacts {
    /** The samples are powers in watts, and not amplitudes. */
    isPower?: boolean;
  }
}
