/** How well an echo stands out of noise and clutter after processing. */
import { greatest } from 'd3-array';
import { dbToPowerRatio, powerRatioToDb, roundTripToRangeKm, wattsToDbm } from '../../dsp/units.ts';
import { twoWayBeamwidthDeg } from '../antenna.ts';
import { type Budget, budgetOf, pairsOf } from './budget.ts';
import { ProcessingGain } from './processing-gain.ts';
import type { Mode, ModeFinder } from './radial.ts';
import type { Scenario } from './scenario.ts';
import {
  clutterPowerW,
  type RangeSpan,
  type SeaPatch,
  seaClutterBy,
  seaPatchOf,
  spanOf,
} from './sea-clutter.ts';
import { type EchoPath, echoPathOf, type Sighting } from './ship-echo.ts';
import { noiseOf, type Sky } from './sky.ts';

/** Powers are at the antenna, and ratios are after processing. */
export interface PathResult {
  readonly name: string;
  readonly rangeKm: number;
  readonly roundTripMs: number;
  readonly dopplerHz: number;
  readonly echoPowerDbm: number;
  /** In the ship's range cell of c/2B, at all Dopplers. */
  readonly clutterPowerDbm: number;
  /** In the bandwidth B. */
  readonly noisePowerDbm: number;
  readonly snrDb: number;
  /** To the clutter that reaches the ship's Doppler cell. */
  readonly scrDb: number;
  /** To noise and clutter together. */
  readonly sinrDb: number;
  readonly pd: number;
}

/** A path that goes out and back by one mode. */
export interface ModeResult extends PathResult, Budget {
  readonly layer: Mode['layer'];
  readonly elevationDeg: number;
  readonly grazingDeg: number;
  readonly apexKm: number;
  readonly sigma0Db: number;
  /** The two lines lie at currentShiftHz ± braggHz. */
  readonly braggHz: number;
  readonly currentShiftHz: number;
  readonly braggRatioDb: number;
  /** Whether the ship lies within the main lobe around a Bragg line. */
  readonly atBlindSpeed: boolean;
}

/** Where there is no sea at all, ratios stay finite. */
const LEAST_CLUTTER_W = 1e-40;
/** A ship is blind while its cell has this much of what the line's own cell has: −20 dB. */
const BLIND_LEAKAGE = 0.01;

export function strongest<Result extends PathResult>(results: readonly Result[]): Result | undefined {
  return greatest(results, (result) => result.sinrDb);
}

/** Judges one ship at any frequency. */
export class Assessor {
  readonly #scenario: Scenario;
  readonly #sky: Sky;
  readonly #sighting: Sighting;
  readonly gain: ProcessingGain;
  readonly #beamwidthDeg: number;

  constructor(scenario: Scenario, sky: Sky, sighting: Sighting) {
    this.#scenario = scenario;
    this.#sky = sky;
    this.#sighting = sighting;
    this.gain = new ProcessingGain(scenario, sighting.ship.fluctuation);
    this.#beamwidthDeg = twoWayBeamwidthDeg(scenario.transmit, scenario.receive);
  }

  isDetectable(result: PathResult): boolean {
    return result.sinrDb >= this.gain.requiredSnrDb;
  }

