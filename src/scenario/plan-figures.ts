/** The maps and charts of a search plan. */
import { max } from 'd3-array';
import { CHARTED_FREQUENCIES_HZ, type DayPlan } from '../physics/link/day-plan.ts';
import type { Scenario } from '../physics/link/scenario.ts';
import type { SearchPlan } from '../physics/link/search-plan.ts';
import { middleKm, type Tile } from '../physics/link/tiles.ts';
import type { Figure, GeoFigure } from '../runtime/figures.ts';
import { fixed } from './link-words.ts';
import { outlineOf, seriesOf } from './outlines.ts';

const HOUR_LABEL = 'Hour (UT)';

const toMhz = (frequencyHz = Number.NaN): number => frequencyHz / 1e6;

export const ringName = ({ nearKm, farKm }: Tile): string => `${fixed(nearKm, 0)}–${fixed(farKm, 0)} km`;

function tileMap(
  { site }: Scenario,
  tiles: readonly (readonly [Tile, number])[],
): Pick<GeoFigure, 'kind' | 'series' | 'areas'> {
  return {
    kind: 'geo',
    series: [{ name: 'Radar', ...seriesOf([site]), style: 'points' }],
    areas: tiles.map(([tile, value]) => ({ ...seriesOf(outlineOf(site, tile)), value })),
  };
}

export function coverageFigure(scenario: Scenario, { dirs, requiredSnrDb }: SearchPlan): Figure {
  const tiles = dirs.flatMap((dir): [Tile, number][] =>
    dir.illumination
      ? dir.illumination.slices.map(({ snrDb = -Infinity, ...slice }) => [
          slice,
          snrDb >= requiredSnrDb ? snrDb : Number.NaN,
        ])
      : [[dir, Number.NaN]],
  );
  return {
    ...tileMap(scenario, tiles),
    title: 'Coverage',
    caption: `The reference ship after processing, clear of the Bragg lines. In an empty outline it is under the ${fixed(requiredSnrDb)} dB needed, or no ray lands.`,
    color: { label: 'SNR (dB)' },
  };
}

export function dirFrequencyFigure(scenario: Scenario, { dirs }: SearchPlan): Figure {
  const tiles = dirs.map((dir) => [dir, toMhz(dir.illumination?.frequencyHz)] as const);
  return {
    ...tileMap(scenario, tiles),
    title: 'The frequency of each DIR',
    color: { label: 'Frequency (MHz)' },
  };
}

export function dayFigures({ rings, chartedRing, hours }: DayPlan, requiredSnrDb: number): Figure[] {
  const x = hours.map(({ hourUt }) => hourUt);
  const ring = rings[chartedRing];
  const [lowestHz, nextHz] = CHARTED_FREQUENCIES_HZ;
  const chosenMhz = (index: number): number[] =>
    hours.map(({ best }) => (best[index]?.coverage ? toMhz(best[index].frequencyHz) : Number.NaN));
  const highestDb = max(hours, ({ snrsDb }) => max(snrsDb, (db) => db)) ?? requiredSnrDb;
  return [
    {
      kind: 'lines',
      title: 'Frequency by hour',
      caption: `The best allowed channel for each depth, on azimuth ${fixed(ring.azimuthDeg)}°. A gap is an hour at which none covers any of it.`,
      x: { label: HOUR_LABEL, domain: [0, 23] },
      y: { label: 'Frequency (MHz)' },
      series: rings.flatMap((own, index) =>
        (['line', 'points'] as const).map((style) => ({
          name: ringName(own),
          x,
          y: chosenMhz(index),
          style,
        })),
      ),
    },
    {
      kind: 'heatmap',
      title: `SNR by hour and frequency, at ${fixed(middleKm(ring), 0)} km`,
      caption: `On the same azimuth. Where it is blank no ray lands; ${fixed(requiredSnrDb)} dB is needed.`,
      x: { label: HOUR_LABEL, start: 0, step: 1, count: hours.length },
      y: {
        label: 'Frequency (MHz)',
        start: toMhz(lowestHz),
        step: toMhz(nextHz - lowestHz),
        count: CHARTED_FREQUENCIES_HZ.length,
      },
      values: CHARTED_FREQUENCIES_HZ.flatMap((_, row) =>
        hours.map(({ snrsDb }) => snrsDb[row] ?? Number.NaN),
      ),
      color: { label: 'SNR (dB)', domain: [Math.min(0, highestDb - 20), highestDb] },
      series: [{ name: 'MUF', x, y: hours.map(({ mufsHz }) => toMhz(mufsHz[chartedRing])) }],
    },
  ];
}
