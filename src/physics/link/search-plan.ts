/** Tiles a search area into dwell illumination regions (DIRs), and chooses a frequency and a beam for each. */
import { sum } from 'd3-array';
import { roundTripToRangeKm } from '../../dsp/units.ts';
import { InputError } from '../../errors.ts';
import { bestIllumination, type Illumination, Planner, reaches } from './planner.ts';
import type { Pointing, Scenario } from './scenario.ts';
import type { RangeSpan } from './sea-clutter.ts';
import type { Sky } from './sky.ts';
import { across, areaOf, outward, partsOf, type Tile, wholeArea } from './tiles.ts';

export interface Dir extends Tile {
  /** From 0: outward along the first azimuth, then along the next. */
  readonly index: number;
  /** The receive beams that fill the transmit beam, from left to right. */
  readonly receiveAzimuthsDeg: readonly number[];
  /** Cells of c/2B along one receive beam. */
  readonly rangeCells: number;
  /** Undefined if no allowed frequency reaches it. */
  readonly illumination?: Illumination;
}

export interface SearchPlan {
  readonly dirs: readonly Dir[];
  readonly dwellS: number;
  /** To dwell once on each DIR that some frequency reaches. Its receive beams work at the same time. */
  readonly revisitS: number;
  readonly requiredSnrDb: number;
  /** The share of the area in which the reference ship stands far enough above the noise. */
  readonly coverage: number;
}

const MOST_DIRS = 10_000;

function tilesOf(scenario: Scenario): Tile[] {
  const tiles = across(wholeArea(scenario), scenario.transmit.azimuthBeamwidthDeg).flatMap((wedge) =>
    outward(wedge, scenario.searchArea.dirDepthKm),
  );
  if (tiles.length <= MOST_DIRS) return tiles;
  throw new InputError(
    `the plan would have ${tiles.length} DIRs, and ${MOST_DIRS} is the most. Widen the transmit beam or deepen the DIRs.`,
  );
}

/** How many steps the plan will have. This costs far less than the plan, since any frequency will do. */
export function countSteps(scenario: Scenario, sky: Sky): number {
  const isReached = (tile: Tile): boolean => scenario.channelsHz.some((hz) => reaches(sky, tile, hz));
  return sum(
    tilesOf(scenario).filter(isReached),
    (tile) => across(tile, scenario.receive.azimuthBeamwidthDeg).length,
  );
}

export function planSearch(scenario: Scenario, sky: Sky): SearchPlan {
  const { receive, dwell, searchArea } = scenario;
  const planner = new Planner(scenario);
  const tiles = tilesOf(scenario);
  const cellKm = roundTripToRangeKm(1 / dwell.waveform.bandwidthHz);
  const dirs = tiles.map((tile, index): Dir => {
    const illumination = bestIllumination(planner.options(sky, tile));
    const depthKm = illumination
      ? illumination.toRangeKm - illumination.fromRangeKm
      : tile.farKm - tile.nearKm;
    const receiveAzimuthsDeg = across(tile, receive.azimuthBeamwidthDeg).map((beam) => beam.azimuthDeg);
    return { index, ...tile, receiveAzimuthsDeg, rangeCells: partsOf(depthKm, cellKm), illumination };
  });
  const lit = dirs.flatMap((dir) => dir.illumination ?? []);
  const covered = lit.flatMap(({ slices }) => slices.filter((slice) => planner.covers(slice)));
  const dwellS = dwell.pulses / dwell.prfHz;
  return {
    dirs,
    dwellS,
    revisitS: lit.length * (dwellS + searchArea.retuneS),
    requiredSnrDb: planner.gain.requiredSnrDb,
    coverage: sum(covered, areaOf) / sum(tiles, areaOf),
  };
}

/** One receive beam of one DIR. `pointed(scenario, step)` is the radar during it. */
export interface PlanStep extends Pointing, RangeSpan {
  readonly dir: number;
  readonly beam: number;
  /** When its dwell begins, from the start of the search. The beams of a DIR share one dwell. */
  readonly startS: number;
}

/** Every receive beam of every DIR that some frequency reaches, in the order of the search. */
export function stepsOf({ dirs, revisitS }: SearchPlan): PlanStep[] {
  const lit = dirs.flatMap(({ illumination, ...dir }) => (illumination ? [{ ...dir, ...illumination }] : []));
  return lit.flatMap(
    ({ index, azimuthDeg, receiveAzimuthsDeg, frequencyHz, elevationDeg, fromRangeKm, toRangeKm }, order) =>
      receiveAzimuthsDeg.map((receiveAzimuthDeg, beam) => ({
        dir: index,
        beam,
        startS: (order * revisitS) / lit.length,
        frequencyHz,
        transmitAzimuthDeg: azimuthDeg,
        receiveAzimuthDeg,
        elevationDeg,
        fromRangeKm,
        toRangeKm,
      })),
  );
}
