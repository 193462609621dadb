import { InputError } from '../errors.ts';
import { hertz } from '../quantities.ts';
import type { RadioSettings, Readback } from './protocol.ts';

/** A received I or Q this near to full scale has been clipped: 8 bits reach 127/128. */
export const RECEIVER_CLIPS_AT = 0.99;
/** How far off a radio may be tuned, as a share of its rate, for a digital shift to make up the rest. */
const MOST_MISTUNING = 0.1;
const NOTABLE_GAIN_DB = 1;

/** Radios round and clamp without a word. Refuses what cannot be made up for, and gives warnings of the rest. */
export function checkReadback(settings: RadioSettings, readback: Readback): string[] {
  return (['tx', 'rx'] as const).flatMap((direction) => {
    const [wanted, actual] = [settings[direction], readback[direction]];
    if (!wanted || !actual) return [];
    const part = direction === 'tx' ? 'transmitter' : 'receiver';
    if (!(Math.abs(actual.frequencyHz - wanted.frequencyHz) <= MOST_MISTUNING * actual.sampleRateHz)) {
      throw new InputError(
        `the ${part} cannot reach ${hertz(wanted.frequencyHz)}: it tunes to ${hertz(actual.frequencyHz)}. ` +
          'Ask for a frequency within its range.',
      );
    }
    const isOff = Math.abs(actual.gainDb - (wanted.gainDb ?? actual.gainDb)) > NOTABLE_GAIN_DB;
    return isOff ? `the ${part} has a gain of ${actual.gainDb} dB, not ${wanted.gainDb} dB` : [];
  });
}
