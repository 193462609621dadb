/** The parameters that turn a code into a waveform. */

import type { Code } from '../../dsp/waveform/codes.ts';
import { BITS_PER_SYMBOL, mapCode, packsBits, SCHEMES } from '../../dsp/waveform/constellations.ts';
import { CHIP_SHAPES, DEFAULT_ROLLOFF, modulate, type Shaping } from '../../dsp/waveform/modulate.ts';
import type { Waveform } from '../../dsp/waveform/waveform.ts';
import { milliseconds } from '../../quantities.ts';
import { Refusal, type Warn } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { blaming } from './code-params.ts';

const MOST_PULSE_SAMPLES = 2 ** 22;

export const MODULATION_PARAMS = {
  scheme: param.choice(SCHEMES, {
    description:
      'By default the one that sends the code as it is. qpsk, qam16 and qam64 take a binary code 2, 4 ' +
      'and 6 bits to a chip.',
    optional: true,
  }),
  shaping: param.choice(CHIP_SHAPES, {
    description: 'The shape of each chip. The raised cosines lengthen the pulse by 7 chips.',
    default: 'rectangular',
  }),
  rolloff: param.number({
    description: `The excess bandwidth of the raised cosines; ${DEFAULT_ROLLOFF} by default.`,
    minimum: 0,
    maximum: 1,
    optional: true,
  }),
};

type ModulationParams = ParamValues<typeof MODULATION_PARAMS>;

export function shapingOf({ shaping, rolloff }: ModulationParams): Shaping {
  return { shape: shaping, rolloff };
}

export function waveformOf(code: Code, params: ModulationParams, warn: Warn): Waveform {
  const { scheme, shaping, rolloff } = params;
  const mapped = blaming('scheme', () => mapCode(code, scheme));
  if (scheme && packsBits(code.cycle[0], scheme)) {
    const packing = `${scheme} sends ${BITS_PER_SYMBOL[scheme]} bits in each chip`;
    warn(`${packing}, so the pulse is shorter and has other sidelobes than the binary code`, {
      param: 'scheme',
      suggestion: '`skywave ambiguity` shows them.',
    });
  }
  if (code.cycle[0].kind === 'chirp' && shaping !== 'rectangular') {
    warn('a chirp has no chips to shape, so shaping is not used', { param: 'shaping' });
  } else if (rolloff !== undefined && !shaping.endsWith('raised-cosine')) {
    warn(`${shaping} chips have no roll-off, so rolloff is not used`, { param: 'rolloff' });
  }
  return modulate(mapped, shapingOf(params));
}

/** Refuses a rate at which the pulse would alias, or would not fit in memory. */
export function checkSampling(waveform: Waveform, params: ModulationParams, sampleRateHz: number): void {
  const { bandwidthHz, durationS } = waveform;
  const neededHz = params.shaping === 'rectangular' ? bandwidthHz : 2 * bandwidthHz;
  if (sampleRateHz < neededHz * (1 - 1e-9)) {
    throw new Refusal(`this waveform needs at least ${neededHz} S/s, and has ${sampleRateHz}`, {
      suggestion: 'A waveform needs one sample for each chip or hertz of sweep, and two if it is shaped.',
    });
  }
  if (durationS * sampleRateHz > MOST_PULSE_SAMPLES) {
    const pulse = `a pulse of ${milliseconds(durationS)} at ${sampleRateHz} S/s`;
    throw new Refusal(`${pulse} has more than ${MOST_PULSE_SAMPLES} samples`, {
      suggestion: 'Shorten the pulse or lower the sample rate.',
    });
  }
}
