import { Interferer } from '../../dsp/channel/interferer.ts';
import { defineBlock } from '../../runtime/block.ts';
import { mediumOf } from './parts/medium.ts';
import { interfererOf, interfererParams } from './parts/noise-params.ts';
import { addingWorker, samplesIn, samplesOut } from './parts/workers.ts';

export const interferer = defineBlock({
  type: 'interferer',
  summary: 'Adds a narrowband station to the signal: a tone, or noise with a Gaussian spectrum.',
  details:
    'A tone shows at every range, at its offset modulo the PRF. A spread near the PRF fills every Doppler too.',
  params: interfererParams,
  inputs: samplesIn,
  outputs: samplesOut,
  describe({ params, inputs }) {
    interfererOf(params, mediumOf(inputs.in), '');
    return { out: inputs.in };
  },
  create(context) {
    const { params, inputs, random, arena } = context;
    const medium = mediumOf(inputs.in);
    return addingWorker(context, new Interferer(medium, interfererOf(params, medium, ''), random, arena));
  },
});
