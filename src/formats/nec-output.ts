/** Backscatter from the listing of NEC-2 or nec2c, for a model whose bow points along +x. */

import { powerRatioToDb } from '../dsp/units.ts';
import { InputError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import type { CrossSectionTable, LinearPolarisation } from '../physics/cross-section.ts';
import { type CrossSectionSample, tableOfSamples } from './cross-section-grid.ts';
import { linesOf } from './lines.ts';

interface PlaneWave {
  readonly thetaDeg: number;
  readonly phiDeg: number;
  readonly polarisation: LinearPolarisation;
}

const NUMBER = String.raw`\s*(-?[\d.]+(?:E[-+]?\d+)?)`;
const FREQUENCY = new RegExp(String.raw`^\s*FREQUENCY\s*[:=]${NUMBER}\s*MHZ`, 'i');
const PLANE_WAVE = new RegExp(`PLANE WAVE.*THETA[:=]${NUMBER}.*PHI[:=]${NUMBER}.*[ ,]ETA[:=]${NUMBER}`, 'i');
/** θ, φ, then two gains. Fixed-width fields can touch. */
const PATTERN_ROW = new RegExp(`^${String.raw`\s*(-?\d*\.\d\d)`.repeat(4)}`);
/** NEC's own speed of light, in m × MHz. */
const NEC_WAVELENGTH_AT_ONE_MHZ_M = 299.8;

const DECK_HINT =
  'Give each frequency its own FR card, then for each direction an EX 1 card and an RP card with the same angles.';

export const isNecOutput = (text: string): boolean =>
  /NUMERICAL ELECTROMAGNETICS CODE|RADIATION PATTERNS/.test(text);

function planeWaveOf(line: string, place: string): PlaneWave | undefined {
  const [thetaDeg, phiDeg, etaDeg] = PLANE_WAVE.exec(line)?.slice(1).map(Number) ?? [];
  if (etaDeg === undefined) return undefined;
  if (etaDeg % 90 !== 0 || /TYPE\s*-\s*(RIGHT|LEFT)/.test(line)) {
    throw new InputError(`${place}: the wave must be linear, with ETA 0 (vertical) or 90 (horizontal).`);
  }
  return { thetaDeg, phiDeg, polarisation: etaDeg % 180 === 0 ? 'vertical' : 'horizontal' };
}

/** The pattern rows that look back along the incident wave. The others are bistatic, and are passed over. */
export function necBackscatter(text: string, source: string): CrossSectionSample[] {
  const samples: CrossSectionSample[] = [];
  let frequencyMhz = Number.NaN;
  let wave: PlaneWave | undefined;
  let isInPattern = false;
  linesOf(text, source, LIMITS.listingLineCharacters).forEach((content, index) => {
    const line = index + 1;
    frequencyMhz = Number(FREQUENCY.exec(content)?.[1] ?? frequencyMhz);
    if (/EXCITATION|ANTENNA INPUT PARAMETERS/.test(content)) [wave, isInPattern] = [undefined, false];
    wave = planeWaveOf(content, `${source}:${line}`) ?? wave;
    isInPattern ||= content.includes('RADIATION PATTERNS');
    if (!wave || !isInPattern || Number.isNaN(frequencyMhz)) return;
    if (/MAJOR\s+MINOR/.test(content)) {
      throw new InputError(
        `${source}:${line}: the pattern is by major and minor axis. Set XNDA to 1000 on the RP card.`,
      );
    }
    const [thetaDeg, phiDeg, verticalDb, horizontalDb] =
      PATTERN_ROW.exec(content)?.slice(1).map(Number) ?? [];
    if (thetaDeg !== wave.thetaDeg || (phiDeg - wave.phiDeg) % 360 !== 0) return;
    // Under a plane wave the "gains" are σ/λ². NEC's φ turns to port, and the aspect to starboard.
    const wavelengthM = NEC_WAVELENGTH_AT_ONE_MHZ_M / frequencyMhz;
    const { polarisation } = wave;
    const dbsm = (polarisation === 'vertical' ? verticalDb : horizontalDb) + powerRatioToDb(wavelengthM ** 2);
    samples.push({
      frequencyHz: frequencyMhz * 1e6,
      zenithDeg: thetaDeg,
      aspectDeg: -phiDeg,
      polarisation,
      dbsm,
      line,
    });
  });
  return samples;
}

export function parseNecOutput(text: string, source: string): CrossSectionTable {
  const samples = necBackscatter(text, source);
  if (samples.length === 0) {
    throw new InputError(`${source}: it holds no backscatter of a plane wave. ${DECK_HINT}`);
  }
  return tableOfSamples(samples, source, DECK_HINT);
}
