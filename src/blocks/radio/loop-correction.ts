import { hertz } from '../../quantities.ts';
import { Refusal, type Warn } from '../../runtime/block.ts';
import type { Calibration } from '../../sdr/calibration-file.ts';
import { parseArgs, parseDevice } from '../../sdr/device-name.ts';
import type { Readback } from '../../sdr/protocol.ts';

/** The loop's gain now, if the gains of the radio have changed by as much as it says. */
export function loopGainDb(calibration: Calibration | undefined, { rx, tx }: Required<Readback>): number {
  if (!calibration) return 0;
  const { gainDb, txGainDb = tx.gainDb, rxGainDb = rx.gainDb } = calibration;
  return gainDb + (tx.gainDb - txGainDb) + (rx.gainDb - rxGainDb);
}

/** The device comes from a flowgraph, and must stay text when the command is pasted. */
function forShell(text: string): string {
  return /^[\w=,.:/-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

export function checkCalibration(
  calibration: Calibration | undefined,
  device: string,
  { tx }: Required<Readback>,
  warn: Warn,
): void {
  const command = `skywave calibrate --device ${forShell(device)} --sample-rate-hz ${tx.sampleRateHz} --frequency-hz ${tx.frequencyHz} --allow-tx`;
  const advice = { param: 'calibration', suggestion: `Run: ${command}` };
  if (!calibration) {
    const { backend, args } = parseDevice(device);
    if (backend === 'sim' && !Number(parseArgs(args).delay)) return;
    warn('there is no calibration, so the radio’s own delay adds to every range', advice);
    return;
  }
  const { sampleRateHz, frequencyHz = tx.frequencyHz, device: measured = device } = calibration;
  if (Math.abs(sampleRateHz / tx.sampleRateHz - 1) > 1e-6) {
    throw new Refusal(
      `the calibration is for ${sampleRateHz} S/s, and the radio runs at ${tx.sampleRateHz} S/s, with another delay`,
      advice,
    );
  }
  if (measured !== device) warn(`the calibration is for the device "${measured}"`, advice);
  if (Math.abs(frequencyHz - tx.frequencyHz) > sampleRateHz) {
    warn(`the calibration is for ${hertz(frequencyHz)}, so the gain may differ`, advice);
  }
}
