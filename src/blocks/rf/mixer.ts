import { hertz } from '../../quantities.ts';
import { type DescribeContext, defineBlock, Refusal } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { SamplesDescription } from '../../runtime/streams.ts';
import { GAIN_PARAMS, gainStage } from './gain-stage.ts';
import { CARRIER_PARAM, carrierPlaceHz, describeTuned, withCarrier } from './tuning.ts';

const FREQUENCY = { unit: 'Hz', exclusiveMinimum: 0, optional: true } as const;

const PARAMS = {
  ifHz: param.number({
    description: 'The intermediate frequency, to which the carrier is moved.',
    ...FREQUENCY,
  }),
  injection: param.choice(['high', 'low'], {
    description: 'Whether the oscillator is above the carrier (the default) or below it, by ifHz.',
    optional: true,
  }),
  loHz: param.number({ description: 'The frequency of the oscillator, in place of ifHz.', ...FREQUENCY }),
  ...GAIN_PARAMS,
  carrierHz: CARRIER_PARAM,
};
const INPUTS = { in: port.samples() };

/** Signed like the carrier's place, which it is taken from. */
function oscillatorHz(params: ParamValues<typeof PARAMS>, input: SamplesDescription): number {
  const { ifHz = 0, injection = 'high', loHz } = params;
  if (loHz && input.facts.carrierHz === undefined) return loHz;
  const placeHz = carrierPlaceHz(input);
  const side = placeHz < 0 ? -1 : 1;
  return loHz ? side * loHz : placeHz + side * (injection === 'high' ? ifHz : -ifHz);
}

/** Sampling folds the sum frequency back, and it must not come down on the wanted one. */
function checkProducts(
  input: SamplesDescription,
  loHz: number,
  { params, warn }: DescribeContext<typeof PARAMS, typeof INPUTS>,
): void {
  const { sampleRateHz, facts } = input;
  const name = params.loHz ? 'loHz' : 'ifHz';
  const placeHz = facts.carrierHz === undefined ? 0 : carrierPlaceHz(input);
  const ifHz = Math.abs(placeHz - loHz);
  if (Math.max(Math.abs(loHz), ifHz) >= sampleRateHz / 2) {
    const [what, frequencyHz] = ifHz > Math.abs(loHz) ? ['an IF', ifHz] : ['an oscillator', Math.abs(loHz)];
    throw new Refusal(`${what} at ${hertz(frequencyHz)} is not below half the sample rate`, {
      param: name,
      suggestion: 'Lower it, use low injection, or raise the sample rate.',
    });
  }
  if (facts.carrierHz === undefined) return;
  const widthHz = facts.envelopeRateHz ?? facts.waveform?.bandwidthHz ?? 0;
  if (ifHz <= widthHz / 2) {
    throw new Refusal(`at an IF of ${hertz(ifHz)} the signal would fold over itself`, {
      param: name,
      suggestion: 'Raise the IF. A quadrature-mixer goes down to 0 Hz.',
    });
  }
  const sumHz = Math.abs(placeHz + loHz - sampleRateHz * Math.round((placeHz + loHz) / sampleRateHz));
  if (Math.abs(sumHz - ifHz) <= widthHz) {
    warn(`the sum frequency appears at ${hertz(sumHz)}, on top of the signal`, {
      param: name,
      suggestion: 'Change the IF or the sample rate.',
    });
  }
}

export const mixer = defineBlock({
  type: 'mixer',
  summary:
    'Multiplies real passband by a local oscillator, to move the carrier to an intermediate frequency.',
  details:
    'y = 2 x cos(2π f t) × gain, so each of the two products has the power of the input, and whatever lies at ' +
    'the image frequency lands on the signal. The noise figure is single-sideband. An oscillator above the ' +
    'carrier inverts the spectrum; later blocks know, and Doppler keeps its sign. A complex envelope is the ' +
    'same at any IF and has no image, so it only gets the gain and the noise.',
  params: PARAMS,
  inputs: INPUTS,
  outputs: { out: port.samples() },
  describe(context) {
    const { params, inputs } = context;
    if (params.loHz ? (params.ifHz ?? params.injection) : !params.ifHz) {
      throw new Refusal(`the oscillator is ${params.loHz ? 'given twice' : 'not given'}`, {
        suggestion: 'Give either ifHz, with its injection, or loHz.',
      });
    }
    const input = withCarrier(inputs.in, params.carrierHz);
    if (input.type === 'complex') return { out: input };
    const loHz = oscillatorHz(params, input);
    checkProducts(input, loHz, context);
    const tuned = describeTuned(input, loHz);
    const correlation = tuned.correlation?.map((value, index) => (index % 2 === 0 ? value : 0));
    return { out: { ...tuned, type: input.type, correlation } };
  },
  create(context) {
    const { params, inputs, pools } = context;
    const input = withCarrier(inputs.in, params.carrierHz);
    const conversion =
      input.type === 'real' ? { loHz: oscillatorHz(params, input), amplitude: 2 } : undefined;
    const stage = gainStage(context, conversion);
    return { work: ({ in: buffer }) => ({ out: stage(pools.out.reuse(buffer), buffer) }) };
  },
});
