/** The plots of `trace`, besides the fan. */
import { group } from 'd3-array';
import { hopsName, type Mode } from '../../physics/rays/modes.ts';
import type { Ray } from '../../physics/rays/ray.ts';
import type { Figure } from '../../runtime/figures.ts';

const LABELS = {
  elevationDeg: 'Elevation (°)',
  groundRangeKm: 'Ground range (km)',
  frequencyMhz: 'Frequency (MHz)',
  groupPathKm: 'Group path (km)',
};
type Quantity = keyof typeof LABELS;

/** A point for each ray that lands, coloured by its hops. */
function pointsFigure(title: string, rays: readonly Ray[], x: Quantity, y: Quantity): Figure {
  const landed = rays.filter((ray) => ray.outcome === 'ground');
  const series = [...group(landed, hopsName)].map(([name, members]) => ({
    name,
    x: members.map((ray) => ray[x]),
    y: members.map((ray) => ray[y]),
    style: 'points' as const,
  }));
  return { kind: 'lines', title, x: { label: LABELS[x] }, y: { label: LABELS[y] }, series };
}

export function landingFigure(rays: readonly Ray[]): Figure {
  return pointsFigure('Where the rays land', rays, 'elevationDeg', 'groundRangeKm');
}

export function obliqueIonogramFigure(modes: readonly Mode[]): Figure {
  return pointsFigure('Oblique ionogram', modes, 'frequencyMhz', 'groupPathKm');
}
