/** Sorts the echoes of one scan into ships and their ghosts: the same ships, heard by other paths. */
import { greatest, range } from 'd3-array';
import { dopplerToSpeedKmh, powerRatioToDb, roundTripToRangeKm, speedToDopplerHz } from '../../dsp/units.ts';
import { cosDeg } from '../geometry.ts';
import { echoPowerW, type ModePair, pairMean, pairName, pairRangeKm, pairsOf } from './budget.ts';
import { LONGEST_PATH_KM } from './ray-fan.ts';
import { type GroundPosition, groundPositionsOf } from './registration.ts';
import type { Scenario } from './scenario.ts';
import type { Sky } from './sky.ts';

export interface Echo {
  readonly rangeKm: number;
  readonly dopplerHz: number;
  readonly snrDb: number;
}

/** How far from where it is expected a ghost may lie. */
export interface GhostGate {
  readonly rangeKm: number;
  readonly dopplerHz: number;
}

export interface Placement {
  /** A ghost has the position of its ship. */
  readonly position: GroundPosition;
  /** The path by which this echo came. */
  readonly path: string;
  /** Along the ground. */
  readonly radialSpeedKmh: number;
  readonly isGhost: boolean;
}

/** How far fading and the sea behind an echo may lift it over what its path should give. */
const MOST_SURPRISE_DB = 20;

const foreshortening = (modes: ModePair): number => pairMean(modes, (mode) => cosDeg(mode.grazingDeg));

export class Registrar {
  readonly #scenario: Scenario;
  readonly #sky: Sky;
  readonly #gate: GhostGate;
  readonly #unambiguousKm: number;

  /** The `sky` is the one that the operator believes in. */
  constructor(scenario: Scenario, sky: Sky, gate: GhostGate) {
    this.#scenario = scenario;
    this.#sky = sky;
    this.#gate = gate;
    this.#unambiguousKm = roundTripToRangeKm(1 / scenario.dwell.prfHz);
  }

  /**
   * The strongest echo is read in the way that explains the most of the others as its ghosts, or else by the
   * strongest path; then the strongest that is left. An echo from a range that no ray has gets no placement.
   */
  place<Item extends Echo>(echoes: readonly Item[]): Map<Item, Placement> {
    const placed = new Map<Item, Placement>();
    const ranked = echoes.toSorted((a, b) => b.snrDb - a.snrDb);
    for (const [rank, echo] of ranked.entries()) {
      if (placed.has(echo)) continue;
      const weaker = ranked.slice(rank + 1).filter((other) => !placed.has(other));
      const readings = this.#positionsOf(echo).map((position) => this.#reading(echo, position, weaker));
      for (const [item, placement] of greatest(readings, (reading) => reading.size) ?? []) {
        placed.set(item, placement);
      }
    }
    return placed;
  }

  /** Strongest path first. An echo is taken to have folded only if no ray has its own range. */
  #positionsOf({ rangeKm }: Echo): GroundPosition[] {
    for (const unfoldedKm of range(rangeKm, LONGEST_PATH_KM, this.#unambiguousKm)) {
      const positions = groundPositionsOf(this.#scenario, this.#sky, unfoldedKm);
      const isLikely = ({ unitPowerW }: GroundPosition): boolean =>
        powerRatioToDb(positions[0].unitPowerW / unitPowerW) <= MOST_SURPRISE_DB;
      if (positions.length > 0) return positions.filter(isLikely);
    }
    return [];
  }

  #reading<Item extends Echo>(
    echo: Item,
    position: GroundPosition,
    others: readonly Item[],
  ): Map<Item, Placement> {
    const [scenario, gate] = [this.#scenario, this.#gate];
    const { frequencyHz } = scenario;
    const radialSpeedKmh = dopplerToSpeedKmh(echo.dopplerHz, frequencyHz) / foreshortening(position.modes);
    const reading = new Map([[echo, { position, path: position.name, radialSpeedKmh, isGhost: false }]]);
    const modesTo = this.#sky.along(scenario.receive.azimuthDeg).traced(frequencyHz);
    for (const modes of pairsOf(modesTo(position.groundRangeKm))) {
      const path = pairName(modes);
      const rangeKm = pairRangeKm(modes) % this.#unambiguousKm;
      const dopplerHz = speedToDopplerHz(radialSpeedKmh * foreshortening(modes), frequencyHz);
      const snrDb = echo.snrDb + powerRatioToDb(echoPowerW(scenario, modes, 1) / position.unitPowerW);
      const fits = (other: Item): boolean =>
        !reading.has(other) &&
        Math.abs(other.rangeKm - rangeKm) <= gate.rangeKm &&
        Math.abs(other.dopplerHz - dopplerHz) <= gate.dopplerHz &&
        other.snrDb <= snrDb + MOST_SURPRISE_DB;
      const ghost = path === position.name ? undefined : others.find(fits);
      if (ghost) reading.set(ghost, { position, path, radialSpeedKmh, isGhost: true });
    }
    return reading;
  }
}
