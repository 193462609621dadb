import { sum } from 'd3-array';
import { roundTripToRangeKm } from '../../dsp/units.ts';
import type { Scenario } from './scenario.ts';
import { clutterPowerW, seaClutterOf } from './sea-clutter.ts';
import type { Sky } from './sky.ts';

/** In resolution cells: how near an edge counts as at it, and about how far a CFAR looks to each side. */
const EDGE_CELLS = 2;
const SIDE_CELLS = 16;
const EDGE_RATIO = 2;

/**
 * Whether the sea's echo peaks at a range, as it does where rays focus at the end of a skip zone. A detector
 * that compares each range with its neighbours takes such a peak for ships.
 */
export function isAtClutterEdge(scenario: Scenario, sky: Sky, rangeKm: number): boolean {
  const cellKm = roundTripToRangeKm(1 / scenario.dwell.waveform.bandwidthHz);
  const reachKm = (EDGE_CELLS + SIDE_CELLS) * cellKm;
  const strips = seaClutterOf(scenario, sky, {
    fromRangeKm: rangeKm - reachKm,
    toRangeKm: rangeKm + reachKm,
  });
  const meanPowerW = (fromCell: number, toCell: number): number => {
    const span = { fromRangeKm: rangeKm + fromCell * cellKm, toRangeKm: rangeKm + toCell * cellKm };
    return sum(strips, (strip) => clutterPowerW(strip, span)) / (toCell - fromCell);
  };
  const peakW = Math.max(meanPowerW(-EDGE_CELLS, 0), meanPowerW(-1, 1), meanPowerW(0, EDGE_CELLS));
  const outermost = EDGE_CELLS + SIDE_CELLS;
  return (
    peakW > EDGE_RATIO * Math.max(meanPowerW(-outermost, -EDGE_CELLS), meanPowerW(EDGE_CELLS, outermost))
  );
}
