import { defineBlock } from '../../runtime/block.ts';
import { port } from '../../runtime/ports.ts';
import { rateChangeWorker } from '../basic/rate-change.ts';
import { BASEBAND_PARAMS, basebandChange, describeBaseband } from './baseband.ts';

export const decimator = defineBlock({
  type: 'decimator',
  summary: 'The baseband filter of a receiver: keeps the band around 0 Hz and lowers the rate to suit it.',
  details: 'It is a resampler that knows the rate at which the waveform was made, and returns to it.',
  params: BASEBAND_PARAMS,
  inputs: { in: port.samples('complex') },
  outputs: { out: port.samples('complex') },
  describe: ({ params, inputs, warn }) => ({
    out: describeBaseband(inputs.in, basebandChange(params, inputs.in), warn),
  }),
  create: (context) =>
    rateChangeWorker(context.inputs.in, basebandChange(context.params, context.inputs.in), context),
});
