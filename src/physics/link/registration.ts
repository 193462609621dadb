/** From the range that a radar measures to places on the ground. */
import { range } from 'd3-array';
import { destinationPoint, type GeoPoint } from '../geometry.ts';
import { echoPowerW, type ModePair, pairMean, pairName, pairRangeKm, pairsOf } from './budget.ts';
import { LONGEST_HOP_KM } from './ray-fan.ts';
import type { Scenario } from './scenario.ts';
import { MOST_DETOUR_KM } from './sea-clutter.ts';
import type { Sky } from './sky.ts';

/** Where an echo came from, if it came by this pair of modes. */
export interface GroundPosition extends GeoPoint {
  /** As in `EchoPath`. */
  readonly name: string;
  readonly modes: ModePair;
  readonly groundRangeKm: number;
  /** The echo of 1 m² there, which tells how likely this reading is. */
  readonly unitPowerW: number;
}

const STEP_KM = 5;

/**
 * Every place along the receive beam whose echo has this range, the strongest path first. The `sky` is the
 * one that the operator believes in, which need not be the true one.
 */
export function groundPositionsOf(scenario: Scenario, sky: Sky, rangeKm: number): GroundPosition[] {
  const { site, frequencyHz, receive } = scenario;
  const modesTo = sky.along(receive.azimuthDeg).traced(frequencyHz);
  const first = Math.floor(Math.max(0, rangeKm - MOST_DETOUR_KM) / STEP_KM);
  const steps = range(first, Math.min(rangeKm, LONGEST_HOP_KM) / STEP_KM + 1).map((index) =>
    pairsOf(modesTo((index + 0.5) * STEP_KM, rangeKm - 4 * STEP_KM)),
  );
  const positions = steps.slice(1).flatMap((farPairs, index) =>
    farPairs.flatMap((modes): GroundPosition[] => {
      const name = pairName(modes);
      const near = steps[index].find((pair) => pairName(pair) === name);
      if (!near || pairRangeKm(near) <= rangeKm === pairRangeKm(modes) <= rangeKm) return [];
      const back = (pairRangeKm(modes) - rangeKm) / (pairRangeKm(modes) - pairRangeKm(near));
      const groundRangeKm = modes[0].groundRangeKm - back * STEP_KM;
      const bearingDeg = receive.azimuthDeg + pairMean(modes, (mode) => mode.driftDeg);
      const place = destinationPoint(site, bearingDeg, groundRangeKm);
      return [{ ...place, name, modes, groundRangeKm, unitPowerW: echoPowerW(scenario, modes, 1) }];
    }),
  );
  return positions.sort((a, b) => b.unitPowerW - a.unitPowerW);
}
