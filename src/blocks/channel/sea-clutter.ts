import { Clutter } from '../../dsp/channel/clutter.ts';
import { defineBlock } from '../../runtime/block.ts';
import { seaOf, seaParams, warnOfFolding } from './parts/clutter-params.ts';
import { propagatingMediumOf } from './parts/medium.ts';
import { echoWorker, samplesIn, samplesOut } from './parts/workers.ts';

export const seaClutter = defineBlock({
  type: 'sea-clutter',
  summary: 'Gives the echo of the sea from every range of an interval: Bragg lines and a continuum.',
  details:
    'The output holds the echo alone. Each resolution cell returns the input power + rcsDbsm, on average.',
  params: seaParams,
  inputs: samplesIn,
  outputs: samplesOut,
  describe({ params, inputs, warn }) {
    seaOf(params, propagatingMediumOf(inputs.in));
    warnOfFolding(params, inputs.in, '', warn);
    return { out: inputs.in };
  },
  create(context) {
    const { params, inputs, random, arena } = context;
    const medium = propagatingMediumOf(inputs.in);
    return echoWorker(context, medium, new Clutter(medium, seaOf(params, medium), random.fork('sea'), arena));
  },
});
