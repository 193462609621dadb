/**
 * Backscatter cross-sections. The convention is the sky wave's, which is also NEC's: σ is relative to the
 * incident wave alone and includes the reflection in the sea, so the path adds no ground gain at the target.
 */
import { dbToPowerRatio } from '../dsp/units.ts';
import { wrap360 } from './geometry.ts';
import { blend, bracket } from './interpolation.ts';

export const LINEAR_POLARISATIONS = ['vertical', 'horizontal'] as const;
export type LinearPolarisation = (typeof LINEAR_POLARISATIONS)[number];

/** Co-polar power for each linear polarisation, such as σ in m², or σ₀. */
export type Backscatter = Readonly<Record<LinearPolarisation, number>>;

export interface Look {
  readonly frequencyHz: number;
  /** 90° at grazing incidence. */
  readonly zenithDeg: number;
  /** Where the radar is seen from the ship, clockwise from the bow: 90° is the starboard beam. */
  readonly aspectDeg: number;
}

/** Ascending axes. Aspects that all lie on one side, within [0, 180] or [180, 360], serve both sides. */
export interface CrossSectionGrid {
  readonly frequenciesHz: readonly number[];
  readonly zenithsDeg: readonly number[];
  readonly aspectsDeg: readonly number[];
  /** By frequency, then zenith angle, then aspect, which varies fastest. */
  readonly dbsm: readonly number[];
}

/** A polarisation that is left out scatters nothing. */
export type CrossSectionTable = Readonly<Partial<Record<LinearPolarisation, CrossSectionGrid>>>;

/** The aspect from 0° to 360°, for a ray that travels along `rayAzimuthDeg` when it meets the ship. */
export function aspectDeg(rayAzimuthDeg: number, headingDeg: number): number {
  return wrap360(rayAzimuthDeg - headingDeg + 180);
}

/** The aspects once round the ship and a step further at each end, each with its column in the grid. */
function aspectsAllRound(aspectsDeg: readonly number[]): { deg: number; column: number }[] {
  const isOneSided =
    aspectsDeg.every((deg) => deg <= 180) || aspectsDeg.every((deg) => deg >= 180 || deg === 0);
  const given = aspectsDeg.map((deg, column) => ({ deg, column }));
  const mirrored = isOneSided ? given.map(({ deg, column }) => ({ deg: 360 - deg, column })) : [];
  const round = [...given, ...mirrored].sort((a, b) => a.deg - b.deg);
  const [first, last] = [round[0], round[round.length - 1]];
  return [{ ...last, deg: last.deg - 360 }, ...round, { ...first, deg: first.deg + 360 }];
}

/** Linear in m² between angles, where a null must not pull its neighbours down, and in dB between frequencies. */
function gridLookUp(grid: CrossSectionGrid): (look: Look) => number {
  const round = aspectsAllRound(grid.aspectsDeg);
  const roundDeg = round.map(({ deg }) => deg);
  return (look) => {
    const zenith = bracket(grid.zenithsDeg, look.zenithDeg);
    const aspect = bracket(roundDeg, look.aspectDeg);
    const logArea = blend(bracket(grid.frequenciesHz, look.frequencyHz), (sheet) => {
      const areaM2 = blend(zenith, (row) => {
        const start = (sheet * grid.zenithsDeg.length + row) * grid.aspectsDeg.length;
        return blend(aspect, (node) => dbToPowerRatio(grid.dbsm[start + round[node].column]));
      });
      return Math.log(areaM2);
    });
    return Math.exp(logArea);
  };
}

/** σ in m² for any look. Beyond the table's frequencies and zenith angles the edge value holds. */
export function crossSectionLookUp(table: CrossSectionTable): (look: Look) => Backscatter {
  const [vertical, horizontal] = LINEAR_POLARISATIONS.map((name) => table[name] && gridLookUp(table[name]));
  return (look) => ({ vertical: vertical?.(look) ?? 0, horizontal: horizontal?.(look) ?? 0 });
}
