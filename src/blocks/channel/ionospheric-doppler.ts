import { fixedDelay } from '../../dsp/channel/point-echo.ts';
import { dopplerModulation, route } from '../../dsp/channel/route.ts';
import { defineBlock } from '../../runtime/block.ts';
import { dopplerEffectsOf, ionosphereParams } from './parts/ionosphere-params.ts';
import { propagatingMediumOf } from './parts/medium.ts';
import { echoWorker, samplesIn, samplesOut } from './parts/workers.ts';

export const ionosphericDoppler = defineBlock({
  type: 'ionospheric-doppler',
  summary: 'Shifts, spreads and smears the signal in Doppler, as a moving ionosphere does.',
  details:
    'One gain, of mean power 1, acts on every range. The truth of a targets block does not know of the shift.',
  params: ionosphereParams,
  inputs: samplesIn,
  outputs: samplesOut,
  describe({ params, inputs }) {
    propagatingMediumOf(inputs.in);
    dopplerEffectsOf(params, '');
    return { out: inputs.in };
  },
  create(context) {
    const { params, inputs, random, arena } = context;
    const medium = propagatingMediumOf(inputs.in);
    const modulation = dopplerModulation(
      medium,
      dopplerEffectsOf(params, ''),
      random.fork('ionosphere'),
      arena,
    );
    return echoWorker(context, medium, route(medium, [fixedDelay(medium, 0, arena)], modulation, arena));
  },
});
