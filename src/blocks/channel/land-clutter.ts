import { Clutter } from '../../dsp/channel/clutter.ts';
import { defineBlock } from '../../runtime/block.ts';
import { landOf, landParams, warnOfFolding } from './parts/clutter-params.ts';
import { propagatingMediumOf } from './parts/medium.ts';
import { echoWorker, samplesIn, samplesOut } from './parts/workers.ts';

export const landClutter = defineBlock({
  type: 'land-clutter',
  summary: 'Gives the echo of land, at 0 Hz, from every range of an interval.',
  details:
    'The output holds the echo alone. Each resolution cell returns the input power + rcsDbsm, on average.',
  params: landParams,
  inputs: samplesIn,
  outputs: samplesOut,
  describe({ params, inputs, warn }) {
    landOf(params, propagatingMediumOf(inputs.in));
    warnOfFolding(params, inputs.in, '', warn);
    return { out: inputs.in };
  },
  create(context) {
    const { params, inputs, random, arena } = context;
    const medium = propagatingMediumOf(inputs.in);
    return echoWorker(
      context,
      medium,
      new Clutter(medium, landOf(params, medium), random.fork('land'), arena),
    );
  },
});
