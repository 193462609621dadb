/** From the range that a radar measures to places on the ground. */
import { pairs, range } from 'd3-array';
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

/** The paths to one ground range. */
interface Step {
  readonly groundRangeKm: number;
  readonly pairs: readonly ModePair[];
}

const STEP_KM = 5;
/** How closely the end of a skip zone is found, since ships just beyond it echo the strongest. */
const FINEST_STEP_KM = 0.2;

/**
 * Every place along the receive beam whose echo has this range, the strongest path first. The `sky` is the
 * one that the operator believes in, which need not be the true one.
 */
export function groundPositionsOf(scenario: Scenario, sky: Sky, rangeKm: number): GroundPosition[] {
  const { site, frequencyHz, receive } = scenario;
  const modesTo = sky.along(receive.azimuthDeg).traced(frequencyHz);
  const stepAt = (groundRangeKm: number): Step => ({
    groundRangeKm,
    pairs: pairsOf(modesTo(groundRangeKm, rangeKm - 4 * STEP_KM)),
  });

  function positionsBetween(near: Step, far: Step): GroundPosition[] {
    const widthKm = far.groundRangeKm - near.groundRangeKm;
    if (near.pairs.length !== far.pairs.length && widthKm > FINEST_STEP_KM) {
      const middle = stepAt(near.groundRangeKm + widthKm / 2);
      return [...positionsBetween(near, middle), ...positionsBetween(middle, far)];
    }
    return far.pairs.flatMap((modes): GroundPosition[] => {
      const name = pairName(modes);
      const nearModes = near.pairs.find((pair) => pairName(pair) === name);
      if (!nearModes) return [];
      const [nearKm, farKm] = [nearModes, modes].map(pairRangeKm);
      if (nearKm <= rangeKm === farKm <= rangeKm) return [];
      const groundRangeKm = far.groundRangeKm - (widthKm * (farKm - rangeKm)) / (farKm - nearKm);
      const bearingDeg = receive.azimuthDeg + pairMean(modes, (mode) => mode.driftDeg);
      const place = destinationPoint(site, bearingDeg, groundRangeKm);
      return [{ ...place, name, modes, groundRangeKm, unitPowerW: echoPowerW(scenario, modes, 1) }];
    });
  }

  const first = Math.floor(Math.max(0, rangeKm - MOST_DETOUR_KM) / STEP_KM);
  const steps = range(first, Math.min(rangeKm, LONGEST_HOP_KM) / STEP_KM + 1).map((index) =>
    stepAt((index + 0.5) * STEP_KM),
  );
  return pairs(steps, positionsBetween)
    .flat()
    .sort((a, b) => b.unitPowerW - a.unitPowerW);
}
