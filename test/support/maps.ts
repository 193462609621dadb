/** Range-Doppler maps made from first principles, without the processing blocks. */
import { randomLcg } from 'd3-random';

/** Taps that colour white noise as `samples` samples a chip do. */
export const chipTaps = (samples) => Array(samples).fill(1);

/** Taps that colour white noise nearly as a Kaiser window of a large `beta` does. */
export function kaiserTaps(beta) {
  const reach = Math.ceil(Math.sqrt(1.5 * beta));
  return Array.from({ length: 2 * reach + 1 }, (_, k) =>
    Math.exp(-((Math.PI * (k - reach)) ** 2) / (2 * beta)),
  );
}

function correlationOf(taps, turnPerCell) {
  const at = (lag) => taps.reduce((sum, tap, k) => sum + tap * (taps[k + lag] ?? 0), 0);
  return Float64Array.from(
    taps.flatMap((_, lag) => [Math.cos, Math.sin].map((part) => (part(lag * turnPerCell) * at(lag)) / at(0))),
  );
}

/** Range from 1000 km in steps of 10, and Doppler in steps of 0.1 Hz around 0. */
export function describeMap(
  rows,
  columns,
  { type = 'power', rangeTaps = [1], dopplerTaps = [1], facts = {} } = {},
) {
  return {
    kind: 'matrix',
    layout: 'map',
    type,
    rows: {
      name: 'range',
      unit: 'km',
      start: 1000,
      step: 10,
      count: rows,
      correlation: correlationOf(rangeTaps, 0),
    },
    columns: {
      name: 'Doppler',
      unit: 'Hz',
      start: -0.1 * (columns >> 1),
      step: 0.1,
      count: columns,
      periodCells: columns,
      correlation: correlationOf(dopplerTaps, Math.PI),
    },
    facts,
  };
}

/** Gives one interleaved complex map of unit-power Gaussian noise at each call. */
export function noiseMaps(seed, rows, columns, { rangeTaps = [1], dopplerTaps = [1] } = {}) {
  const uniform = randomLcg(seed);
  const energy = (taps) => taps.reduce((sum, tap) => sum + tap * tap, 0);
  const variance = 1 / (energy(rangeTaps) * energy(dopplerTaps));
  const floats = 2 * columns;
  const white = new Float64Array(floats + 2 * dopplerTaps.length);
  const lines = new Float64Array((rows + rangeTaps.length - 1) * floats);
  return () => {
    lines.fill(0);
    for (let start = 0; start < lines.length; start += floats) {
      for (let at = 0; at < floats; ) {
        const [x, y] = [2 * uniform() - 1, 2 * uniform() - 1];
        const square = x * x + y * y;
        if (square >= 1 || square === 0) continue;
        const radius = Math.sqrt((-variance * Math.log(square)) / square);
        white[at++] = x * radius;
        white[at++] = y * radius;
      }
      for (let at = floats; at < white.length; at++) white[at] = white[at - floats];
      dopplerTaps.forEach((tap, k) => {
        for (let at = 0; at < floats; at++) lines[start + at] += tap * white[at + 2 * k];
      });
    }
    const map = new Float32Array(rows * floats);
    rangeTaps.forEach((tap, k) => {
      for (let at = 0; at < map.length; at++) map[at] += tap * lines[at + k * floats];
    });
    return map;
  };
}

export function powerOf(map, power = new Float32Array(map.length / 2)) {
  for (let at = 0; at < power.length; at++) power[at] = map[2 * at] ** 2 + map[2 * at + 1] ** 2;
  return power;
}

/** The complex response, `offset` cells from a tone, of a Fourier transform with the given weights. */
function toneResponse(weights, offset) {
  const part = (of) =>
    weights.reduce((sum, w, n) => sum + w * of((-2 * Math.PI * offset * n) / weights.length), 0);
  const gain = weights.reduce((sum, w) => sum + w);
  return [part(Math.cos) / gain, part(Math.sin) / gain];
}

/** `response` gives the complex amplitude at any distance in cells from a point target. */
export function spreadOf(response, cells) {
  const places = Array.from({ length: 21 }, (_, step) => step / 20 - 0.5);
  const size = (offset) => Math.hypot(...response(offset));
  const peaks = places.map(size);
  return Float64Array.from({ length: cells }, (_, k) =>
    Math.max(...places.map((at, step) => size(k - at) / peaks[step])),
  );
}

/**
 * A complex map with a Doppler window of `weights`, and a real range response that is also the noise's
 * correlation. `render` draws targets {row, column, snrDb}, by default without noise.
 */
export function pointTargetMap(rows, weights, rangeResponse, facts = {}) {
  const columns = weights.length;
  const plain = describeMap(rows, columns, { type: 'complex', facts });
  const squares = weights.map((w) => w * w);
  const lags = (count, at) => Float64Array.from(Array.from({ length: count }, (_, lag) => at(lag)).flat());
  const inRange = (offset) => [rangeResponse(offset), 0];
  const description = {
    ...plain,
    rows: { ...plain.rows, correlation: lags(rows, inRange), spread: spreadOf(inRange, rows) },
    columns: {
      ...plain.columns,
      correlation: lags(columns, (lag) => toneResponse(squares, lag)),
      spread: spreadOf((offset) => toneResponse(weights, offset), columns / 2 + 1),
    },
  };
  const render = (targets, map = new Float32Array(2 * rows * columns)) => {
    for (const { row, column, snrDb } of targets) {
      const tone = lags(columns, (cell) => toneResponse(weights, cell - column));
      for (let cell = 0; cell < rows; cell++) {
        const amplitude = 10 ** (snrDb / 20) * rangeResponse(cell - row);
        for (let at = 0; at < tone.length; at++) map[cell * tone.length + at] += amplitude * tone[at];
      }
    }
    return map;
  };
  return { description, render };
}

/** Inputs for the harness: `scans` maps of noise, complex or power. */
export function noiseInput(seed, scans, rows, columns, options = {}) {
  const next = noiseMaps(seed, rows, columns, options);
  const description = describeMap(rows, columns, options);
  return {
    description,
    data: Array.from({ length: scans }, () => (description.type === 'power' ? powerOf(next()) : next())),
  };
}
