/** The plots of the scenario view, and its grid of coverage. */
import { range, sort } from 'd3-array';
import { destinationPoint } from '../../../physics/geometry.ts';
import type { CarrierAnalysis } from '../../../physics/link/link-analysis.ts';
import { Planner } from '../../../physics/link/planner.ts';
import { LONGEST_PATH_KM } from '../../../physics/link/ray-fan.ts';
import type { Scenario } from '../../../physics/link/scenario.ts';
import type { Ship } from '../../../physics/link/ship.ts';
import type { Sighting } from '../../../physics/link/ship-echo.ts';
import type { Sky } from '../../../physics/link/sky.ts';
import { densityPerM3 } from '../../../physics/rays/collisions.ts';
import { traceFan } from '../../../physics/rays/tracer.ts';
import type { Figure, Series } from '../../../runtime/figures.ts';
import { rayFanFigure } from '../../../scenario/link-figures.ts';
import type { Coverage } from './messages.ts';

const HEIGHTS_KM = range(60, 601, 2);
/** The rays to the ship lie on top. */
const DRAWING_ORDER = ['Lost', '1E', '1F', 'Ship'];
const COVERAGE = { stepDeg: 15, stepKm: 25, farthestKm: 4000 };

/** Half way to the ship, where its rays turn; or else over the site. */
export function profileFigure({ site }: Scenario, { ionosphere }: Sky, sighting?: Sighting): Figure {
  const place = sighting ? destinationPoint(site, sighting.bearingDeg, sighting.groundRangeKm / 2) : site;
  const plasmaMhz = HEIGHTS_KM.map(ionosphere.profileAt(place));
  const densities = plasmaMhz.map((mhz) => densityPerM3(mhz ** 2) / 1e11);
  return {
    kind: 'lines',
    title: 'Profile',
    caption: `${sighting ? 'At mid-path' : 'Over the radar'}; peak ${Math.max(...plasmaMhz).toFixed(1)} MHz.`,
    x: { label: 'Electron density (10¹¹/m³)', domain: [0, 1.1 * Math.max(...densities) || 1] },
    y: { label: 'Height (km)', domain: [0, HEIGHTS_KM[HEIGHTS_KM.length - 1]] },
    series: [{ x: densities, y: HEIGHTS_KM }],
  };
}

function raysToShip({ site, frequencyHz }: Scenario, { ionosphere }: Sky, link: CarrierAnalysis): Series[] {
  const rays = traceFan(ionosphere, {
    from: site,
    frequencyMhz: frequencyHz / 1e6,
    azimuthDeg: link.sighting.bearingDeg,
    elevationsDeg: link.modes.map(({ elevationDeg }) => elevationDeg),
    maxGroupPathKm: LONGEST_PATH_KM,
    keepPath: true,
  });
  return rays.map(({ path }) => ({
    name: 'Ship',
    x: path.map(({ groundRangeKm }) => groundRangeKm),
    y: path.map(({ heightKm }) => heightKm),
  }));
}

/** The fan of `skywave link`, with the rays that land on the ship, and a legend that fits on one line. */
export function raysFigure(scenario: Scenario, sky: Sky, link?: CarrierAnalysis): Figure {
  const fan = rayFanFigure(scenario, sky, link);
  if (fan.kind !== 'heatmap') return fan;
  const all = [...(fan.series ?? []), ...(link ? raysToShip(scenario, sky, link) : [])];
  // Typed arrays travel in a third of the bytes, and are read much faster.
  const series = all.map(({ name, style, x, y }) => ({
    name: style === 'dashed' ? 'Lost' : style === 'rings' ? 'Ship' : name,
    style,
    x: Float32Array.from(x),
    y: Float32Array.from(y),
  }));
  return {
    ...fan,
    color: { label: 'Plasma freq. (MHz)' },
    values: Float32Array.from(fan.values),
    series: sort(series, ({ name = '' }) => DRAWING_ORDER.indexOf(name)),
  };
}

/** For `ship` averaged over aspect, or else the plan's reference ship. It pauses after each azimuth. */
export function* coverageOf(scenario: Scenario, sky: Sky, ship?: Ship): Generator<undefined, Coverage> {
  const { stepDeg, stepKm, farthestKm } = COVERAGE;
  const planner = new Planner(
    ship
      ? { ...scenario, ships: [ship], searchArea: { ...scenario.searchArea, rcsDbsm: undefined } }
      : scenario,
  );
  const rangesKm = range(stepKm, farthestKm + 1, stepKm);
  const snrDb: Float32Array[] = [];
  for (const azimuthDeg of range(0, 360, stepDeg)) {
    snrDb.push(Float32Array.from(planner.snrAlong(sky, azimuthDeg, rangesKm)));
    yield;
  }
  return { site: scenario.site, stepDeg, stepKm, snrDb, requiredSnrDb: planner.gain.requiredSnrDb };
}
