/**
 * Measures the phase that the ionosphere adds to a dwell (pulses × ranges, complex), from the stronger
 * Bragg line. The sea's own phase differs from range to range and averages out of the phase gradient.
 */
import { mean, sum } from 'd3-array';

/** Pulses are first added up into about so many samples for each period of the Bragg frequency. */
const SAMPLES_PER_PERIOD = 16;
/** The Gaussian filter around the line: −28 dB at 0 Hz, and nothing at the other line. */
const FILTER_PERIODS = 0.4;
/** Each pass narrows the line, so that the next sees more of the wander. */
const PASSES = 4;
/** A line must hold this many times the power of an equal band away from the sea. */
const LEAST_CONTRAST = 3;

/** The ranges from `first` to before `end`, which share one phase. */
export interface RangeGroup {
  readonly first: number;
  readonly end: number;
}

/** Interleaved complex, one for each range. */
type Series = readonly Float64Array[];

export class PhaseWander {
  readonly #pulses: number;
  readonly #columns: number;
  readonly #pulsesPerSample: number;
  readonly #samples: number;
  /** The turn of the approaching Bragg line from sample to sample, in radians. */
  readonly #braggTurn: number;
  readonly #taps: Float64Array;

  constructor(pulses: number, columns: number, braggCyclesPerPulse: number) {
    this.#pulses = pulses;
    this.#columns = columns;
    this.#pulsesPerSample = Math.max(1, Math.floor(1 / (SAMPLES_PER_PERIOD * braggCyclesPerPulse)));
    this.#samples = Math.floor(pulses / this.#pulsesPerSample);
    this.#braggTurn = 2 * Math.PI * braggCyclesPerPulse * this.#pulsesPerSample;
    const sigma = (2 * Math.PI * FILTER_PERIODS) / this.#braggTurn;
    this.#taps = Float64Array.from({ length: Math.ceil(3.5 * sigma) }, (_, k) =>
      Math.exp(-0.5 * (k / sigma) ** 2),
    );
  }

  /** The phase in radians, at each pulse, by which the line departs from theory; undefined if none shows. */
  measure(dwell: Float32Array, group: RangeGroup, withoutShift: boolean): Float64Array | undefined {
    const series = this.#decimate(dwell, group);
    const steady = (turn: number): Float64Array =>
      Float64Array.from({ length: this.#samples }, (_, k) => turn * k);
    const powerAt = (turn: number): number =>
      sum(this.#isolate(series, steady(turn)), (line) => sum(line, (x) => x * x));
    const [approaching, receding] = [1, -1].map((sign) => powerAt(sign * this.#braggTurn));
    const awayFromSea = Math.min(Math.PI, 4 * this.#braggTurn);
    if (!(Math.max(approaching, receding) > LEAST_CONTRAST * powerAt(awayFromSea))) return undefined;

    const lineTurn = approaching > receding ? this.#braggTurn : -this.#braggTurn;
    const phase = steady(lineTurn);
    for (let pass = 0; pass < PASSES; pass++) addCommonPhase(phase, this.#isolate(series, phase));
    removeLine(phase, withoutShift ? slopeOf(phase) : lineTurn);
    return Float64Array.from({ length: this.#pulses }, (_, pulse) => {
      const sample = (pulse + 0.5) / this.#pulsesPerSample - 0.5;
      const k = Math.max(0, Math.min(this.#samples - 2, Math.floor(sample)));
      return phase[k] + (sample - k) * (phase[k + 1] - phase[k]);
    });
  }

  /** Turns each pulse back by its wander, in place. */
  correct(dwell: Float32Array, { first, end }: RangeGroup, wander: Float64Array): void {
    for (let pulse = 0; pulse < this.#pulses; pulse++) {
      for (
        let column = first, cos = Math.cos(wander[pulse]), sin = Math.sin(wander[pulse]);
        column < end;
        column++
      ) {
        turnBack(dwell, dwell, 2 * (pulse * this.#columns + column), cos, sin);
      }
    }
  }

  #decimate(dwell: Float32Array, { first, end }: RangeGroup): Series {
    const series = Array.from({ length: end - first }, () => new Float64Array(2 * this.#samples));
    for (let pulse = 0; pulse < this.#samples * this.#pulsesPerSample; pulse++) {
      const to = 2 * Math.floor(pulse / this.#pulsesPerSample);
      for (let column = first; column < end; column++) {
        const from = 2 * (pulse * this.#columns + column);
        series[column - first][to] += dwell[from];
        series[column - first][to + 1] += dwell[from + 1];
      }
    }
    return series;
  }

  /** What follows `phase` closely, brought to 0 Hz. */
  #isolate(series: Series, phase: Float64Array): Series {
    const [cos, sin, taps, samples] = [phase.map(Math.cos), phase.map(Math.sin), this.#taps, this.#samples];
    const mixed = new Float64Array(2 * samples);
    return series.map((values) => {
      for (let k = 0; k < samples; k++) turnBack(mixed, values, 2 * k, cos[k], sin[k]);
      const line = new Float64Array(2 * samples);
      for (let k = 0; k < samples; k++) {
        for (let j = Math.max(0, k - taps.length + 1); j < Math.min(samples, k + taps.length); j++) {
          line[2 * k] += taps[Math.abs(j - k)] * mixed[2 * j];
          line[2 * k + 1] += taps[Math.abs(j - k)] * mixed[2 * j + 1];
        }
      }
      return line;
    });
  }
}

type Floats = Float32Array | Float64Array;

function turnBack(target: Floats, source: Floats, at: number, cos: number, sin: number): void {
  const re = source[at];
  target[at] = re * cos + source[at + 1] * sin;
  target[at + 1] = source[at + 1] * cos - re * sin;
}

/** Adds the running sum of arg Σ z(k) z*(k − 1), where the sum is over ranges. */
function addCommonPhase(phase: Float64Array, lines: Series): void {
  for (let k = 1, turned = 0; k < phase.length; k++) {
    const re = sum(lines, (z) => z[2 * k] * z[2 * k - 2] + z[2 * k + 1] * z[2 * k - 1]);
    const im = sum(lines, (z) => z[2 * k + 1] * z[2 * k - 2] - z[2 * k] * z[2 * k - 1]);
    turned += Math.atan2(im, re);
    phase[k] += turned;
  }
}

/** By least squares. */
function slopeOf(values: Float64Array): number {
  const centre = (values.length - 1) / 2;
  return sum(values, (value, k) => value * (k - centre)) / sum(values, (_, k) => (k - centre) ** 2);
}

/** Leaves a mean of 0. */
function removeLine(values: Float64Array, slope: number): void {
  const [centre, level] = [(values.length - 1) / 2, mean(values) ?? 0];
  for (let k = 0; k < values.length; k++) values[k] -= level + slope * (k - centre);
}
