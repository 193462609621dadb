/**
 * The sea's echo peaks where rays focus at the end of a skip zone. A detector that compares each range with its
 * neighbours takes such a peak for ships.
 */
import { cross } from 'd3-array';
import { dbToPowerRatio, powerRatioToDb, roundTripToRangeKm } from '../../dsp/units.ts';
import type { Echo } from './ghosts.ts';
import { ProcessingGain } from './processing-gain.ts';
import type { Scenario } from './scenario.ts';
import { clutterPowerW, type RangeSpan, type SeaPatch, seaClutterOf } from './sea-clutter.ts';
import { noiseOf, type Sky } from './sky.ts';

/** In resolution cells: how near an edge counts as at it, and about how far a CFAR looks to each side. */
const EDGE_CELLS = 2;
const SIDE_CELLS = 16;
const EDGE_RATIO = 2;
/** A Gaussian sea exceeds its mean by this in one cell of ten million. */
const RAREST_SEA_DB = 12;

export class ClutterEdges {
  readonly #scenario: Scenario;
  readonly #sky: Sky;
  readonly #gain: ProcessingGain;
  readonly #cellKm: number;

  constructor(scenario: Scenario, sky: Sky) {
    this.#scenario = scenario;
    this.#sky = sky;
    this.#gain = new ProcessingGain(scenario, 'none');
    this.#cellKm = roundTripToRangeKm(1 / scenario.dwell.waveform.bandwidthHz);
  }

  isAtPeak(rangeKm: number): boolean {
    return this.#patchesOfPeak(rangeKm) !== undefined;
  }

  /** Whether an echo lies at a peak, and is weak enough for the sea at its Doppler to have made it. */
  explain(echo: Echo): boolean {
    const patches = this.#patchesOfPeak(echo.rangeKm);
    // An SNR is taken over a background that holds the noise at least, so it cannot flatter an echo.
    return patches !== undefined && echo.snrDb <= this.#backgroundDb(echo, patches) + RAREST_SEA_DB;
  }

  /** The sea around a range, if it peaks there. */
  #patchesOfPeak(rangeKm: number): SeaPatch[] | undefined {
    const outermost = EDGE_CELLS + SIDE_CELLS;
    const around = this.#cells(rangeKm, -outermost, outermost);
    const patches = seaClutterOf(this.#scenario, this.#sky, around).flatMap((strip) => strip.patches);
    const meanW = (from: number, to: number): number =>
      clutterPowerW({ patches }, this.#cells(rangeKm, from, to)) / (to - from);
    const peakW = Math.max(meanW(-EDGE_CELLS, 0), meanW(-1, 1), meanW(0, EDGE_CELLS));
    const sideW = Math.max(meanW(-outermost, -EDGE_CELLS), meanW(EDGE_CELLS, outermost));
    return peakW > EDGE_RATIO * sideW ? patches : undefined;
  }

  #cells(rangeKm: number, from: number, to: number): RangeSpan {
    return { fromRangeKm: rangeKm + from * this.#cellKm, toRangeKm: rangeKm + to * this.#cellKm };
  }

  /** Sea and noise over noise alone, in the worst cell of the map beside an echo's. */
  #backgroundDb(echo: Echo, patches: readonly SeaPatch[]): number {
    const gain = this.#gain;
    const { waveform, prfHz, pulses } = this.#scenario.dwell;
    const seaW = Math.max(
      ...cross([-1, 0, 1], [-1, 0, 1], (down, across) =>
        gain.seaInCellW(
          patches,
          this.#cells(echo.rangeKm, down - 0.5, down + 0.5),
          echo.dopplerHz + (across * prfHz) / pulses,
        ),
      ),
    );
    const bandNoiseW = noiseOf(this.#scenario, this.#sky).densityWPerHz * waveform.bandwidthHz;
    return powerRatioToDb(1 + (seaW * dbToPowerRatio(gain.gainDb + gain.echoLossDb)) / bandNoiseW);
  }
}
