import { axisValue } from '../../dsp/axis.ts';
import { braggFrequencyHz } from '../../dsp/units.ts';
import type { MatrixDescription } from '../../runtime/streams.ts';
import { noiseFloor } from './matrix-figure.ts';

/** At 6 MHz this is ±2.5 Hz, or ±225 km/h. */
const BRAGG_MULTIPLE = 10;
const FEWEST_CELLS_A_SIDE = 16;
/** Noise passes 15 dB over its median in one cell of 3 × 10⁹. */
const ECHO_OVER_NOISE = 10 ** 1.5;
/** Without noise, cells 80 dB under the peak are sidelobes or rounding. */
const FAINTEST_ECHO = 1e-8;

function farthestEchoHz({ columns }: MatrixDescription, powers: ArrayLike<number>): number {
  const peaks = new Float64Array(columns.count);
  for (let cell = 0; cell < powers.length; cell++) {
    peaks[cell % columns.count] = Math.max(peaks[cell % columns.count], powers[cell]);
  }
  const peak = peaks.reduce((a, b) => Math.max(a, b));
  const threshold = Math.max(ECHO_OVER_NOISE * noiseFloor(powers), FAINTEST_ECHO * peak);
  return peaks.reduce(
    (farthest, power, column) =>
      power > threshold ? Math.max(farthest, Math.abs(axisValue(columns, column))) : farthest,
    0,
  );
}

/**
 * Half the width of a view about 0 Hz that holds the sea echo, every other echo and every mark, or
 * undefined for the whole map. It grows by doubling, so that the plots of one run mostly share a view.
 */
export function fitDopplerView(
  map: MatrixDescription,
  powers: ArrayLike<number>,
  markedHz: readonly number[],
): number | undefined {
  const { columns, facts } = map;
  if (!facts.carrierHz) return undefined;
  const stepHz = Math.abs(columns.step);
  const neededHz = markedHz.reduce(
    (most, hz) => Math.max(most, Math.abs(hz) + stepHz),
    farthestEchoHz(map, powers),
  );
  let halfHz = Math.max(BRAGG_MULTIPLE * braggFrequencyHz(facts.carrierHz), FEWEST_CELLS_A_SIDE * stepHz);
  while (halfHz < neededHz) halfHz *= 2;
  const ends = [columns.start, axisValue(columns, columns.count - 1)];
  return Math.min(...ends) < -1.5 * halfHz && Math.max(...ends) > 1.5 * halfHz ? halfHz : undefined;
}
