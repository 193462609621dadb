/** Small graphs that work, one for each block that only computes. Tests spoil their parameters. */
import { packagePath } from '../../src/formats/package-files.ts';

const RANGES = { minRangeKm: 300, maxRangeKm: 900 };
const TARGETS = [{ rangeKm: 600, dopplerHz: 20 }];
const NOISE = { powerDbm: -100, level: { spreadDb: 3 }, impulses: { rateHz: 10, share: 0.2 } };
const SKY = { shiftHz: 0.1, spreadHz: 0.1, wanderDeg: 10, wanderS: 5 };
const SCENARIO = { scenario: packagePath('flowgraphs', 'scenarios', 'ship.json'), set: { pulses: 8 } };

/** By name: what feeds each input (the first, if it is text), the parameters, and the type if it is not the name. */
export const SAMPLES: Record<
  string,
  [feeds: string | Record<string, string>, params?: object, type?: string]
> = {
  'signal-source': [{}, { sampleRateHz: 8000, frequencyHz: 440, samples: 3000 }],
  'noise-source': [{}, { sampleRateHz: 8000, samples: 3000 }],
  add: [{ a: 'signal-source', b: 'noise-source' }],
  multiply: [{ a: 'signal-source', b: 'noise-source' }],
  magnitude: ['noise-source'],
  db: ['magnitude'],
  delay: ['noise-source', { samples: 10 }],
  filter: ['noise-source', { cutoffHz: 1000 }],
  'band filter': ['noise-source', { response: 'bandpass', lowHz: 500, highHz: 1500 }, 'filter'],
  fir: ['noise-source', { taps: [0.5, 0.5] }],
  'frequency-shift': ['noise-source', { shiftHz: 100 }],
  copy: ['noise-source'],
  gain: ['noise-source', { gainDb: 6 }],
  head: ['noise-source', { count: 100 }],
  'null-sink': ['noise-source'],
  resampler: ['noise-source', { sampleRateHz: 6000 }],
  'ratio resampler': ['noise-source', { interpolation: 3, decimation: 2 }, 'resampler'],
  spectrum: ['noise-source', { length: 64 }],
  probe: ['noise-source'],
  'spectrum probe': ['noise-source', { view: 'spectrum' }, 'probe'],

  'code-source': [{}, { code: 'barker13', bandwidthHz: 10_000 }],
  chirp: [{}, { code: 'chirp', bandwidthHz: 10_000, pulseS: 0.002 }, 'code-source'],
  'chirp modulator': ['chirp', {}, 'modulator'],
  'known-waveform': ['noise-source', { code: 'barker13', bandwidthHz: 4000, prfHz: 50, pulses: 8 }],
  modulator: ['code-source', { samplesPerChip: 2 }],
  'pulse-gate': ['modulator', { prfHz: 100, pulses: 16, scans: 3 }],
  upconverter: ['pulse-gate', { carrierHz: 6e6, powerDbm: 30 }],
  passband: ['pulse-gate', { carrierHz: 100e3, powerDbm: 30, rfSampleRateHz: 400e3 }, 'upconverter'],
  channel: [
    'upconverter',
    { attenuationDb: 120, targets: TARGETS, sea: { ...RANGES, rcsDbsm: 0 }, ionosphere: SKY, noise: NOISE },
  ],
  attenuation: ['upconverter', { attenuationDb: 100 }],
  interferer: ['upconverter', { powerDbm: -50, offsetHz: 100, spreadHz: 5 }],
  'ionospheric-doppler': ['upconverter', SKY],
  'land-clutter': ['upconverter', { ...RANGES, rcsDbsm: 0 }],
  'sea-clutter': ['upconverter', { ...RANGES, rcsDbsm: 0 }],
  'spiky sea': ['upconverter', { ...RANGES, rcsDbsm: 0, distribution: 'k', shape: 1 }, 'sea-clutter'],
  'propagation-delay': ['upconverter', { rangeKm: 500 }],
  'delay in time': ['upconverter', { delayS: 0.001 }, 'propagation-delay'],
  'radio-noise': ['upconverter', NOISE],
  targets: ['upconverter', { targets: TARGETS }],
  'moving targets': ['upconverter', { targets: [{ rangeKm: 600, radialSpeedKmh: 30 }] }, 'targets'],

  adc: ['upconverter', { bits: 12, fullScaleDbm: 40 }],
  amplifier: ['upconverter', { gainDb: 20, noiseFigureDb: 5 }],
  decimator: ['upconverter', { sampleRateHz: 10_000 }],
  preselector: ['upconverter', { bandwidthHz: 10_000 }],
  mixer: ['passband', { ifHz: 50e3 }],
  'if-filter': ['mixer', { bandwidthHz: 15_000 }],
  'quadrature-mixer': ['passband'],
  receiver: ['upconverter', { gainDb: 20 }],
  'passband receiver': ['passband', { gainDb: 20 }, 'receiver'],
  'transmit-blanking': ['upconverter'],

  'dwell-framer': ['channel', RANGES],
  'excise-impulses': ['dwell-framer'],
  'matched-filter': ['dwell-framer'],
  'long gate': ['modulator', { prfHz: 100, pulses: 64, scans: 1 }, 'pulse-gate'],
  'long dwell': ['long gate', {}, 'dwell-framer'],
  'phase-correction': ['long dwell', { braggHz: 16 }],
  window: ['matched-filter', { window: 'kaiser' }],
  'chebyshev window': ['matched-filter', { window: 'chebyshev' }, 'window'],
  'doppler-fft': ['window', { length: 64 }],
  'clutter-map': ['doppler-fft', { scans: 2 }],
  cfar: ['doppler-fft', { pfa: 1e-3 }],
  'ranking cfar': ['doppler-fft', { pfa: 1e-3, detector: 'os' }, 'cfar'],
  group: [{ in: 'cfar', map: 'doppler-fft' }],
  score: [{ in: 'group', truth: 'channel.truth' }],
  compare: ['score'],
  'map-plot': [{ in: 'doppler-fft', detections: 'group', truth: 'channel.truth' }],
  'map probe': ['doppler-fft', {}, 'probe'],

  'scenario-transmitter': [{}, SCENARIO],
  'sky-wave-channel': ['scenario-transmitter'],
};

export const typeOf = (name: string): string => SAMPLES[name][2] ?? name;

/** The flowgraph of a sample block and all that feeds it. The caller may change it. */
export function sampleGraph(last: string) {
  const blocks = {};
  const connections: string[] = [];
  const add = (name: string): void => {
    if (name in blocks) return;
    const [feeds, params] = SAMPLES[name];
    blocks[name] = { type: typeOf(name), ...structuredClone(params) };
    for (const [port, source] of typeof feeds === 'string' ? [['', feeds]] : Object.entries(feeds)) {
      add(source.split('.')[0]);
      connections.push(`${source} -> ${name}${port && `.${port}`}`);
    }
  };
  add(last);
  return { version: 1, blocks, connections };
}
