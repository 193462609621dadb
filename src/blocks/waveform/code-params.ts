/** The parameters that choose a code, shared by the transmitter and by a recording's description. */

import { degreesToRadians } from '../../dsp/units.ts';
import {
  type Code,
  type Codeword,
  chirpDirection,
  codewordOfLevels,
  codewordOfPhases,
  cycleOfName,
  MOST_CHIPS,
} from '../../dsp/waveform/codes.ts';
import { InputError } from '../../errors.ts';
import { readChipsFile } from '../../formats/chips-file.ts';
import { milliseconds, significant } from '../../quantities.ts';
import { Refusal, type Warn } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';

const MOST_TIME_BANDWIDTH = 2 ** 20;
const OWN_CHIPS = { optional: true, minItems: 1, maxItems: MOST_CHIPS } as const;

export const CODE_PARAMS = {
  code: param.text({
    description:
      'A name that ends in the number of chips: barker13, golay16, frank16, p1-16, p2-16, p3-20, p4-20, ' +
      'mseq31. Or chirp, chirp-down, or chips spelt out as "+++--+-".',
    optional: true,
  }),
  bandwidthHz: param.number({
    description: 'The chip rate of a code, or the sweep of a chirp.',
    unit: 'Hz',
    exclusiveMinimum: 0,
  }),
  pulseS: param.number({
    description: 'The length of a chirp.',
    unit: 's',
    exclusiveMinimum: 0,
    optional: true,
  }),
  chips: param.list(param.number({ description: 'A bit or a level.' }), {
    description: 'Your own code, in place of `code`: bits, or levels such as 1 and -1.',
    ...OWN_CHIPS,
  }),
  phasesDeg: param.list(param.number({ description: 'The phase of a chip.', unit: 'deg' }), {
    description: 'Your own polyphase code, in place of `code`.',
    ...OWN_CHIPS,
  }),
  file: param.path({
    description:
      'Your own code, in place of `code`: a list of bits or levels, or a table headed level, phase_deg, ' +
      'or re and im.',
    optional: true,
  }),
};

type CodeParams = ParamValues<typeof CODE_PARAMS>;

const SOURCES = ['code', 'chips', 'phasesDeg', 'file'] as const;

/** Ties any complaint about the user's input to a parameter. */
export function blaming<Result>(name: string, attempt: () => Result): Result {
  try {
    return attempt();
  } catch (error) {
    throw error instanceof InputError ? new Refusal(error.message, { param: name }) : error;
  }
}

function chirpOf(direction: 1 | -1, { bandwidthHz, pulseS }: CodeParams): Codeword {
  if (pulseS === undefined) {
    throw new Refusal('a chirp needs a pulse length', {
      param: 'code',
      suggestion: 'Give pulseS, such as 0.002 for 2 ms.',
    });
  }
  const product = bandwidthHz * pulseS;
  if (product < 1 || product > MOST_TIME_BANDWIDTH) {
    throw new Refusal(
      `the time-bandwidth product is ${significant(product, 3)}, outside 1 to ${MOST_TIME_BANDWIDTH}`,
      { param: 'pulseS', suggestion: 'pulseS is in seconds, and bandwidthHz in hertz.' },
    );
  }
  return { kind: 'chirp', direction, durationS: pulseS };
}

function cycleOf(params: CodeParams): Codeword[] {
  const { code = '', chips, phasesDeg, file } = params;
  if (chips) return [codewordOfLevels(chips)];
  if (phasesDeg) return [codewordOfPhases(phasesDeg.map((phaseDeg) => degreesToRadians(phaseDeg)))];
  if (file !== undefined) return [readChipsFile(file)];
  const direction = chirpDirection(code);
  return direction ? [chirpOf(direction, params)] : cycleOfName(code);
}

export function codeOf(params: CodeParams, warn: Warn): Code {
  const [source, rival] = SOURCES.filter((name) => params[name] !== undefined);
  if (!source || rival) {
    throw new Refusal(source ? `${source} and ${rival} each give a code` : 'no code is given', {
      param: rival,
      suggestion: 'Give one of code (such as "barker13"), chips, phasesDeg and file.',
    });
  }
  const cycle = blaming(source, () => cycleOf(params));
  const { code: name = 'own code', bandwidthHz, pulseS } = params;
  if (cycle[0].kind === 'chips' && pulseS !== undefined) {
    const count = cycle[0].chips.length / 2;
    if (Math.abs(pulseS * bandwidthHz - count) > 1e-6) {
      const lasts = `${count} chips last ${milliseconds(count / bandwidthHz)}`;
      warn(`pulseS is for chirps, and is not used: at this chip rate ${lasts}`, { param: 'pulseS' });
    }
  }
  return { name, bandwidthHz, cycle };
}
