import { withPrefix } from '../../quantities.ts';
import { defineBlock } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { SamplesDescription } from '../../runtime/streams.ts';
import type { RadioSettings } from '../../sdr/protocol.ts';
import {
  antennaParam,
  askRadio,
  channelParam,
  DEVICE_PARAM,
  gainParam,
  RADIO_PARAMS,
  settingsOf,
  withRadio,
} from './radio-params.ts';
import { Reception } from './receiving.ts';

const PARAMS = {
  device: DEVICE_PARAM,
  sampleRateHz: param.number({
    description: 'The rate to ask of the radio.',
    unit: 'Hz',
    exclusiveMinimum: 0,
  }),
  frequencyHz: param.number({ description: 'The frequency to tune to.', unit: 'Hz', minimum: 0 }),
  durationS: param.number({
    description: 'How long to receive. Left out, there is no end.',
    unit: 's',
    exclusiveMinimum: 0,
    optional: true,
  }),
  gainDb: gainParam('receiver'),
  antenna: antennaParam('receiver'),
  channel: channelParam('receiver'),
  ...RADIO_PARAMS,
};

function settingsFor(params: ParamValues<typeof PARAMS>): RadioSettings {
  const { sampleRateHz, frequencyHz, gainDb, antenna, channel } = params;
  return settingsOf(params, { rx: { sampleRateHz, frequencyHz, gainDb, antenna, channel } });
}

export const sdrSource = defineBlock({
  type: 'sdr-source',
  summary: 'Receives from a radio, through SoapySDR or UHD.',
  details:
    'The stream has the rate and frequency that the radio reads back, and full scale is an amplitude of 1. Lost ' +
    'samples become as many zeros, with a gap tag. The first sample, and the first after a gap, have a time ' +
    'tag. Counts receivedSamples, overflows, lostSamples and overloadedSamples.',
  params: PARAMS,
  inputs: {},
  outputs: { out: port.samples('complex') },

  async describe({ params, warn }) {
    const radio = await askRadio(settingsFor(params), warn);
    const { sampleRateHz, frequencyHz } = radio.rx;
    if (Math.abs(sampleRateHz / params.sampleRateHz - 1) > 1e-6) {
      const [actual, asked] = [sampleRateHz, params.sampleRateHz].map((rateHz) => withPrefix(rateHz, 'S/s'));
      warn(`the radio runs at ${actual}, not ${asked}, and the stream has that rate`, {
        param: 'sampleRateHz',
      });
    }
    const out: SamplesDescription = {
      ...{ kind: 'samples', type: 'complex', sampleRateHz, centerFrequencyHz: frequencyHz, delayS: 0 },
      length: Math.max(1, Math.round((params.durationS ?? Infinity) * sampleRateHz)),
      // What was asked for is where the signal is, however the tuning was rounded.
      facts: { radio, isRelativePower: true, carrierHz: params.frequencyHz || undefined },
    };
    return { out };
  },

  create: (context) =>
    withRadio(settingsFor(context.params), context.outputs.out.facts.radio, (radio, { rx }) => {
      const reception = new Reception(radio, rx, 1, context);
      return {
        produce() {
          radio.start(false);
          return reception.emit(radio.untilEnd(context.outputs.out.length));
        },
        flush: () => radio.close(),
        report: () => reception.report(),
      };
    }),
});
