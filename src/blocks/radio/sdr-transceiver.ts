import { dbToAmplitudeRatio } from '../../dsp/units.ts';
import { samplesIn } from '../../dsp/waveform/waveform.ts';
import { defineBlock } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { SamplesDescription } from '../../runtime/streams.ts';
import { type Calibration, readCalibration } from '../../sdr/calibration-file.ts';
import type { RadioSettings } from '../../sdr/protocol.ts';
import { requirePermission } from '../../sdr/radio.ts';
import { checkCalibration, loopGainDb } from './loop-correction.ts';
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
import {
  describeTransmitted,
  fullScaleAmplitude,
  TRANSMIT_PARAMS,
  Transmission,
  transmitFrequencyHz,
} from './transmitting.ts';

const PARAMS = {
  device: DEVICE_PARAM,
  calibration: param.path({
    description: 'A file from "skywave calibrate". Its rate is then the default of sampleRateHz.',
    optional: true,
  }),
  ...TRANSMIT_PARAMS,
  txGainDb: gainParam('transmitter'),
  rxGainDb: gainParam('receiver'),
  txAntenna: antennaParam('transmitter'),
  rxAntenna: antennaParam('receiver'),
  txChannel: channelParam('transmitter'),
  rxChannel: channelParam('receiver'),
  ...RADIO_PARAMS,
};

interface Setup {
  readonly settings: RadioSettings;
  readonly sampleRateHz: number;
  readonly frequencyHz: number;
  readonly calibration?: Calibration;
}

/** A run that loses more has no result worth giving. */
const MOST_LOST_SHARE = 0.75;

function setUp(params: ParamValues<typeof PARAMS>, input: SamplesDescription): Setup {
  const calibration = params.calibration === undefined ? undefined : readCalibration(params.calibration);
  const sampleRateHz = params.sampleRateHz ?? calibration?.sampleRateHz ?? input.sampleRateHz;
  const frequencyHz = transmitFrequencyHz(params, input);
  const [tx, rx] = (['tx', 'rx'] as const).map((side) => ({
    ...{ sampleRateHz, frequencyHz },
    gainDb: params[`${side}GainDb`],
    antenna: params[`${side}Antenna`],
    channel: params[`${side}Channel`],
  }));
  return { settings: settingsOf(params, { tx, rx }), sampleRateHz, frequencyHz, calibration };
}

/** The receiver goes on until the last sample is back. */
function tailSamples(calibration: Calibration | undefined): number {
  return calibration ? Math.max(0, samplesIn(calibration.delayS, calibration.sampleRateHz)) : 0;
}

export const sdrTransceiver = defineBlock({
  type: 'sdr-transceiver',
  summary:
    'Transmits its input and receives on the same sample clock, so that it can stand where a channel stood.',
  details:
    'Output sample n was received when sample n was due to leave, both at the radio’s rate. A calibration’s delay ' +
    'goes into the latency of the stream and its gain is divided out, so that the cabled loop gives back its ' +
    'input. Whatever an overflow, a late burst or an underflow spoils becomes zeros with a gap tag, and no sample ' +
    'moves. It needs --allow-tx, and has the counters of sdr-source and sdr-sink.',
  params: PARAMS,
  inputs: { in: port.samples('complex') },
  outputs: { out: port.samples('complex') },

  async describe({ params, inputs: { in: input }, warn }) {
    const { settings, sampleRateHz, frequencyHz, calibration } = setUp(params, input);
    const radio = await askRadio(settings, warn);
    const sent = describeTransmitted(input, radio.tx, sampleRateHz, warn);
    checkCalibration(calibration, params.device, radio, warn);
    const out: SamplesDescription = {
      ...sent,
      centerFrequencyHz: (input.centerFrequencyHz || frequencyHz) + (radio.rx.frequencyHz - frequencyHz),
      delayS: sent.delayS + (calibration?.delayS ?? 0),
      length: sent.length && sent.length + tailSamples(calibration),
      facts: {
        ...sent.facts,
        radio,
        carrierHz:
          (input.centerFrequencyHz && input.facts.carrierHz) || input.centerFrequencyHz || frequencyHz,
      },
    };
    return { out };
  },

  create(context) {
    const { params, inputs, outputs, allowTransmit, warn } = context;
    requirePermission(allowTransmit);
    const { settings, calibration } = setUp(params, inputs.in);
    return withRadio(settings, outputs.out.facts.radio, (radio, readback) => {
      const transmission = new Transmission(radio, readback.tx, inputs.in, params, context);
      const factor = fullScaleAmplitude(params) / dbToAmplitudeRatio(loopGainDb(calibration, readback));
      const reception = new Reception(radio, readback.rx, factor, context);
      radio.start(allowTransmit);
      return {
        work: ({ in: { data } }) => reception.emit(transmission.send(data)),
        async *flush() {
          yield* reception.emit(transmission.flush());
          yield* reception.emit(
            radio.untilEnd(radio.sentSamples && radio.sentSamples + tailSamples(calibration)),
          );
          await radio.close();
          if (reception.lostSamples > MOST_LOST_SHARE * reception.samples) throw radio.lossError();
          if (radio.peak > 0 && !reception.hasHeardAnything) {
            warn('only zeros were received', {
              suggestion: 'Check the cable, the antenna ports and the gains.',
            });
          }
        },
        report() {
          transmission.report();
          reception.report();
        },
      };
    });
  },
});
