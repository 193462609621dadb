/** Plain measurements of test signals. Complex arrays are interleaved. */

export const decibels = (powerRatio: number) => 10 * Math.log10(powerRatio);

/** Σ x[n] e^(−2πi f n), as [re, im]. */
export function transformAt(x, cyclesPerSample: number) {
  let [re, im] = [0, 0];
  for (let n = 0; n < x.length / 2; n++) {
    const [cos, sin] = [
      Math.cos(2 * Math.PI * cyclesPerSample * n),
      Math.sin(2 * Math.PI * cyclesPerSample * n),
    ];
    re += x[2 * n] * cos + x[2 * n + 1] * sin;
    im += x[2 * n + 1] * cos - x[2 * n] * sin;
  }
  return [re, im];
}

export const powerGainAt = (taps, cyclesPerSample: number) =>
  Math.hypot(...transformAt(taps, cyclesPerSample)) ** 2;

/** The power of one complex tone, through a Hann window. */
export function tonePower(x, cyclesPerSample: number) {
  const samples = x.length / 2;
  const windowed = Float64Array.from(
    x,
    (value: number, i) => value * Math.sin((Math.PI * (i >> 1)) / samples) ** 2,
  );
  return powerGainAt(windowed, cyclesPerSample) / (samples / 2) ** 2;
}

export const realTone = (samples: number, cyclesPerSample: number, powerW = 1) =>
  Float32Array.from(
    { length: samples },
    (_, n) => Math.sqrt(2 * powerW) * Math.cos(2 * Math.PI * cyclesPerSample * n),
  );

export const meanPower = (x, floatsPerSample = 2) =>
  (floatsPerSample * x.reduce((sum, value) => sum + value * value, 0)) / x.length;

/** The middle half, which is clear of a filter's start and end. */
export const middle = (x) => x.subarray(2 * Math.floor(x.length / 8), 6 * Math.floor(x.length / 8));

/** Σ x[n + lag] x*[n], as [re, im]. */
export function correlationAt(x, lag: number) {
  let [re, im] = [0, 0];
  for (let at = 0; at + 2 * lag < x.length; at += 2) {
    re += x[at + 2 * lag] * x[at] + x[at + 2 * lag + 1] * x[at + 1];
    im += x[at + 2 * lag + 1] * x[at] - x[at + 2 * lag] * x[at + 1];
  }
  return [re, im];
}

/** The largest gap between a declared noise correlation and that of the samples, over the first lags. */
export function correlationError(x, declared, lags = 6) {
  const [power] = correlationAt(x, 0);
  const errors = Array.from({ length: lags }, (_, lag) => {
    const [re, im] = correlationAt(x, lag);
    return Math.hypot(re / power - (declared[2 * lag] ?? 0), im / power - (declared[2 * lag + 1] ?? 0));
  });
  return Math.max(...errors);
}