  /** Every path, each against the clutter of all modes and mixed paths at its range. */
  together(
    frequencyHz: number,
    rays: 'traced' | 'estimated',
  ): { modes: ModeResult[]; mixedPaths: PathResult[] } {
    const sighting = this.#sighting;
    const tuned = { ...this.#scenario, frequencyHz };
    const along = (azimuthDeg: number): ModeFinder =>
      this.#sky.along(azimuthDeg)[rays](frequencyHz, sighting.groundRangeKm);
    const paths = pairsOf(along(sighting.bearingDeg)(sighting.groundRangeKm)).map((pair) =>
      echoPathOf(tuned, sighting, pair),
    );
    if (paths.length === 0) return { modes: [], mixedPaths: [] };
    const span = spanOf(paths.map((path) => this.#cellAround(path)));
    const patches = seaClutterBy(tuned, along(tuned.receive.azimuthDeg), span).flatMap(
      (strip) => strip.patches,
    );
    const isMixed = ({ modes }: EchoPath): boolean => modes[0] !== modes[1];
    return {
      modes: paths.filter((path) => !isMixed(path)).map((path) => this.#modeResult(tuned, path, patches)),
      mixedPaths: paths.filter(isMixed).map((path) => this.#pathResult(tuned, path, patches)),
    };
  }

  /** One mode, against the clutter of that mode alone. */
  alone(frequencyHz: number, mode: Mode): ModeResult {
    const tuned = { ...this.#scenario, frequencyHz };
    const path = echoPathOf(tuned, this.#sighting, [mode, mode]);
    const patch = seaPatchOf(tuned, path.modes, this.#beamwidthDeg);
    const cell = this.#cellAround(path);
    const powerW =
      (patch.powerW * (cell.toRangeKm - cell.fromRangeKm)) / (patch.toRangeKm - patch.fromRangeKm);
    return this.#modeResult(tuned, path, [{ ...patch, ...cell, powerW }]);
  }

  #cellAround({ rangeKm }: EchoPath): RangeSpan {
    const depthKm = roundTripToRangeKm(1 / this.#scenario.dwell.waveform.bandwidthHz);
    return { fromRangeKm: rangeKm - depthKm / 2, toRangeKm: rangeKm + depthKm / 2 };
  }

  #pathResult(tuned: Scenario, path: EchoPath, patches: readonly SeaPatch[]): PathResult {
    const { gain } = this;
    const cell = this.#cellAround(path);
    const gatheredW = gain.seaInCellW(patches, cell, path.dopplerHz);
    const echoPowerDbm = wattsToDbm(path.powerW);
    const noisePowerDbm = wattsToDbm(
      noiseOf(tuned, this.#sky).densityWPerHz * tuned.dwell.waveform.bandwidthHz,
    );
    const snrDb = echoPowerDbm - noisePowerDbm + gain.gainDb;
    const scrDb = echoPowerDbm - gain.echoLossDb - wattsToDbm(gatheredW + LEAST_CLUTTER_W);
    const sinrDb = -powerRatioToDb(dbToPowerRatio(-snrDb) + dbToPowerRatio(-scrDb));
    return {
      name: path.name,
      rangeKm: path.rangeKm,
      roundTripMs: 1000 * path.delayS,
      dopplerHz: path.dopplerHz,
      echoPowerDbm,
      clutterPowerDbm: wattsToDbm(clutterPowerW({ patches }, cell) + LEAST_CLUTTER_W),
      noisePowerDbm,
      snrDb,
      scrDb,
      sinrDb,
      pd: gain.pd(sinrDb),
    };
  }

  #modeResult(tuned: Scenario, path: EchoPath, patches: readonly SeaPatch[]): ModeResult {
    const [{ name, layer, elevationDeg, grazingDeg, apexKm }] = path.modes;
    const { sigma0, spectrum } = seaPatchOf(tuned, path.modes, this.#beamwidthDeg);
    const { braggHz, currentHz, spreadHz } = spectrum;
    const isOnLine = (lineHz: number): boolean =>
      this.gain.leakage(path.dopplerHz - lineHz, spreadHz) > BLIND_LEAKAGE * this.gain.leakage(0, spreadHz);
    return {
      ...{ name, layer, elevationDeg, grazingDeg, apexKm },
      ...budgetOf(tuned, path.modes, path.rcsM2, this.#sighting.bearingDeg),
      ...this.#pathResult(tuned, path, patches),
      sigma0Db: powerRatioToDb(sigma0),
      braggHz,
      currentShiftHz: currentHz,
      braggRatioDb: powerRatioToDb(spectrum.braggRatio),
      atBlindSpeed: isOnLine(currentHz + braggHz) || isOnLine(currentHz - braggHz),
    };
  }
}
