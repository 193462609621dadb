/** The plots of `trace`. */
import { group } from 'd3-array';
import type { Mode } from '../../physics/rays/modes.ts';
import type { Ray } from '../../physics/rays/ray.ts';
import type { Figure } from '../../runtime/figures.ts';
import { kindOf } from '../../scenario/fan-figure.ts';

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
