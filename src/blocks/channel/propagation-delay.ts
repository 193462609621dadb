import { fixedDelay } from '../../dsp/channel/point-echo.ts';
import { rangeToRoundTripS, roundTripToRangeKm } from '../../dsp/units.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { propagatingMediumOf, requireReachable } from './parts/medium.ts';
import { echoWorker, samplesIn, samplesOut } from './parts/workers.ts';

const params = {
  delayS: param.number({
    description: 'The delay. Give this or rangeKm.',
    unit: 's',
    minimum: 0,
    optional: true,
  }),
  rangeKm: param.number({
    description: 'The range whose round trip is the delay.',
    unit: 'km',
    minimum: 0,
    optional: true,
  }),
};

function delayOfS({ delayS, rangeKm }: ParamValues<typeof params>): number {
  if (rangeKm === undefined && delayS !== undefined) return delayS;
  if (rangeKm !== undefined && delayS === undefined) return rangeToRoundTripS(rangeKm);
  throw new Refusal('give either delayS or rangeKm', { param: delayS === undefined ? undefined : 'delayS' });
}

export const propagationDelay = defineBlock({
  type: 'propagation-delay',
  summary: 'Delays the signal by any fraction of a sample, and turns its carrier as the journey would.',
  details:
    'The delay counts as range: unlike the latency of a filter, it is not taken out of the range axis. ' +
    'The output is as long as the input.',
  params,
  inputs: samplesIn,
  outputs: samplesOut,
  describe({ params, inputs }) {
    const given = params.delayS === undefined ? 'rangeKm' : 'delayS';
    requireReachable(propagatingMediumOf(inputs.in), roundTripToRangeKm(delayOfS(params)), given);
    return { out: inputs.in };
  },
  create(context) {
    const medium = propagatingMediumOf(context.inputs.in);
    return echoWorker(context, medium, fixedDelay(medium, delayOfS(context.params), context.arena));
  },
});
