import { powerRatioToDb } from '../../dsp/units.ts';
import { defineBlock } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import { describeLevels, mapPowers } from './levels.ts';

export const decibels = defineBlock({
  type: 'db',
  summary: 'Gives the power of each sample in decibels.',
  details: 'That is 10 log₁₀ |x|², or 10 log₁₀ x after a magnitude block that has squared already.',
  params: {
    unit: param.choice(['dBm', 'dBW'], { description: 'In dBW, an amplitude of 1 is 0.', default: 'dBm' }),
    floorDb: param.number({
      description: 'The lowest value given, which stands in for a zero.',
      unit: 'dB',
      minimum: -1000,
      maximum: 1000,
      default: -400,
    }),
  },
  inputs: { in: port.samples() },
  outputs: { out: port.samples('real') },
  describe: ({ inputs }) => ({ out: describeLevels(inputs.in) }),
  create({ params, inputs, pools }) {
    const offsetDb = params.unit === 'dBm' ? 30 : 0;
    const exponent = inputs.in.facts.isPower ? 0.5 : 1;
    const levelOf = (square: number): number =>
      Math.max(params.floorDb, exponent * powerRatioToDb(square) + offsetDb);
    return {
      work: ({ in: { data, length } }) => ({ out: mapPowers(pools.out.allocate(length), data, levelOf) }),
    };
  },
});
