import { type BandSpec, designBandFilter, kaiserLowpass } from '../../dsp/filter-design.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { SamplesDescription } from '../../runtime/streams.ts';
import { describeFiltered, type Filter, filterWorker } from './filtering.ts';

const MOST_TAPS = 2 ** 15;
const EDGE = { unit: 'Hz', optional: true } as const;

const PARAMS = {
  response: param.choice(['lowpass', 'highpass', 'bandpass', 'bandstop'], {
    description: 'What it passes.',
    default: 'lowpass',
  }),
  cutoffHz: param.number({ description: 'The edge of a lowpass or highpass.', exclusiveMinimum: 0, ...EDGE }),
  lowHz: param.number({ description: 'The lower edge of a band.', ...EDGE }),
  highHz: param.number({ description: 'The upper edge of a band.', ...EDGE }),
  transitionHz: param.number({
    description: 'The width from passband to stopband. By default a fifth of the cutoff or of the band.',
    exclusiveMinimum: 0,
    ...EDGE,
  }),
  attenuationDb: param.number({
    description: 'The least loss in the stopband.',
    unit: 'dB',
    minimum: 20,
    maximum: 120,
    default: 60,
  }),
  decimation: param.integer({
    description: 'Keeps one output in so many.',
    minimum: 1,
    maximum: 2 ** 20,
    default: 1,
  }),
};

type Values = ParamValues<typeof PARAMS>;

function edgesOf(params: Values): { lowHz: number; highHz: number; isBand: boolean } {
  const { response, cutoffHz, lowHz, highHz } = params;
  const isBand = response.startsWith('band');
  if (isBand && lowHz !== undefined && highHz !== undefined && !cutoffHz) return { lowHz, highHz, isBand };
  if (!isBand && cutoffHz && (lowHz ?? highHz) === undefined) {
    return { lowHz: -cutoffHz, highHz: cutoffHz, isBand };
  }
  const takes = isBand ? 'lowHz and highHz, and no cutoffHz' : 'cutoffHz, and no lowHz or highHz';
  throw new Refusal(`a ${response} takes ${takes}`, { suggestion: 'Change the edges or the response.' });
}

function specOf(params: Values, { type, sampleRateHz }: SamplesDescription): BandSpec {
  const { lowHz, highHz, isBand } = edgesOf(params);
  const mirrored = isBand && type === 'real';
  const [floorHz, ceilingHz] = [mirrored ? 0 : -sampleRateHz / 2, sampleRateHz / 2];
  if (!(floorHz < lowHz && lowHz < highHz && highHz < ceilingHz)) {
    const rule = isBand ? `${floorHz} < lowHz < highHz` : 'cutoffHz';
    throw new Refusal(`at this sample rate the edges must keep to ${rule} < ${ceilingHz}`, {
      param: isBand ? 'highHz' : 'cutoffHz',
      suggestion: 'Edges count from 0 Hz in the stream, not from its centre frequency.',
    });
  }
  const gapsHz = mirrored ? [2 * lowHz, 2 * (ceilingHz - highHz)] : [sampleRateHz - (highHz - lowHz)];
  const narrowestHz = Math.min(highHz - lowHz, ...gapsHz);
  const { transitionHz = narrowestHz / (isBand ? 5 : 10), attenuationDb, response } = params;
  if (transitionHz > narrowestHz) {
    throw new Refusal(`a transition of ${transitionHz} Hz leaves nothing of a band`, {
      param: 'transitionHz',
      suggestion: `Keep it below ${narrowestHz} Hz.`,
    });
  }
  const [low, high, transition] = [lowHz, highHz, transitionHz].map((hertz) => hertz / sampleRateHz);
  return {
    low,
    high,
    mirrored,
    stop: response === 'highpass' || response === 'bandstop',
    transition,
    attenuationDb,
  };
}

function filterOf(params: Values, input: SamplesDescription): Filter {
  const spec = specOf(params, input);
  const taps = 2 * kaiserLowpass(0, spec.transition, spec.attenuationDb).halfSpan + 1;
  if (taps <= MOST_TAPS) return { ...designBandFilter(spec), decimation: params.decimation };
  throw new Refusal(`so sharp a filter needs ${taps} taps, and the limit is ${MOST_TAPS}`, {
    param: 'transitionHz',
    suggestion: 'Widen the transition, or lower the sample rate first with a resampler.',
  });
}

export const filter = defineBlock({
  type: 'filter',
  summary: 'Designs and runs a lowpass, highpass, bandpass or bandstop filter.',
  details:
    'A linear-phase FIR, by the Kaiser window method. The gain is 1 in the passband and −6 dB at each edge. ' +
    'Edges count from 0 Hz in the stream. In complex samples a band has one side only, and may lie below 0 Hz.',
  params: PARAMS,
  inputs: { in: port.samples() },
  outputs: { out: port.samples() },
  describe({ params, inputs, warn }) {
    const { low, high, stop, mirrored } = specOf(params, inputs.in);
    const passed = stop ? 1 : (mirrored ? 2 : 1) * (high - low);
    if (passed * params.decimation > 1 + 1e-9) {
      warn('the filter passes more than the decimated rate can hold, so the output has aliases', {
        param: 'decimation',
        suggestion: 'Narrow the passband, or decimate less.',
      });
    }
    return { out: describeFiltered(inputs.in, filterOf(params, inputs.in)) };
  },
  create: ({ params, inputs, pools, arena }) =>
    filterWorker(inputs.in, filterOf(params, inputs.in), pools.out, arena),
});
