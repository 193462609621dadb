import { hertz } from '../../quantities.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { port } from '../../runtime/ports.ts';
import type { SamplesDescription } from '../../runtime/streams.ts';
import { RateChanger } from '../basic/rate-change.ts';
import { BASEBAND_PARAMS, basebandChange, describeBaseband } from './baseband.ts';
import { GAIN_PARAMS, gainStage, toBaseband } from './gain-stage.ts';
import { CARRIER_PARAM, carrierPlaceHz, describeTuned, withCarrier } from './tuning.ts';

/** Real samples hold a mirror image of the signal, which the filter must be narrow enough to remove. */
function checkMirror(input: SamplesDescription, placeHz: number, widthHz: number): void {
  const roomHz = Math.min(2 * Math.abs(placeHz), input.sampleRateHz - 2 * Math.abs(placeHz));
  if (input.type === 'complex' || widthHz <= roomHz) return;
  if (placeHz === 0) {
    throw new Refusal('the input is real, so its carrier cannot be at its centre frequency', {
      suggestion: `Give carrierHz, which is ${hertz(input.centerFrequencyHz)} plus the frequency in the samples.`,
    });
  }
  throw new Refusal(`the input holds only ${hertz(roomHz)} around the carrier, not ${hertz(widthHz)}`, {
    param: 'sampleRateHz',
    suggestion: 'Lower it, or give a narrower bandwidthHz.',
  });
}

export const receiver = defineBlock({
  type: 'receiver',
  summary: 'A whole receiver in one block: takes passband or an envelope, and gives complex baseband.',
  details:
    'It moves the carrier to 0 Hz, amplifies, adds its own noise, filters and decimates, and has no image ' +
    'response. superhet-receiver and direct-conversion-receiver are built from separate stages.',
  params: { ...GAIN_PARAMS, ...BASEBAND_PARAMS, carrierHz: CARRIER_PARAM },
  inputs: { in: port.samples() },
  outputs: { out: port.samples('complex') },
  describe({ params, inputs, warn }) {
    const input = withCarrier(inputs.in, params.carrierHz);
    const placeHz = carrierPlaceHz(input);
    const change = basebandChange(params, input);
    checkMirror(input, placeHz, change.bandwidthHz ?? change.sampleRateHz);
    return { out: describeBaseband(describeTuned(input, placeHz), change, warn) };
  },
  create(context) {
    const { params, inputs, pools, arena, bufferSamples } = context;
    const input = withCarrier(inputs.in, params.carrierHz);
    const placeHz = carrierPlaceHz(input);
    const amplify = gainStage(context, toBaseband(input, placeHz));
    const change = basebandChange(params, input);
    if (change.sampleRateHz === input.sampleRateHz && change.bandwidthHz === undefined) {
      return { work: ({ in: buffer }) => ({ out: amplify(pools.out.reuse(buffer), buffer) }) };
    }
    const scratch = arena.float32(2 * bufferSamples);
    const changer = new RateChanger(describeTuned(input, placeHz), change, context, (samples) =>
      pools.out.allocate(samples),
    );
    return {
      work: ({ in: buffer }) => changer.push(amplify(scratch.subarray(0, 2 * buffer.length), buffer)),
      flush: () => changer.flush(),
    };
  },
});
