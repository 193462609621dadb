/** How well each frequency would light a tile. */
import { greatest, max, pairs, range, sum } from 'd3-array';
import { dbToPowerRatio, wattsToDbm } from '../../dsp/units.ts';
import { remembered } from '../../remembered.ts';
import { backscatterSeen } from '../polarisation.ts';
import { budgetOf, echoPowerDbm } from './budget.ts';
import { ProcessingGain } from './processing-gain.ts';
import type { Mode } from './radial.ts';
import { pointed, type Scenario } from './scenario.ts';
import type { RangeSpan } from './sea-clutter.ts';
import { noiseOf, type Sky } from './sky.ts';
import { middleKm, outward, type Tile } from './tiles.ts';

/** One step of a DIR's depth. */
export interface Slice extends Tile {
  /** Of the reference ship on the axis of the beams, at the weaker edge. Undefined unless rays land at both. */
  readonly snrDb?: number;
}

/** How a DIR is lit at one frequency. Its span of range is the one to process. */
export interface Illumination extends RangeSpan {
  readonly frequencyHz: number;
  readonly elevationDeg: number;
  /** The strongest, half way out. */
  readonly mode: string;
  readonly slices: readonly Slice[];
  /** The share of the slices in which the reference ship stands far enough above the noise. */
  readonly coverage: number;
  /** The lowest of the slices that rays reach. */
  readonly snrDb: number;
}

const SLICE_KM = 100;
const HOP_STEP_KM = 400;
const ASPECTS_DEG = range(0, 360, 10);
/** About a trawler, for a scenario with no ship. */
const DEFAULT_RCS_DBSM = 30;

/** In m², averaged over aspect, at a grazing angle in whole degrees. */
function referenceRcs(
  { searchArea, ships, polarisation }: Scenario,
  frequencyHz: number,
): (grazingDeg: number) => number {
  if (searchArea.rcsDbsm !== undefined || ships.length === 0) {
    return () => dbToPowerRatio(searchArea.rcsDbsm ?? DEFAULT_RCS_DBSM);
  }
  return remembered((grazingDeg) => {
    const seenAt = (aspectDeg: number): number =>
      backscatterSeen(
        polarisation,
        ships[0].crossSection({ frequencyHz, zenithDeg: 90 - grazingDeg, aspectDeg }),
      );
    return sum(ASPECTS_DEG, seenAt) / ASPECTS_DEG.length;
  });
}

/** The modes that land on each edge of a tile's slices, from the nearest. */
function modesAtEdges(sky: Sky, tile: Tile, frequencyHz: number): Mode[][] {
  const radial = sky.along(tile.azimuthDeg);
  if (frequencyHz > radial.mufCeilingHz(middleKm(tile), tile.farKm)) return [];
  const modesTo = radial.estimated(frequencyHz, middleKm(tile));
  return [tile.nearKm, ...outward(tile, SLICE_KM).map(({ farKm }) => farKm)].map((km) => modesTo(km));
}

const hasLitSlice = (edges: readonly Mode[][]): boolean =>
  pairs(edges).some(([near, far]) => near.length > 0 && far.length > 0);

/** Whether rays land at both edges of some slice, however weak they are. */
export function reaches(sky: Sky, tile: Tile, frequencyHz: number): boolean {
  return hasLitSlice(modesAtEdges(sky, tile, frequencyHz));
}

