/** Pairs of flowgraphs that differ in one thing. */

type Blocks = Record<string, object>;

export interface ScalingCase {
  readonly what: string;
  readonly values: readonly [number, number];
  graph(value: number): { readonly blocks: Blocks; readonly connections: readonly string[] };
}

type Graph = ReturnType<ScalingCase['graph']>;

const RADAR = {
  pulses: 256,
  scans: 10,
  prfHz: 20,
  cells: 500,
  targets: 3,
  echoDbm: -100,
  hasNoise: true,
  channel: {},
  clutterMap: undefined as object | undefined,
  cfar: {},
};
const CELL_KM = 7.4948;
const NEAREST_KM = 300;

/** Evenly over the map, by the golden ratio. */
function targetsOf({ targets, cells, prfHz }: typeof RADAR): object[] {
  return Array.from({ length: targets }, (_, n) => ({
    rangeKm: NEAREST_KM + ((n + 0.5) / targets) * cells * CELL_KM,
    dopplerHz: (((n * 0.618034) % 1) - 0.5) * 0.9 * prfHz,
    rcsDbsm: 0,
  }));
}

/** From the code to the score, with a plot. */
function radar(changes: Partial<typeof RADAR>): Graph {
  const spec = { ...RADAR, ...changes };
  const { pulses, scans, prfHz, echoDbm, clutterMap } = spec;
  const noise = spec.hasNoise ? { powerDbm: echoDbm + 10 } : undefined;
  const map = clutterMap ? 'clutter' : 'doppler';
  return {
    blocks: {
      code: { type: 'code-source', code: 'barker13', bandwidthHz: 10_000 },
      modulator: { type: 'modulator', samplesPerChip: 2 },
      gate: { type: 'pulse-gate', prfHz, pulses, scans },
      transmitter: { type: 'upconverter', carrierHz: 6e6, powerDbm: 60 },
      channel: {
        type: 'channel',
        attenuationDb: 60 - echoDbm,
        targets: targetsOf(spec),
        noise,
        ...spec.channel,
      },
      framer: { type: 'dwell-framer', minRangeKm: NEAREST_KM, maxRangeKm: NEAREST_KM + spec.cells * CELL_KM },
      matched: { type: 'matched-filter' },
      window: { type: 'window', window: 'kaiser', kaiserBeta: spec.hasNoise ? 7 : 20 },
      doppler: { type: 'doppler-fft', output: 'power' },
      ...(clutterMap && { clutter: { type: 'clutter-map', ...clutterMap } }),
      cfar: { type: 'cfar', ...spec.cfar },
      group: { type: 'group' },
      score: { type: 'score' },
      plot: { type: 'map-plot' },
    },
    connections: [
      `code -> modulator -> gate -> transmitter -> channel -> framer -> matched -> window -> doppler${clutterMap ? ' -> clutter' : ''}`,
      `${map} -> cfar -> group -> score`,
      `${map} -> group.map`,
      `${map} -> plot`,
      'channel.truth -> score.truth',
      'channel.truth -> plot.truth',
      'group -> plot.detections',
    ],
  };
}

function chain(blocks: Blocks): Graph {
  return { blocks, connections: [Object.keys(blocks).join(' -> ')] };
}

function receiver(samples: number, source: object): Graph {
  return chain({
    source: { sampleRateHz: 1e6, samples, ...source },
    shift: { type: 'frequency-shift', shiftHz: 1000 },
    long: { type: 'filter', cutoffHz: 1e5, transitionHz: 1e4 },
    short: { type: 'filter', cutoffHz: 2e5, transitionHz: 2e5 },
    slower: { type: 'resampler', decimation: 4 },
    power: { type: 'magnitude' },
    sink: { type: 'null-sink' },
  });
}

const tone = (powerDbm: number): object => ({ type: 'signal-source', frequencyHz: 5e4, powerDbm });
const SHORT_TONE = { ...tone(0), sampleRateHz: 1e6, samples: 50_000 };

function gains(count: number): Blocks {
  return Object.fromEntries(Array.from({ length: count }, (_, n) => [`gain${n}`, { type: 'gain' }]));
}

function windowCase(detector: string, widest: number): ScalingCase {
  return {
    what: `CFAR (${detector}), reference cells on each side`,
    values: [widest / 10, widest],
    graph: (cells) =>
      radar({
        pulses: 1024,
        scans: 20,
        cfar: { detector, referenceRangeCells: cells, referenceDopplerCells: cells },
      }),
  };
}

const SEA = { sea: { minRangeKm: 400, maxRangeKm: 1900, rcsDbsm: 20 } };

export const SCALING_CASES: Readonly<Record<string, ScalingCase>> = {
  samples: {
    what: 'Samples through filters',
    values: [1e7, 1e8],
    graph: (count) => receiver(count, tone(0)),
  },
  pulses: { what: 'Pulses in a dwell', values: [256, 2560], graph: (pulses) => radar({ pulses }) },
  cells: {
    what: 'Range cells',
    values: [2000, 20_000],
    graph: (cells) => radar({ cells, prfHz: 16_000 / (cells + 100), scans: 4 }),
  },
  scans: { what: 'Scans', values: [100, 1000], graph: (scans) => radar({ scans, pulses: 32 }) },
  targets: {
    what: 'Targets',
    values: [400, 4000],
    graph: (targets) => radar({ targets, scans: 2, cells: 5000, prfHz: 2 }),
  },
  detections: {
    what: 'False alarms, by Pfa',
    values: [1e-3, 1e-2],
    graph: (pfa) => radar({ pulses: 4096, scans: 2, cfar: { pfa } }),
  },
  chain: {
    what: 'Blocks in a chain',
    values: [900, 9000],
    graph: (count) => chain({ source: SHORT_TONE, ...gains(count), sink: { type: 'null-sink' } }),
  },
  branches: {
    what: 'Blocks side by side',
    values: [900, 9000],
    graph: (count) => ({
      blocks: { source: SHORT_TONE, ...gains(count) },
      connections: Object.keys(gains(count)).map((id) => `source -> ${id}`),
    }),
  },
  ca: windowCase('ca', 200),
  go: windowCase('go', 200),
  os: windowCase('os', 70),
  history: {
    what: 'Scans in a sliding clutter map',
    values: [10, 100],
    graph: (scans) =>
      radar({ scans: 400, pulses: 64, clutterMap: { method: 'normalize', sliding: true, scans } }),
  },
  faintTone: { what: 'Filters, tone in dBm', values: [0, -230], graph: (dbm) => receiver(3e7, tone(dbm)) },
  faintEchoes: {
    what: 'Radar with sea and noise, echoes in dBm',
    values: [-100, -230],
    graph: (echoDbm) => radar({ echoDbm, scans: 60, channel: SEA, clutterMap: { method: 'recursive' } }),
  },
  faintSidelobes: {
    what: 'Radar without noise, echoes in dBm',
    values: [-100, -230],
    graph: (echoDbm) =>
      radar({ echoDbm, scans: 60, hasNoise: false, channel: SEA, clutterMap: { method: 'recursive' } }),
  },
  zeros: {
    what: 'Radar, with noise (1) and with nothing but zeros (0)',
    values: [1, 0],
    graph: (level) =>
      radar({ scans: 100, hasNoise: level > 0, targets: 0, clutterMap: { method: 'recursive' } }),
  },
};
