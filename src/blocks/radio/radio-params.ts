/** What the radio blocks take, and how they come by a radio. */
import { checkDeviceAccess } from '../../confinement.ts';
import { causeOf } from '../../errors.ts';
import { type BlockWorker, Refusal, type Warn } from '../../runtime/block.ts';
import { type Param, type ParamValues, param } from '../../runtime/params.ts';
import type { Ports } from '../../runtime/ports.ts';
import { parseDevice } from '../../sdr/device-name.ts';
import type { RadioSettings, Readback, Tuning } from '../../sdr/protocol.ts';
import { DEFAULT_BUFFER_S, DEFAULT_TIMEOUT_S, OPENING_TIMEOUTS, probeRadio, Radio } from '../../sdr/radio.ts';
import { checkReadback } from '../../sdr/readback.ts';
import './facts.ts';

export const DEVICE_PARAM = param.text({
  description:
    'The radio: "sim", or a device string of SoapySDR or UHD, such as "driver=lime" or "type=b200".',
});

export const RADIO_PARAMS = {
  bandwidthHz: param.number({
    description: 'The width of the analogue filter. By default the driver’s.',
    unit: 'Hz',
    exclusiveMinimum: 0,
    optional: true,
  }),
  clockSource: param.text({ description: 'The frequency reference, such as "external".', optional: true }),
  bufferS: param.number({
    description:
      'How much signal waits between the flowgraph and the radio. It bridges pauses in the flowgraph.',
    unit: 's',
    minimum: 0.05,
    maximum: 30,
    default: DEFAULT_BUFFER_S,
  }),
  timeoutS: param.number({
    description: `How long the driver may stay silent. Opening the radio may take ${OPENING_TIMEOUTS} times as long.`,
    unit: 's',
    minimum: 1,
    default: DEFAULT_TIMEOUT_S,
  }),
};

export function gainParam(part: string): Param<number, number, 'optional'> {
  return param.number({
    description: `The gain of the ${part}. By default the driver’s.`,
    unit: 'dB',
    optional: true,
  });
}

export function antennaParam(part: string): Param<string, string, 'optional'> {
  return param.text({ description: `The port of the ${part}, such as "TX/RX" or "RX2".`, optional: true });
}

export function channelParam(part: string): Param<number, number, 'defaulted'> {
  return param.integer({ description: `Which ${part} of the radio.`, minimum: 0, default: 0 });
}

type RadioParams = ParamValues<typeof RADIO_PARAMS> & { readonly device: string };

export function settingsOf(params: RadioParams, tunings: { rx?: Tuning; tx?: Tuning }): RadioSettings {
  const { device, bandwidthHz, clockSource, bufferS, timeoutS } = params;
  checkDeviceAccess('radio');
  const [rx, tx] = [tunings.rx, tunings.tx].map((tuning) => tuning && { ...tuning, bandwidthHz });
  try {
    return { ...parseDevice(device), rx, tx, clockSource, bufferS, timeoutS };
  } catch (error) {
    throw new Refusal(causeOf(error), { param: 'device' });
  }
}

let isTuningAssumed = false;

/** For a check on every keystroke, which must not open the radio that half a name happens to stand for. */
export function assumeRadiosTuneAsAsked(): void {
  isTuningAssumed = true;
}

/** Opens, sets and closes the radio, since only it knows how it rounds. Has each direction of `settings`. */
export async function askRadio(settings: RadioSettings, warn: Warn): Promise<Required<Readback>> {
  if (isTuningAssumed) {
    const [rx, tx] = [settings.rx, settings.tx].map(
      (asked) => asked && { ...asked, gainDb: asked.gainDb ?? 0 },
    );
    return { hardware: 'radio', rx, tx } as Required<Readback>;
  }
  const readback = await probeRadio(settings).catch((error: unknown) => {
    throw new Refusal(causeOf(error), { param: 'device' });
  });
  for (const warning of checkReadback(settings, readback)) warn(warning);
  return readback as Required<Readback>;
}

/**
 * Opens the radio and makes a block's worker on it. `described` is what the blocks downstream were told. The
 * worker's `report` is called however the run ends, since an endless one ends by Ctrl-C.
 */
export async function withRadio<I extends Ports, O extends Ports>(
  settings: RadioSettings,
  described: Readback | undefined,
  makeWorker: (radio: Radio, readback: Required<Readback>) => BlockWorker<I, O> & { report(): void },
): Promise<BlockWorker<I, O>> {
  const radio = await Radio.open(settings);
  try {
    checkReadback(settings, radio.readback);
    const tuningsIn = ({ rx, tx }: Readback): string =>
      [rx, tx]
        .flatMap((tuned) => (tuned ? `${tuned.sampleRateHz} S/s at ${tuned.frequencyHz} Hz` : []))
        .join(' and ');
    if (described && tuningsIn(described) !== tuningsIn(radio.readback)) {
      throw new Error(
        `the radio gave ${tuningsIn(described)}, and for the same settings now ${tuningsIn(radio.readback)}`,
      );
    }
    const worker = makeWorker(radio, radio.readback as Required<Readback>);
    return { ...worker, close: () => radio.close().then(worker.report) };
  } catch (error) {
    await radio.close();
    throw error;
  }
}
