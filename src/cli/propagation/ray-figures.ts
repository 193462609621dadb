/** The plots of `trace`. */
import { group, max, range } from 'd3-array';
import { destinationPoint } from '../../physics/geometry.ts';
import { type Mode, modeName } from '../../physics/rays/modes.ts';
import type { Ray, RayProgress } from '../../physics/rays/ray.ts';
import type { Figure } from '../../runtime/figures.ts';
import type { Setting } from './ionosphere-options.ts';

const COLUMNS = 240;
const ROWS = 160;

const kindOf = (ray: Ray | Mode): string => {
  if ('branch' in ray) return modeName(ray);
  return ray.outcome === 'ground' ? `${ray.layer} layer` : ray.outcome;
};

/** The rays over a cut through the ionosphere, wide and tall enough for those that land. */
export function fanFigure({ ionosphere, point }: Setting, azimuthDeg: number, rays: readonly Ray[]): Figure {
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

function pointsFigure<Item extends Ray>(
  title: string,
  rays: readonly Item[],
  [xLabel, xOf]: [string, (ray: Item) => number],
  [yLabel, yOf]: [string, (ray: Item) => number],
): Figure {
  const series = [...group(rays, kindOf)].map(([name, members]) => ({
    name,
    x: members.map(xOf),
    y: members.map(yOf),
    style: 'points' as const,
  }));
  return { kind: 'lines', title, x: { label: xLabel }, y: { label: yLabel }, series };
}

export function landingFigure(rays: readonly Ray[]): Figure {
  return pointsFigure(
    'Where the rays land',
    rays.filter(({ outcome }) => outcome === 'ground'),
    ['Elevation (°)', (ray) => ray.elevationDeg],
    ['Ground range (km)', (ray) => ray.groundRangeKm],
  );
}

export function obliqueIonogramFigure(modes: readonly Mode[]): Figure {
  return pointsFigure(
    'Oblique ionogram',
    modes,
    ['Frequency (MHz)', (mode) => mode.frequencyMhz],
    ['Group path (km)', (mode) => mode.groupPathKm],
  );
}
