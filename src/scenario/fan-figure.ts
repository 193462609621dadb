import { max, range } from 'd3-array';
import { destinationPoint, type GeoPoint } from '../physics/geometry.ts';
import type { Ionosphere } from '../physics/ionosphere/ionosphere.ts';
import { hopsName, type Mode, modeName } from '../physics/rays/modes.ts';
import type { Ray, RayProgress } from '../physics/rays/ray.ts';
import type { Figure } from '../runtime/figures.ts';

const COLUMNS = 240;
const ROWS = 160;

const kindOf = (ray: Ray | Mode): string => {
  if ('branch' in ray) return modeName(ray);
  return ray.outcome === 'ground' ? hopsName(ray) : ray.outcome;
};

/** The rays over a cut through the ionosphere, wide and tall enough for those that land. */
export function fanFigure(
  { ionosphere, point }: { ionosphere: Ionosphere; point: GeoPoint },
  azimuthDeg: number,
  rays: readonly Ray[],
): Figure {
  const landings = rays.flatMap((ray) => ray.landings);
  const farthestKm =
    max<RayProgress, number>(landings.length > 0 ? landings : rays, (end) => end.groundRangeKm) ?? 1000;
  const highestKm = max(landings, (landing) => landing.apexKm) ?? 400;
  const [rangeStepKm, heightStepKm] = [
    Math.max(100, 1.05 * farthestKm) / COLUMNS,
    Math.max(300, 1.5 * highestKm) / ROWS,
  ];
  const profiles = range(COLUMNS).map((i) =>
    ionosphere.profileAt(destinationPoint(point, azimuthDeg, (i + 0.5) * rangeStepKm)),
  );
  return {
    kind: 'heatmap',
    title: 'Rays',
    caption: `Over the ionosphere along azimuth ${Number(azimuthDeg.toFixed(1))}°. The ground is drawn flat, so straight rays look curved.`,
    x: { label: 'Ground range (km)', start: rangeStepKm / 2, step: rangeStepKm, count: COLUMNS },
    y: { label: 'Height (km)', start: heightStepKm / 2, step: heightStepKm, count: ROWS },
    values: range(ROWS).flatMap((row) => profiles.map((profile) => profile((row + 0.5) * heightStepKm))),
    color: { label: 'Plasma frequency (MHz)' },
    series: rays.map((ray) => ({
      name: kindOf(ray),
      x: ray.path.map(({ groundRangeKm }) => groundRangeKm),
      y: ray.path.map(({ heightKm }) => heightKm),
      style: ray.outcome === 'ground' ? 'line' : 'dashed',
    })),
  };
}