/** Judges tiles by the noise alone: whether clutter hides a ship depends on its speed, which a search cannot know. */
export class Planner {
  readonly #scenario: Scenario;
  readonly gain: ProcessingGain;
  readonly #rcsAt = remembered((frequencyHz: number) => referenceRcs(this.#scenario, frequencyHz));
  readonly #noiseDbmAt = remembered((sky: Sky) =>
    remembered((frequencyHz: number) => {
      const { densityWPerHz } = noiseOf({ ...this.#scenario, frequencyHz }, sky);
      return wattsToDbm(densityWPerHz * this.#scenario.dwell.waveform.bandwidthHz);
    }),
  );

  constructor(scenario: Scenario) {
    this.#scenario = scenario;
    const isFirstShip = scenario.searchArea.rcsDbsm === undefined;
    this.gain = new ProcessingGain(scenario, (isFirstShip && scenario.ships[0]?.fluctuation) || 'none');
  }

  /** Undefined if this frequency reaches no slice of the tile. */
  illuminate(sky: Sky, tile: Tile, frequencyHz: number): Illumination | undefined {
    const choices = modesAtEdges(sky, tile, frequencyHz);
    if (!hasLitSlice(choices)) return undefined;
    const tiles = outward(tile, SLICE_KM);
    const snrOf = this.#judge(sky, frequencyHz);
    // The beam follows the mode that would be strongest if it had the beam to itself.
    const aimed = choices.flatMap((modes) => greatest(modes, (mode) => snrOf(mode, mode.elevationDeg)) ?? []);
    const { name } = aimed[Math.floor(aimed.length / 2)];
    const elevationsDeg = aimed.filter((mode) => mode.name === name).map((mode) => mode.elevationDeg);
    const elevationDeg = (Math.min(...elevationsDeg) + Math.max(...elevationsDeg)) / 2;
    const edgesDb = choices.map((modes) => max(modes, (mode) => snrOf(mode, elevationDeg)));
    const slices = tiles.map(({ azimuthDeg, widthDeg, nearKm, farKm }, index): Slice => {
      const [nearDb, farDb] = edgesDb.slice(index);
      const snrDb = nearDb === undefined || farDb === undefined ? undefined : Math.min(nearDb, farDb);
      return { azimuthDeg, widthDeg, nearKm, farKm, snrDb };
    });
    const snrDb = Math.min(...slices.flatMap((slice) => slice.snrDb ?? []));
    const detoursKm = aimed.map((mode) => mode.groupPathKm - mode.groundRangeKm);
    return {
      frequencyHz,
      elevationDeg,
      mode: name,
      fromRangeKm: tile.nearKm + Math.min(...detoursKm),
      toRangeKm: tile.farKm + Math.max(...detoursKm),
      slices,
      coverage: slices.filter((slice) => this.covers(slice)).length / slices.length,
      snrDb,
    };
  }

  /**
   * The SNR at each range by the strongest mode, with the beams turned to an azimuth and left as they are in
   * elevation. NaN where no ray lands. Ranges within HOP_STEP_KM of each other share a profile.
   */
  snrAlong(sky: Sky, azimuthDeg: number, rangesKm: readonly number[]): number[] {
    const { frequencyHz } = this.#scenario;
    const radial = sky.along(azimuthDeg);
    const snrOf = this.#judge(sky, frequencyHz);
    const finderFor = remembered((hopKm: number) => radial.estimated(frequencyHz, hopKm));
    return rangesKm.map((km) => {
      const hopKm = HOP_STEP_KM * (Math.floor(km / HOP_STEP_KM) + 0.5);
      return max(finderFor(hopKm)(km), (mode) => snrOf(mode)) ?? Number.NaN;
    });
  }

  covers({ snrDb }: Slice): boolean {
    return snrDb !== undefined && snrDb >= this.gain.requiredSnrDb;
  }

  /** At each allowed channel that reaches the tile. */
  options(sky: Sky, tile: Tile): Illumination[] {
    return this.#scenario.channelsHz.flatMap((frequencyHz) => this.illuminate(sky, tile, frequencyHz) ?? []);
  }

  /** The SNR by a mode, with the beams in elevation as they are, or steered somewhere. */
  #judge(sky: Sky, frequencyHz: number): (mode: Mode, steeredDeg?: number) => number {
    const tuned = { ...this.#scenario, frequencyHz };
    const rcsAt = this.#rcsAt(frequencyHz);
    const gainDb = this.gain.gainDb - this.#noiseDbmAt(sky)(frequencyHz);
    const hasBeam = tuned.transmit.elevationBeam ?? tuned.receive.elevationBeam;
    return (mode, elevationDeg) => {
      const radar =
        hasBeam && elevationDeg !== undefined
          ? pointed(tuned, { frequencyHz, elevationDeg, transmitAzimuthDeg: 0, receiveAzimuthDeg: 0 })
          : tuned;
      return echoPowerDbm(budgetOf(radar, [mode, mode], rcsAt(Math.round(mode.grazingDeg)))) + gainDb;
    };
  }
}

/** The one that covers the most of its tile, then reaches the most of it, then has the strongest weakest slice. */
export function bestIllumination(options: readonly Illumination[]): Illumination | undefined {
  const reached = ({ slices }: Illumination): number =>
    slices.filter((slice) => slice.snrDb !== undefined).length;
  return greatest(options, (a, b) => a.coverage - b.coverage || reached(a) - reached(b) || a.snrDb - b.snrDb);
}
