/** How the choice of frequency moves through the scenario's day, along the middle of its search area. */
import { range } from 'd3-array';
import { remembered } from '../../remembered.ts';
import { hourOfDay } from '../ionosphere/calendar.ts';
import { bestIllumination, type Illumination, Planner } from './planner.ts';
import type { Scenario } from './scenario.ts';
import { skyOf } from './sky.ts';
import { middleKm, ringsOf, type Tile } from './tiles.ts';

export interface HourPlan {
  readonly hourUt: number;
  /** For each ring, by the best allowed channel. */
  readonly best: readonly (Illumination | undefined)[];
  /** Half way across each ring. */
  readonly mufsHz: readonly (number | undefined)[];
  /** Half way across the charted ring, at each charted frequency, allowed or not. */
  readonly snrsDb: readonly (number | undefined)[];
}

export interface DayPlan {
  readonly rings: readonly Tile[];
  readonly chartedRing: number;
  readonly hours: readonly HourPlan[];
}

export const CHARTED_FREQUENCIES_HZ = range(3e6, 30.1e6, 0.5e6);

export function planDay(scenario: Scenario): DayPlan {
  const planner = new Planner(scenario);
  const rings = ringsOf(scenario);
  const chartedRing = Math.floor((rings.length - 1) / 2);
  const hours = range(24).map((hourUt): HourPlan => {
    const sky = skyOf(scenario, 3600 * (hourUt - hourOfDay(scenario.time)));
    const lit = rings.map((ring) =>
      remembered((frequencyHz: number) => planner.illuminate(sky, ring, frequencyHz)),
    );
    return {
      hourUt,
      best: lit.map((at) => bestIllumination(scenario.channelsHz.flatMap((hz) => at(hz) ?? []))),
      mufsHz: rings.map((ring) => sky.along(ring.azimuthDeg).muf(middleKm(ring))?.frequencyHz),
      snrsDb: CHARTED_FREQUENCIES_HZ.map(lit[chartedRing]).map(
        (option) => option?.slices[option.slices.length >> 1].snrDb,
      ),
    };
  });
  return { rings, chartedRing, hours };
}
