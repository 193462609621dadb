import { defineBlock, Refusal } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import { describeFiltered, type Filter, filterWorker } from './filtering.ts';

const TAP = param.number({ description: 'One tap.' });
const MOST_TAPS = 2 ** 20;

const PARAMS = {
  taps: param.list(TAP, {
    description: 'The impulse response, from h[0].',
    minItems: 1,
    maxItems: MOST_TAPS,
  }),
  imaginaryTaps: param.list(TAP, {
    description: 'Its imaginary part, which makes the output complex.',
    maxItems: MOST_TAPS,
    optional: true,
  }),
  decimation: param.integer({
    description: 'Keeps one output in so many.',
    minimum: 1,
    maximum: 2 ** 20,
    default: 1,
  }),
  method: param.choice(['auto', 'direct', 'fft'], {
    description: 'auto takes the faster. direct leaves silence exactly zero and holds no samples back.',
    default: 'auto',
  }),
};

function filterOf({ taps, imaginaryTaps, decimation, method }: ParamValues<typeof PARAMS>): Filter {
  if (imaginaryTaps && imaginaryTaps.length !== taps.length) {
    throw new Refusal(`there are ${taps.length} taps and ${imaginaryTaps.length} imaginary parts`, {
      param: 'imaginaryTaps',
      suggestion: 'Give one for each tap.',
    });
  }
  const values = imaginaryTaps ? taps.flatMap((tap, k) => [tap, imaginaryTaps[k]]) : taps;
  if (values.every((value) => value === 0)) {
    throw new Refusal('every tap is 0, so nothing would pass', {
      param: 'taps',
      suggestion: '[1] passes everything.',
    });
  }
  return { taps: values, complexTaps: !!imaginaryTaps, decimation, method };
}

export const fir = defineBlock({
  type: 'fir',
  summary: 'Filters with the taps that you give, and can decimate.',
  details:
    'y[m] = Σ h[k] x[mD − k]. The group delay is taken as the centroid of |h|², which is exact for symmetric ' +
    'taps; it does not show as range, and the stream grows by it. To have taps designed, use filter.',
  params: PARAMS,
  inputs: { in: port.samples() },
  outputs: { out: port.samples() },
  describe: ({ params, inputs }) => ({ out: describeFiltered(inputs.in, filterOf(params)) }),
  create: ({ params, inputs, pools, arena }) => filterWorker(inputs.in, filterOf(params), pools.out, arena),
});
