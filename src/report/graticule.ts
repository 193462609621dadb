import { range } from 'd3-array';
import { type GeoProjection, geoGraticule, geoPath } from 'd3-geo';
import { degreesToRadians } from '../dsp/units.ts';
import type { Tick } from './scales.ts';
import type { Point } from './series.ts';

const STEPS_DEG = [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30];

function degreesText(degrees: number, [negative, positive]: string): string {
  const size = Number(Math.abs(degrees).toFixed(1));
  return `${size}°${size % 180 === 0 ? '' : degrees < 0 ? negative : positive}`;
}

/** Where a coordinate passes a multiple of `stepDeg`, given its value at each pixel along an edge. */
function crossings(degrees: readonly number[], stepDeg: number, hemispheres: string): Tick[] {
  return degrees.flatMap((here, position) => {
    const before = degrees[position - 1];
    const [from, to] = [Math.floor(before / stepDeg), Math.floor(here / stepDeg)];
    if (!(Math.abs(to - from) > 0)) return [];
    const crossed = Math.abs(here - before) > 180 ? 180 : Math.max(from, to) * stepDeg;
    return [{ position, text: degreesText(crossed, hemispheres) }];
  });
}

/** Meridians and parallels, with ticks where they meet the bottom and the left edge. */
export function graticuleOf(
  projection: GeoProjection,
  width: number,
  height: number,
): { path: string; longitudes: Tick[]; latitudes: Tick[] } {
  const placeAt = (pixel: Point): Point => projection.invert?.(pixel) ?? [Number.NaN, Number.NaN];
  const [, centreLatDeg] = placeAt([width / 2, height / 2]);
  const heightDeg = ((height / projection.scale()) * 180) / Math.PI;
  const stepFor = (spanDeg: number): number => STEPS_DEG.find((step) => spanDeg / step < 8) ?? 30;
  const latStepDeg = stepFor(heightDeg);
  const lonStepDeg = stepFor(heightDeg / Math.cos(degreesToRadians(centreLatDeg)));
  const lines = geoGraticule()
    .extent([
      [-180, Math.max(-90, centreLatDeg - 2 * heightDeg)],
      [180, Math.min(90, centreLatDeg + 2 * heightDeg)],
    ])
    .step([lonStepDeg, latStepDeg])
    .precision(Math.min(2.5, lonStepDeg));
  const bottom = range(width).map((left) => placeAt([left, height])[0]);
  const side = range(height).map((top) => placeAt([0, top])[1]);
  return {
    path: geoPath(projection).digits(1)(lines()) ?? '',
    longitudes: crossings(bottom, lonStepDeg, 'WE'),
    latitudes: crossings(side, latStepDeg, 'SN'),
  };
}
