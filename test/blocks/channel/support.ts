import { expect } from 'vitest';
import { runBlock } from '../../../src/runtime/harness.ts';

export const C_KM_PER_S = 299_792.458;
export const CARRIER_HZ = 6e6;
export const BARKER_13 = [1, 1, 1, 1, 1, -1, -1, 1, 1, -1, 1, -1, 1];

export const db = (ratio) => 10 * Math.log10(ratio);
export const rangeOf = (delayS) => (C_KM_PER_S * delayS) / 2;
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function times(count, make) {
  const values = new Array(count);
  for (let at = 0; at < count; at++) values[at] = make(at);
  return values;
}

/** A train of pulses, each the real samples `pulse`, as a complex envelope. */
export function pulseTrain({
  pulse = [1],
  sampleRateHz = 10_000,
  bandwidthHz = sampleRateHz,
  period = 100,
  pulses = 1,
  scans = 1,
}) {
  const length = period * pulses * scans;
  const data = new Float32Array(2 * length);
  for (let start = 0; start < length; start += period) {
    for (const [at, value] of pulse.entries()) data[2 * (start + at)] = value;
  }
  const render = () => [data.subarray(0, 2 * pulse.length)];
  const facts = {
    carrierHz: CARRIER_HZ,
    timing: { periodS: period / sampleRateHz, pulsesPerScan: pulses },
    waveform: { name: 'test', bandwidthHz, durationS: pulse.length / sampleRateHz, render },
  };
  return { description: describeSamples({ sampleRateHz, length, facts }), data };
}

export function describeSamples(fields) {
  return { kind: 'samples', type: 'complex', centerFrequencyHz: CARRIER_HZ, delayS: 0, facts: {}, ...fields };
}

/** A complex stream without pulses, from a function of time that gives [re, im]. */
export function continuous(sampleRateHz, length, valueAt = (_timeS) => [1, 0]) {
  const data = new Float32Array(2 * length);
  for (let at = 0; at < length; at++) {
    const value = valueAt(at / sampleRateHz);
    data[2 * at] = value[0];
    data[2 * at + 1] = value[1];
  }
  return { description: describeSamples({ sampleRateHz, length }), data };
}

export const run = (block, params, input, options = {}) =>
  runBlock(block, { params, inputs: { in: input }, seed: 1, ...options });

export async function output(block, params, input, options = {}): Promise<Float32Array> {
  return (await run(block, params, input, options)).outputs.out.data;
}

/** Every `step`th complex sample from `first`: one range cell in slow time. */
export function column(data, first, step) {
  const values = new Float64Array(2 * Math.ceil((data.length / 2 - first) / step));
  for (let at = 0; at < values.length; at++) values[at] = data[2 * (first + (at >> 1) * step) + (at & 1)];
  return values;
}

export const powers = (data) => times(data.length / 2, (at) => data[2 * at] ** 2 + data[2 * at + 1] ** 2);

/** The mean of x[n + lag] x*[n]. */
export function autocorrelation(data, lag) {
  let [re, im] = [0, 0];
  const count = data.length / 2 - lag;
  for (let a = 2 * lag, b = 0; b < 2 * count; a += 2, b += 2) {
    re += data[a] * data[b] + data[a + 1] * data[b + 1];
    im += data[a + 1] * data[b] - data[a] * data[b + 1];
  }
  return [re / count, im / count];
}

/** The complex amplitude of the tone at `cycles` a sample, under an optional window. */
export function toneAt(data, cycles, window = (_position) => 1) {
  let [re, im, weights] = [0, 0, 0];
  for (let at = 0; at < data.length / 2; at++) {
    const [weight, angle] = [window((2 * at) / data.length), 2 * Math.PI * cycles * at];
    re += weight * (data[2 * at] * Math.cos(angle) + data[2 * at + 1] * Math.sin(angle));
    im += weight * (data[2 * at + 1] * Math.cos(angle) - data[2 * at] * Math.sin(angle));
    weights += weight;
  }
  return [re / weights, im / weights];
}

export const powerOf = ([re, im]) => re ** 2 + im ** 2;

/** Pearson's correlation of a series with itself, `lag` later. */
export function correlationAt(values, lag) {
  const centre = mean(values);
  const products = (shift) =>
    mean(values.slice(shift).map((value, at) => (value - centre) * (values[at] - centre)));
  return products(lag) / products(0);
}

/** √n times Kolmogorov and Smirnov's distance. Independent samples of the law pass 1.95 once in 1000. */
export function kolmogorov(values, cdf) {
  const sorted = Float64Array.from(values).sort();
  const count = sorted.length;
  const distance = sorted.reduce(
    (most, value, at) => Math.max(most, Math.abs(cdf(value) - (at + 0.5) / count)),
    0,
  );
  return Math.sqrt(count) * (distance + 0.5 / count);
}

export const KOLMOGOROV_LIMIT = 1.95;

/** Simpson's rule. */
export function integrate(f, from, to, steps = 200) {
  const step = (to - from) / steps;
  let sum = f(from) + f(to);
  for (let at = 1; at < steps; at++) sum += f(from + at * step) * (at % 2 ? 4 : 2);
  return (sum * step) / 3;
}

export const normalCdf = (z) =>
  0.5 + integrate((u) => Math.exp(-(u ** 2) / 2), 0, z, 40) / Math.sqrt(2 * Math.PI);

/** The distribution of a power of mean 1 whose level is normal with a deviation of `spreadDb`. */
export function logNormalCdf(spreadDb) {
  const sigma = (spreadDb * Math.LN10) / 10;
  return (power) => normalCdf(Math.log(power) / sigma + sigma / 2);
}

export function expectWithin(value, wanted, tolerance) {
  expect(value).toBeGreaterThanOrEqual(wanted - tolerance);
  expect(value).toBeLessThanOrEqual(wanted + tolerance);
}

/** The power of the difference between two streams, over that of the second, in dB. */
export function errorDb(data, wanted) {
  expect(data.length).toBe(wanted.length);
  let [error, power] = [0, 0];
  for (let at = 0; at < data.length; at++) {
    error += (data[at] - wanted[at]) ** 2;
    power += wanted[at] ** 2;
  }
  return db(error / power);
}
