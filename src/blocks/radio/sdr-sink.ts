import { defineBlock } from '../../runtime/block.ts';
import type { ParamValues } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { SamplesDescription } from '../../runtime/streams.ts';
import type { RadioSettings } from '../../sdr/protocol.ts';
import { requirePermission } from '../../sdr/radio.ts';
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
import { describeTransmitted, TRANSMIT_PARAMS, Transmission, transmitFrequencyHz } from './transmitting.ts';

const PARAMS = {
  device: DEVICE_PARAM,
  ...TRANSMIT_PARAMS,
  gainDb: gainParam('transmitter'),
  antenna: antennaParam('transmitter'),
  channel: channelParam('transmitter'),
  ...RADIO_PARAMS,
};

function settingsFor(params: ParamValues<typeof PARAMS>, input: SamplesDescription): RadioSettings {
  const { sampleRateHz = input.sampleRateHz, gainDb, antenna, channel } = params;
  const frequencyHz = transmitFrequencyHz(params, input);
  return settingsOf(params, { tx: { sampleRateHz, frequencyHz, gainDb, antenna, channel } });
}

/** Nothing is received, so there is only the waiting. */
async function waitFor(steps: AsyncIterable<unknown>): Promise<void> {
  for await (const _ of steps);
}

export const sdrSink = defineBlock({
  type: 'sdr-sink',
  summary: 'Transmits through a radio, in a run that has --allow-tx.',
  details:
    'If the flowgraph falls behind, the transmitter pauses and then goes on where it was. Counts sentSamples, ' +
    'lateBursts, underflows and clippedSamples.',
  params: PARAMS,
  inputs: { in: port.samples('complex') },
  outputs: {},

  async describe({ params, inputs, warn }) {
    const { tx } = await askRadio(settingsFor(params, inputs.in), warn);
    describeTransmitted(inputs.in, tx, params.sampleRateHz ?? inputs.in.sampleRateHz, warn);
    return {};
  },

  create(context) {
    const { params, inputs, allowTransmit } = context;
    requirePermission(allowTransmit);
    return withRadio(settingsFor(params, inputs.in), undefined, (radio, { tx }) => {
      const transmission = new Transmission(radio, tx, inputs.in, params, context);
      radio.start(allowTransmit);
      return {
        work: ({ in: { data } }) => waitFor(transmission.send(data)),
        async flush() {
          await waitFor(transmission.flush());
          await waitFor(radio.untilEnd());
          await radio.close();
        },
        report: () => transmission.report(),
      };
    });
  },
});
