/** The CCIR and URSI maps of foF2 and M(3000)F2 (Jones and Gallet 1962; ITU-R P.1239). */
import { cosDeg, type GeoPoint, sinDeg } from '../geometry.ts';

export interface MapShape {
  readonly timeTerms: number;
  /** The highest power of sin(modip) for each harmonic of longitude. */
  readonly powers: readonly number[];
}

export const FOF2_MAP: MapShape = { timeTerms: 13, powers: [11, 11, 8, 4, 1, 0, 0, 0, 0] };
export const M3000_MAP: MapShape = { timeTerms: 9, powers: [6, 7, 5, 2, 1, 0, 0] };

const placeTermCount = ({ powers }: MapShape): number =>
  powers.reduce((count, power, harmonic) => count + (power + 1) * (harmonic === 0 ? 1 : 2), 0);

/** A month's coefficients run over time terms, then place terms, then the activity levels 0 and 100. */
export const coefficientCount = (shape: MapShape): number => 2 * shape.timeTerms * placeTermCount(shape);

export interface MapMonth {
  readonly coefficients: Float64Array;
  readonly activityIndex: number;
  readonly weight: number;
}

export type WorldMap = (point: GeoPoint, modipDeg: number) => number;

/** Time, activity and months are linear, so they fold into one coefficient for each place term. */
function placeCoefficients(shape: MapShape, months: readonly MapMonth[], hourUt: number): Float64Array {
  const angleDeg = 15 * hourUt - 180;
  const timeFactors = Array.from({ length: shape.timeTerms }, (_, j) =>
    j % 2 === 1 ? sinDeg(((j + 1) / 2) * angleDeg) : cosDeg((j / 2) * angleDeg),
  );
  const folded = new Float64Array(placeTermCount(shape));
  const levelSize = coefficientCount(shape) / 2;
  for (const { coefficients, activityIndex, weight } of months) {
    for (let i = 0; i < levelSize; i++) {
      const value = coefficients[i] + (activityIndex / 100) * (coefficients[levelSize + i] - coefficients[i]);
      folded[Math.floor(i / shape.timeTerms)] += weight * value * timeFactors[i % shape.timeTerms];
    }
  }
  return folded;
}

export function worldMap(shape: MapShape, months: readonly MapMonth[], hourUt: number): WorldMap {
  const coefficients = placeCoefficients(shape, months, hourUt);
  return ({ latDeg, lonDeg }, modipDeg) => {
    const sinModip = sinDeg(modipDeg);
    let term = 0;
    let sum = 0;
    shape.powers.forEach((highest, harmonic) => {
      const [cosine, sine] = [cosDeg(harmonic * lonDeg), sinDeg(harmonic * lonDeg)];
      let factor = cosDeg(latDeg) ** harmonic;
      for (let power = 0; power <= highest; power++, factor *= sinModip) {
        sum += factor * cosine * coefficients[term++];
        if (harmonic > 0) sum += factor * sine * coefficients[term++];
      }
    });
    return sum;
  };
}
