import { RadioNoise } from '../../dsp/channel/radio-noise.ts';
import { defineBlock } from '../../runtime/block.ts';
import { mediumOf } from './parts/medium.ts';
import { noiseOf, noiseParams } from './parts/noise-params.ts';
import { addingWorker, samplesIn, samplesOut } from './parts/workers.ts';

export const radioNoise = defineBlock({
  type: 'radio-noise',
  summary: 'Adds white noise to the signal: Gaussian, with a log-normal level, or impulsive.',
  details:
    'The noise fills the stream’s whole band at the density powerDbm / bandwidthHz, so the signal-to-noise ' +
    'ratio after a matched filter does not depend on the sample rate.',
  params: noiseParams,
  inputs: samplesIn,
  outputs: samplesOut,
  describe({ params, inputs }) {
    noiseOf(params, mediumOf(inputs.in), '');
    return { out: { ...inputs.in, correlation: undefined } };
  },
  create(context) {
    const { params, inputs, random, arena } = context;
    const medium = mediumOf(inputs.in);
    return addingWorker(
      context,
      new RadioNoise(medium, noiseOf(params, medium, ''), random.fork('noise'), arena),
    );
  },
});
