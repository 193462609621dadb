/** The band-pass filters of a receiver: the amplitude response of analogue tuned circuits, with linear phase. */

import {
  designFromResponse,
  type TunedCircuits,
  tunedHalfSpan,
  tunedPowerGain,
} from '../../dsp/filter-design.ts';
import { powerRatioToDb } from '../../dsp/units.ts';
import { hertz } from '../../quantities.ts';
import { type BlockDefinition, defineBlock, Refusal } from '../../runtime/block.ts';
import type { LinesFigure } from '../../runtime/figures.ts';
import { type Param, type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { SamplesDescription } from '../../runtime/streams.ts';
import { describeFiltered, type Filter, filterWorker, type SamplesPort } from '../basic/filtering.ts';
import { CARRIER_PARAM, carrierPlaceHz, warnIfNarrow, withCarrier } from './tuning.ts';

const MOST_HALF_SPAN = 2 ** 17;
const PLOT_POINTS = 801;

type TunedParams = {
  bandwidthHz: Param<number, number, 'optional'>;
  order: Param<number, number, 'defaulted'>;
  carrierHz: typeof CARRIER_PARAM;
};

interface Kind {
  readonly type: string;
  readonly summary: string;
  readonly order: number;
  /** The default bandwidth, and the same in words. */
  bandwidthHz(centerHz: number, input: SamplesDescription): number;
  readonly bandwidthRule: string;
}

interface Tuning extends TunedCircuits {
  readonly input: SamplesDescription;
  /** The true frequency of 0 Hz in the stream. Real samples are themselves the signal on the wire. */
  readonly originHz: number;
}

function tuningOf(kind: Kind, params: ParamValues<TunedParams>, given: SamplesDescription): Tuning {
  const input = withCarrier(given, params.carrierHz);
  const originHz = input.type === 'real' ? 0 : input.centerFrequencyHz || (input.facts.carrierHz ?? 0);
  const centerHz = Math.abs(originHz + carrierPlaceHz(input));
  if (centerHz === 0) {
    throw new Refusal('the input has no carrier to tune to', { suggestion: 'Give carrierHz.' });
  }
  const { bandwidthHz = kind.bandwidthHz(centerHz, input), order } = params;
  return { input, originHz, centerHz, bandwidthHz, order };
}

function filterOf(tuning: Tuning): Filter {
  const { type, sampleRateHz } = tuning.input;
  const halfSpan = tunedHalfSpan(tuning, sampleRateHz);
  if (halfSpan > MOST_HALF_SPAN) {
    const filter = `a filter of order ${tuning.order}, ${hertz(tuning.bandwidthHz)} wide at ${hertz(tuning.centerHz)},`;
    throw new Refusal(`${filter} rings for more than ${MOST_HALF_SPAN} samples`, {
      param: 'bandwidthHz',
      suggestion: 'Widen it or lower its order, and leave the sharp filtering to the decimator.',
    });
  }
  const amplitudeAt = (frequency: number): number =>
    Math.sqrt(tunedPowerGain(tuning, tuning.originHz + frequency * sampleRateHz));
  return designFromResponse(amplitudeAt, halfSpan, type === 'complex');
}

function responseFigure(id: string, tuning: Tuning): LinesFigure {
  const { centerHz, bandwidthHz, order } = tuning;
  const [lowHz, highHz] = [Math.max(0, centerHz - 5 * bandwidthHz), centerHz + 5 * bandwidthHz];
  const x = Array.from({ length: PLOT_POINTS }, (_, n) => lowHz + ((highHz - lowHz) * (n + 1)) / PLOT_POINTS);
  const y = x.map((frequencyHz) => powerRatioToDb(tunedPowerGain(tuning, frequencyHz)));
  return {
    kind: 'lines',
    title: `Response of ${id}`,
    caption: `Order ${order}, ${hertz(bandwidthHz)} wide at ${hertz(centerHz)}.`,
    x: { label: 'Frequency (kHz)' },
    y: { label: 'Gain (dB)', domain: [-100, 5] },
    series: [{ x: x.map((frequencyHz) => frequencyHz / 1000), y }],
  };
}

export function defineTunedFilter(
  kind: Kind,
): BlockDefinition<TunedParams, { in: SamplesPort }, { out: SamplesPort }> {
  return defineBlock({
    type: kind.type,
    summary: kind.summary,
    details:
      'A Butterworth band-pass around the carrier f₀, wherever mixers have put it: the power gain is ' +
      '1 / (1 + x^(2 × order)), with x = (f² − f₀²) / (f B). Its phase is linear. The report shows the response.',
    params: {
      bandwidthHz: param.number({
        description: `B, between the −3 dB points. By default ${kind.bandwidthRule}.`,
        unit: 'Hz',
        exclusiveMinimum: 0,
        optional: true,
      }),
      order: param.integer({
        description: 'The number of tuned circuits.',
        minimum: 1,
        maximum: 12,
        default: kind.order,
      }),
      carrierHz: CARRIER_PARAM,
    },
    inputs: { in: port.samples() },
    outputs: { out: port.samples() },
    describe({ params, inputs, warn }) {
      const tuning = tuningOf(kind, params, inputs.in);
      warnIfNarrow(tuning.input, tuning.bandwidthHz, warn);
      return { out: describeFiltered(tuning.input, filterOf(tuning)) };
    },
    create({ id, params, inputs, pools, arena, show }) {
      const tuning = tuningOf(kind, params, inputs.in);
      show(responseFigure(id, tuning));
      return filterWorker(tuning.input, filterOf(tuning), pools.out, arena);
    },
  });
}
