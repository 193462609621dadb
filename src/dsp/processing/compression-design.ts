/** The references of a pulse compressor, and what they do to noise and to a point target along range. */
import { complexFromReal, conjugate, phasors, powers, product } from '../complex.ts';
import { fft64, inverseFft64, nextPowerOfTwo } from '../fft/fft64.ts';
import { type WindowSpec, windowWeights } from '../windows.ts';
import { asCorrelation, coverResponse, noiseSpectrum } from './lags.ts';

/** One reference for each pulse of a cycle. Each starts `lead` samples before its pulse. */
export interface Compressor {
  readonly pulses: readonly Float64Array[];
  readonly references: readonly Float64Array[];
  readonly lead: number;
}

/** An inverse filter reaches so many pulse lengths to each side. */
const INVERSE_REACH_PULSES = 1.5;
/** Keeps an inverse filter from amplifying noise without limit where the code has no energy. */
const INVERSE_FLOOR = 1e-4;
const INTERPOLATION_RINGING_CELLS = 64;

function sumOf(arrays: readonly Float64Array[]): Float64Array {
  return arrays.reduce((total, array) => total.map((value, i) => value + array[i]));
}

/** Scaled so that an echo of amplitude A peaks at A. */
function withUnitGain(pulses: readonly Float64Array[], references: Float64Array[], lead: number): Compressor {
  const overlaps = sumOf(
    pulses.map((pulse, i) => product(pulse, conjugate(references[i].subarray(2 * lead)))),
  );
  const gain = overlaps.reduce((total, value, i) => (i % 2 === 0 ? total + value : total), 0);
  return { pulses, lead, references: references.map((reference) => reference.map((value) => value / gain)) };
}

/** The matched filter, tapered. A chirp's time is its frequency, so this weights its spectrum. */
export function taperedCompressor(pulses: readonly Float64Array[], taper: WindowSpec): Compressor {
  const weights = windowWeights(taper, pulses[0].length / 2);
  return withUnitGain(
    pulses,
    pulses.map((pulse) => pulse.map((value, i) => value * weights[i >> 1])),
    0,
  );
}

/** The matched filter, then the inverse of its response at whole chips (Key, Fowle and Haggarty, 1959). */
export function inverseCompressor(pulses: readonly Float64Array[], samplesPerChip: number): Compressor {
  const length = pulses[0].length / 2;
  const chips = Math.ceil(length / samplesPerChip);
  const reach = Math.ceil(INVERSE_REACH_PULSES * chips);
  const size = nextPowerOfTwo(2 * length);
  const response = inverseFft64(complexFromReal(sumOf(pulses.map((pulse) => powers(fft64(pulse, size))))));
  const atChips = Float64Array.from(
    { length: 2 * chips },
    (_, i) => response[(i - (i % 2)) * samplesPerChip + (i % 2)] / response[0],
  );
  const spectrum = noiseSpectrum(atChips, nextPowerOfTwo(16 * chips));
  const inverse = inverseFft64(complexFromReal(spectrum.map((power) => 1 / (power + INVERSE_FLOOR))));

  const lead = reach * samplesPerChip;
  const wide = nextPowerOfTwo(length + 2 * lead);
  const comb = new Float64Array(2 * wide);
  for (let chip = -reach; chip <= reach; chip++) {
    const from = 2 * ((chip + spectrum.length) % spectrum.length);
    comb.set(inverse.subarray(from, from + 2), 2 * (lead + chip * samplesPerChip));
  }
  const combSpectrum = fft64(comb, wide);
  const references = pulses.map((pulse) =>
    inverseFft64(product(fft64(pulse, wide), combSpectrum)).slice(0, 2 * (length + 2 * lead)),
  );
  return withUnitGain(pulses, references, lead);
}

export interface RangeResponse {
  readonly correlation?: Float64Array;
  readonly spread: Float64Array;
  readonly spreadPerHz: Float64Array;
}

export interface Reception {
  readonly sampleRateHz: number;
  readonly periodS: number;
  /** Of the noise at the input. The filters that coloured it are taken to have shaped the echo too. */
  readonly correlation?: Float64Array;
}

export function rangeResponse({ pulses, references }: Compressor, reception: Reception): RangeResponse {
  const { sampleRateHz, periodS, correlation } = reception;
  const reach = references[0].length / 2 + (correlation?.length ?? 0) / 2;
  const size = nextPowerOfTwo(2 * (reach + INTERPOLATION_RINGING_CELLS));
  const noise = noiseSpectrum(correlation, size);
  const spectra = references.map((reference) => conjugate(fft64(reference, size)));
  const passed = sumOf(spectra.map(powers)).map((power, bin) => power * noise[bin]);
  const delays = [0, 0.25, 0.5].map((delay) =>
    phasors(size, (bin) => (-2 * Math.PI * delay * (2 * bin < size ? bin : bin - size)) / size),
  );

  const spreadAt = (dopplerHz: number): Float64Array => {
    const echoes = pulses.map((pulse, i) => {
      const shift = phasors(
        pulse.length / 2,
        (n) => 2 * Math.PI * dopplerHz * (i * periodS + n / sampleRateHz),
      );
      return product(fft64(product(pulse, shift), size), spectra[i]);
    });
    const received = sumOf(echoes).map((value, i) => value * Math.sqrt(noise[i >> 1]));
    const envelope = new Float64Array(reach + INTERPOLATION_RINGING_CELLS);
    for (const delay of delays) {
      coverResponse(envelope, powers(inverseFft64(product(received, delay))).map(Math.sqrt));
    }
    return envelope;
  };

  const spread = spreadAt(0);
  const spreadPerHz = new Float64Array(spread.length);
  const edgeHz = 0.5 / (periodS * pulses.length);
  for (const dopplerHz of [-edgeHz, edgeHz, edgeHz / 4]) {
    for (const [lag, level] of spreadAt(dopplerHz).entries()) {
      spreadPerHz[lag] = Math.max(spreadPerHz[lag], (level - spread[lag]) / Math.abs(dopplerHz));
    }
  }
  return {
    correlation: asCorrelation(inverseFft64(complexFromReal(passed)).subarray(0, 2 * reach)),
    spread,
    spreadPerHz,
  };
}

/** The highest sidelobe of an echo that falls on a sample, as an amplitude relative to its peak. */
export function peakSidelobe({ pulses, references, lead }: Compressor): number {
  const size = nextPowerOfTwo(references[0].length);
  const spectra = pulses.map((pulse, i) =>
    product(fft64(pulse, size), conjugate(fft64(references[i], size))),
  );
  const response = powers(inverseFft64(sumOf(spectra))).map(Math.sqrt);
  const levels = Array.from({ length: size / 2 }, (_, lag) => response[(size - lead + lag) % size]);
  const firstNull = levels.findIndex((level, lag) => level <= levels[lag + 1]);
  return levels.slice(firstNull).reduce((a, b) => Math.max(a, b)) / levels[0];
}
