import { defineBlock } from '../../runtime/block.ts';
import { port } from '../../runtime/ports.ts';
import { GAIN_PARAMS, gainStage } from './gain-stage.ts';

export const amplifier = defineBlock({
  type: 'amplifier',
  summary: 'Gain with a noise figure. Stages in a row follow the formula of Friis.',
  details:
    'It adds only its own noise; that of the antenna comes from the channel. A lossy cable has a gainDb of ' +
    '−L and a noiseFigureDb of L.',
  params: GAIN_PARAMS,
  inputs: { in: port.samples() },
  outputs: { out: port.samples() },
  describe: ({ inputs }) => ({ out: inputs.in }),
  create(context) {
    const stage = gainStage(context);
    return { work: ({ in: input }) => ({ out: stage(context.pools.out.reuse(input), input) }) };
  },
});
