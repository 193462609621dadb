/** Pd through the whole chain, for targets in the middle of their cells, against theory with the CFAR loss. */
import { cross, range } from 'd3-array';
import { DETECTORS, type Detector, type Reference } from '../../src/dsp/detection/textbook.ts';
import { powerRatioToDb, roundTripToRangeKm } from '../../src/dsp/units.ts';
import { noiseBandwidthBins, windowWeights } from '../../src/dsp/windows.ts';
import { blocks, Flowgraph, requiredSnrDb } from '../../src/index.ts';

const PFA = 1e-6;
const [CHIPS, CHIP_RATE_HZ, PRF_HZ, PULSES] = [13, 1e4, 40, 256];
const SENT_DBM = 30;
/** So far apart that none is in the window of another. */
const TARGET_CELLS = cross(range(40, 460, 40), range(32, PULSES, 64));

/** `cells` is how many independent cells the window is worth, and `ranked` how many os ranks. */
export const SETUPS = {
  'no window, 16 cells in a line': {
    kaiserBeta: 0,
    window: { along: 'doppler', guardDopplerCells: 1, referenceDopplerCells: 8 },
    cells: 16,
    ranked: 16,
  },
  'β = 31, default window': { kaiserBeta: 31, window: {}, cells: 120, ranked: 112 },
} as const;

type Setup = (typeof SETUPS)[keyof typeof SETUPS];
type Swerling = 0 | 1 | 3;

function referenceOf(detector: Detector, { cells, ranked }: Setup): Reference {
  if (detector === 'ca') return { detector, cells };
  return detector === 'os'
    ? { detector, cells: ranked, rank: 0.75 * ranked }
    : { detector, halves: [cells / 2, cells / 2] };
}

/** There is no carrier, so that a target has a Doppler and yet stays in its cell. */
function chainOf({ kaiserBeta }: Setup, swerling: Swerling, snrDb: number, scans: number): Flowgraph {
  const window = { window: 'kaiser', kaiserBeta } as const;
  const gainDb = powerRatioToDb((CHIPS * PULSES) / noiseBandwidthBins(windowWeights(window, PULSES)));
  const targets = TARGET_CELLS.map(([row, column]) => ({
    rangeKm: roundTripToRangeKm(row / (2 * CHIP_RATE_HZ)),
    dopplerHz: (column / PULSES - 0.5) * PRF_HZ,
    fluctuation: swerling === 0 ? ('none' as const) : (`swerling${swerling}` as const),
  }));
  const graph = new Flowgraph();
  graph.add('code', blocks.codeSource, { code: 'barker13', bandwidthHz: CHIP_RATE_HZ });
  graph.add('modulator', blocks.modulator, { samplesPerChip: 2 });
  graph.add('gate', blocks.pulseGate, { prfHz: PRF_HZ, pulses: PULSES, scans });
  graph.add('channel', blocks.channel, {
    attenuationDb: 0,
    targets,
    noise: { powerDbm: SENT_DBM + gainDb - snrDb },
  });
  graph.add('framer', blocks.dwellFramer);
  graph.add('matched', blocks.matchedFilter);
  graph.add('window', blocks.window, window);
  graph.add('doppler', blocks.dopplerFft, { output: 'power' });
  const ids = ['code', 'modulator', 'gate', 'channel', 'framer', 'matched', 'window', 'doppler'];
  for (const [at, id] of ids.slice(1).entries()) graph.connect(ids[at], id);
  return graph;
}

export interface PdPoint {
  readonly detector: Detector;
  readonly pd: number;
  /** The SNR that was given, less the one at which theory reaches this Pd. */
  readonly excessDb: number;
}

export async function measurePd(
  setup: Setup,
  swerling: Swerling,
  snrDb: number,
  scans: number,
): Promise<PdPoint[]> {
  const graph = chainOf(setup, swerling, snrDb, scans);
  const wanted = new Set(TARGET_CELLS.map(([row, column]) => row * PULSES + column));
  const hits = { ca: 0, go: 0, so: 0, os: 0 };
  for (const detector of DETECTORS) {
    const cfar = graph.add(detector, blocks.cfar, { pfa: PFA, detector, ...setup.window });
    graph.connect('doppler', detector);
    graph.observe(cfar.outputs.out).subscribe(({ records }) => {
      hits[detector] += records.filter(({ row, column }) => wanted.has(row * PULSES + column)).length;
    });
  }
  await graph.run({ seed: 1 });
  return DETECTORS.map((detector) => {
    const pd = hits[detector] / (scans * wanted.size);
    return {
      detector,
      pd,
      excessDb: snrDb - requiredSnrDb(pd, { pfa: PFA, swerling, cfar: referenceOf(detector, setup) }),
    };
  });
}
