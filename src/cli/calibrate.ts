import type { Command } from 'commander';
import { roundTripToRangeKm } from '../dsp/units.ts';
import { causeOf } from '../errors.ts';
import { prepareToWrite } from '../formats/atomic-write.ts';
import { hertz, milliseconds, significant, withPrefix } from '../quantities.ts';
import { CALIBRATION_VERSION, type Calibration, writeCalibration } from '../sdr/calibration-file.ts';
import { parseDevice } from '../sdr/device-name.ts';
import { measureLoop } from '../sdr/loop-measurement.ts';
import type { RadioSettings, Readback } from '../sdr/protocol.ts';
import { DEFAULT_BUFFER_S, DEFAULT_TIMEOUT_S, Radio, requirePermission } from '../sdr/radio.ts';
import { checkReadback, RECEIVER_CLIPS_AT } from '../sdr/readback.ts';
import { integerParser, parseNumber, parsePositive } from './options.ts';

interface Options {
  readonly device: string;
  readonly sampleRateHz: number;
  readonly frequencyHz: number;
  readonly txGainDb?: number;
  readonly rxGainDb?: number;
  readonly txAntenna?: string;
  readonly rxAntenna?: string;
  readonly txChannel: number;
  readonly rxChannel: number;
  readonly bandwidthHz?: number;
  readonly clockSource?: string;
  readonly timeoutS: number;
  readonly out: string;
  readonly allowTx?: boolean;
  readonly json?: boolean;
}

const MOST_CHANNEL = 255;

export function register(command: Command): void {
  command
    .requiredOption('--device <text>', 'the radio, as "skywave devices" lists it')
    .option('--sample-rate-hz <n>', 'the rate that the flowgraph will ask of it', parsePositive, 200_000)
    .option('--frequency-hz <n>', 'the frequency', parsePositive, 6e6);
  for (const [side, part] of Object.entries({ tx: 'transmitter', rx: 'receiver' })) {
    command
      .option(`--${side}-gain-db <n>`, `the ${part}’s gain (default: the driver’s)`, parseNumber)
      .option(`--${side}-antenna <name>`, `the ${part}’s port (default: the driver’s)`)
      .option(`--${side}-channel <n>`, `the ${part}’s channel`, integerParser(0, MOST_CHANNEL), 0);
  }
  command
    .option('--bandwidth-hz <n>', 'the width of the analogue filters (default: the driver’s)', parsePositive)
    .option('--clock-source <name>', 'the frequency reference, such as external')
    .option('--timeout-s <n>', 'how long the driver may stay silent', parsePositive, DEFAULT_TIMEOUT_S)
    .option('--out <file>', 'where the calibration goes', 'calibration.json')
    .option('--allow-tx', 'let the radio transmit: four bursts of noise, half as wide as the sample rate')
    .option('--json', 'print the calibration as JSON')
    .action(calibrate);
}

function settingsOf(options: Options): RadioSettings {
  const { sampleRateHz, frequencyHz, bandwidthHz, clockSource, timeoutS } = options;
  const [tx, rx] = (['tx', 'rx'] as const).map((side) => ({
    ...{ sampleRateHz, frequencyHz, bandwidthHz },
    gainDb: options[`${side}GainDb`],
    antenna: options[`${side}Antenna`],
    channel: options[`${side}Channel`],
  }));
  return { ...parseDevice(options.device), tx, rx, clockSource, timeoutS, bufferS: DEFAULT_BUFFER_S };
}

async function measure(settings: RadioSettings, { device, allowTx = false }: Options): Promise<Calibration> {
  const radio = await Radio.open(settings);
  try {
    for (const warning of checkReadback(settings, radio.readback)) console.error(`warning: ${warning}`);
    const { tx, rx } = radio.readback as Required<Readback>;
    radio.start(allowTx);
    const { delaySamples, gainDb, peak } = await measureLoop(radio, tx, rx);
    if (peak >= RECEIVER_CLIPS_AT) {
      console.error('warning: the receiver clips, so the gain is too low a figure. Add attenuation.');
    }
    return {
      version: CALIBRATION_VERSION,
      delayS: Number(delaySamples.toFixed(2)) / rx.sampleRateHz,
      gainDb: Number(gainDb.toFixed(2)),
      ...{ device, sampleRateHz: rx.sampleRateHz, frequencyHz: tx.frequencyHz },
      ...{ txGainDb: tx.gainDb, rxGainDb: rx.gainDb, measuredUtc: new Date(radio.startUtcMs).toISOString() },
    };
  } finally {
    await radio.close();
  }
}

function summarize({ delayS, gainDb, sampleRateHz, frequencyHz = 0 }: Calibration): string {
  const rangeKm = significant(roundTripToRangeKm(delayS), 4);
  return [
    `At ${withPrefix(sampleRateHz, 'S/s')} and ${hertz(frequencyHz)}:`,
    `Loop delay  ${(delayS * sampleRateHz).toFixed(2)} samples, ${milliseconds(delayS)}, or ${rangeKm} km of range`,
    `Loop gain   ${gainDb.toFixed(2)} dB`,
  ].join('\n');
}

async function calibrate(options: Options): Promise<void> {
  const settings = settingsOf(options);
  requirePermission(options.allowTx);
  prepareToWrite(options.out);
  const calibration = await measure(settings, options).catch((error: Error) => {
    error.message = `cannot calibrate ${options.device}: ${causeOf(error)}`;
    throw error;
  });
  console.log(options.json ? JSON.stringify(calibration, null, 2) : summarize(calibration));
  writeCalibration(options.out, calibration);
  console.error(
    `Calibration: ${options.out}. Give it to an sdr-transceiver, as in --set calibration=${options.out}`,
  );
}
