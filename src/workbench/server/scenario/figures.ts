/** The plots of the scenario view, and its grid of coverage. */
import { range } from 'd3-array';
import { destinationPoint } from '../../../physics/geometry.ts';
import type { CarrierAnalysis } from '../../../physics/link/link-analysis.ts';
import { Planner } from '../../../physics/link/planner.ts';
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
const COVERAGE = { stepDeg: 15, stepKm: 25, farthestKm: 4000 };

/** Half way to the ship, where its rays turn; or else over the site. */
export function profileFigure({ site }: Scenario, { ionosphere }: Sky, sighting?: Sighting): Figure {
  const place = sighting ? destinationPoint(site, sighting.bearingDeg, sighting.groundRangeKm / 2) : site;
  const plasmaMhz = HEIGHTS_KM.map(ionosphere.profileAt(place));
  return {
    kind: 'lines',
    title: 'Profile',
    caption: `${sighting ? 'Half way to the ship' : 'Over the radar'}. The plasma frequency peaks at ${Math.max(...plasmaMhz).toFixed(1)} MHz.`,
    x: { label: 'Electron density (10¹¹/m³)' },
    y: { label: 'Height (km)', domain: [0, HEIGHTS_KM[HEIGHTS_KM.length - 1]] },
    series: [{ x: plasmaMhz.map((mhz) => densityPerM3(mhz ** 2) / 1e11), y: HEIGHTS_KM }],
  };
}

/** The fan of `skywave link`, with the rays that land on the ship as well. */
export function raysFigure(scenario: Scenario, sky: Sky, link?: CarrierAnalysis): Figure {
  const fan = rayFanFigure(scenario, sky, link);
  if (fan.kind !== 'heatmap') return fan;
  const homed = traceFan(sky.ionosphere, {
    from: scenario.site,
    frequencyMhz: scenario.frequencyHz / 1e6,
    azimuthDeg: link?.sighting.bearingDeg ?? 0,
    elevationsDeg: link?.modes.map(({ elevationDeg }) => elevationDeg) ?? [],
    keepPath: true,
  }).map(
    ({ path }): Series => ({
      name: link?.sighting.ship.name,
      x: path.map(({ groundRangeKm }) => groundRangeKm),
      y: path.map(({ heightKm }) => heightKm),
    }),
  );
  // Typed arrays travel in a third of the bytes, and are read much faster.
  const series = [...(fan.series ?? []), ...homed].map(({ x, y, ...rest }) => ({
    ...rest,
    x: Float32Array.from(x),
    y: Float32Array.from(y),
  }));
  return { ...fan, values: Float32Array.from(fan.values), series };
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
