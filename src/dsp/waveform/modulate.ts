/** Turns codewords into pulses at any sample rate. */
import { sinc } from '../filter-design.ts';
import type { Code, Codeword } from './codes.ts';
import { samplesIn, type Waveform } from './waveform.ts';

export const CHIP_SHAPES = ['rectangular', 'half-sine', 'raised-cosine', 'root-raised-cosine'] as const;
export const DEFAULT_ROLLOFF = 0.35;

export interface Shaping {
  readonly shape: (typeof CHIP_SHAPES)[number];
  /** The excess bandwidth of the two raised cosines, from 0 to 1. */
  readonly rolloff?: number;
}

const RAISED_COSINE_SPAN_CHIPS = 8;

/** `t` is in chips from the centre. */
function raisedCosine(t: number, rolloff: number): number {
  // The form as two sincs has no 0/0 at t = ±1/(2 rolloff).
  return (Math.PI / 4) * sinc(t) * (sinc(rolloff * t + 0.5) + sinc(rolloff * t - 0.5));
}

function rootRaisedCosine(t: number, rolloff: number): number {
  const edge = (sign: number): number => sinc(rolloff * t + sign / 4) * Math.cos(Math.PI * (t + sign / 4));
  return (1 - rolloff) * sinc((1 - rolloff) * t) + rolloff * (edge(1) + edge(-1));
}

const CHIP_PULSES = {
  'half-sine': (t: number): number => Math.cos(Math.PI * t),
  'raised-cosine': raisedCosine,
  'root-raised-cosine': rootRaisedCosine,
};

function spanChips({ shape }: Shaping): number {
  return shape.endsWith('raised-cosine') ? RAISED_COSINE_SPAN_CHIPS : 1;
}

function durationOf(codeword: Codeword, bandwidthHz: number, shaping: Shaping): number {
  if (codeword.kind === 'chirp') return codeword.durationS;
  return (codeword.chips.length / 2 - 1 + spanChips(shaping)) / bandwidthHz;
}

/** Phase ±π (B/T) t² for |t| ≤ T/2, taken in the middle of each sample so that the sweep is centred on 0 Hz. */
function fillChirp(pulse: Float64Array, sweepHz: number, durationS: number, sampleRateHz: number): void {
  for (let n = 0; n < pulse.length / 2; n++) {
    const phase = ((Math.PI * sweepHz) / durationS) * ((n + 0.5) / sampleRateHz - durationS / 2) ** 2;
    pulse[2 * n] = Math.cos(phase);
    pulse[2 * n + 1] = Math.sin(phase);
  }
}

function fillChips(pulse: Float64Array, chips: Float64Array, samplesPerChip: number, shaping: Shaping): void {
  const { shape, rolloff = DEFAULT_ROLLOFF } = shaping;
  const span = spanChips(shaping);
  for (let chip = 0; chip < chips.length / 2; chip++) {
    const [start, end] = [chip * samplesPerChip, (chip + span) * samplesPerChip];
    const first = shape === 'rectangular' ? Math.floor(start) : samplesIn(start, 1);
    for (let n = first; n < Math.min(samplesIn(end, 1), pulse.length / 2); n++) {
      const weight =
        shape === 'rectangular'
          ? Math.min(n + 1, end) - Math.max(n, start)
          : CHIP_PULSES[shape]((n - start) / samplesPerChip - span / 2, rolloff);
      pulse[2 * n] += weight * chips[2 * chip];
      pulse[2 * n + 1] += weight * chips[2 * chip + 1];
    }
  }
}

/** The root mean square that shaping leaves to chips of unit power, to be divided out. */
function shapingLevel({ shape, rolloff = DEFAULT_ROLLOFF }: Shaping): number {
  if (shape === 'half-sine') return Math.SQRT1_2;
  return shape === 'raised-cosine' ? Math.sqrt(1 - rolloff / 4) : 1;
}

/** One pulse, interleaved complex, with 1 W in each chip. A chirp is not shaped. */
export function renderCodeword(
  codeword: Codeword,
  bandwidthHz: number,
  shaping: Shaping,
  sampleRateHz: number,
): Float64Array {
  const pulse = new Float64Array(2 * samplesIn(durationOf(codeword, bandwidthHz, shaping), sampleRateHz));
  if (codeword.kind === 'chirp') {
    fillChirp(pulse, codeword.direction * bandwidthHz, codeword.durationS, sampleRateHz);
  } else {
    const chips = codeword.chips.map((value) => value / shapingLevel(shaping));
    fillChips(pulse, chips, sampleRateHz / bandwidthHz, shaping);
  }
  return pulse;
}

export function modulate(code: Code, shaping: Shaping = { shape: 'rectangular' }): Waveform {
  const { name, bandwidthHz, cycle } = code;
  return {
    name,
    bandwidthHz,
    durationS: durationOf(cycle[0], bandwidthHz, shaping),
    isAveraged: cycle[0].kind === 'chips' && shaping.shape === 'rectangular',
    sampleOffset: cycle[0].kind === 'chirp' || shaping.shape === 'rectangular' ? 0.5 : 0,
    render: (sampleRateHz) => cycle.map((word) => renderCodeword(word, bandwidthHz, shaping, sampleRateHz)),
  };
}
