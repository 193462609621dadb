/** One sound file of every kind that users bring, and what reads it. */

import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { readChipsFile } from '../../src/formats/chips-file.ts';
import { readCrossSectionFile } from '../../src/formats/cross-section-file.ts';
import { asShc, parseIgrf } from '../../src/formats/igrf-coefficients.ts';
import {
  readCollisionProfile,
  readIonosphereGrid,
  readIonosphereProfile,
} from '../../src/formats/ionosphere-tables.ts';
import { parseIndexTable, parseUrsiMap } from '../../src/formats/iri-coefficients.ts';
import { parseItuCoefficients } from '../../src/formats/itu-coefficients.ts';
import { formatNpyHeader } from '../../src/formats/npy-header.ts';
import { packagePath } from '../../src/formats/package-files.ts';
import { readText } from '../../src/formats/text.ts';
import { readTracks } from '../../src/formats/track-csv.ts';
import { coefficientCount, FOF2_MAP } from '../../src/physics/ionosphere/world-maps.ts';
import { loadScenario } from '../../src/scenario/load.ts';
import { openSweep } from '../../src/sweep/sweep-file.ts';
import { damagedBytes, damagedJson } from './damage.ts';
import { expectClear, tryFlowgraph } from './outcomes.ts';

interface SampleFile {
  readonly name: string;
  /** An object is saved as JSON. */
  readonly contents: string | Buffer | object;
  /** Gives the result, which is 'ran' or the refusal for a flowgraph. */
  read(path: string, given: string): unknown;
}

const lines = (...rows: string[]): string => `${rows.join('\n')}\n`;
const parsing = (parser) => (path: string) => parser(readText(path), path);
const array = (isComplex: boolean, ...shape: number[]): Buffer => {
  const floats = Float32Array.from(
    { length: shape.reduce((a, b) => a * b, isComplex ? 2 : 1) },
    (_, i) => 1 + ((i * i) % 17),
  );
  return Buffer.concat([formatNpyHeader(isComplex, shape), Buffer.from(floats.buffer)]);
};

/** Runs a chain of blocks on a.npy, after writing those of its two files that are given. */
function runningArray(
  files: Record<string, Buffer>,
  chain: Record<string, object>,
  source = {},
): SampleFile['read'] {
  return (path, given) => {
    const blocks = { source: { type: 'npy-source', path: 'a.npy', ...source }, ...chain };
    const graph = { version: 1, blocks, connections: [Object.keys(blocks).join(' -> ')] };
    for (const [name, contents] of Object.entries({ ...files, 'graph.json': JSON.stringify(graph) })) {
      writeFileSync(join(dirname(path), name), contents);
    }
    return tryFlowgraph(join(dirname(path), 'graph.json'), { given });
  };
}

const INNER = {
  version: 1,
  variables: { lag: null, lossDb: 6 },
  blocks: {
    late: { type: 'delay', samples: '=lag' },
    weak: { type: 'gain', gainDb: '=-lossDb' },
    sum: { type: 'add' },
  },
  connections: ['late -> weak -> sum.b'],
  inputs: { in: ['late', 'sum.a'] },
  outputs: { out: 'sum' },
};

const OUTER = {
  version: 1,
  title: 'Echo',
  description: ['A tone', 'and its echo'],
  seed: 3,
  variables: { rateHz: 8000, a: '=rateHz / 8', taps: [1, '=a'] },
  blocks: {
    tone: { type: 'signal-source', sampleRateHz: '=rateHz', frequencyHz: '=a', samples: 500 },
    wall: { type: 'inner.json', lag: 4 },
    smooth: { type: 'fir', taps: '=taps' },
    look: { type: 'probe', view: 'spectrum' },
  },
  connections: ['tone -> wall.in', 'wall.out -> smooth -> look'],
};

function runningWith(name: string, other: object): SampleFile['read'] {
  return (path, given) => {
    writeFileSync(join(dirname(path), name), JSON.stringify(other));
    return tryFlowgraph(join(dirname(path), 'graph.json'), { given });
  };
}

const WAVEFORM = {
  name: 'pair',
  bandwidthHz: 1000,
  durationS: 0.002,
  sampleRateHz: 1000,
  pulses: [[1, 0, -1, 0]],
};
const AXIS = {
  start: 0,
  step: 1,
  count: 24,
  periodCells: 24,
  correlation: [1, 0, 0.5, 0],
  spread: [1, 0.5, 0.01],
};
const COMMON = { version: 1, carrierHz: 6e6, inWatts: true, truth: [{ scan: 0, rangeKm: 5, dopplerHz: 2 }] };
const DETECTING = { cfar: { type: 'cfar', pfa: 0.01 } };
const DOPPLER = {
  match: { type: 'matched-filter' },
  doppler: { type: 'doppler-fft' },
  plot: { type: 'map-plot' },
};

const GRID_ROWS = [-50, -40].flatMap((lat) =>
  [-70, -60].flatMap((lon) =>
    ['100,1', '200,4', '300,6.5', '400,3'].map((cells) => `${lat},${lon},${cells}`),
  ),
);
const ITU_BLOCKS = { 'fakp(29,16,6)': 2784, 'fakabp(2,6)': 12, 'dud(5,12,5)': 300, 'fam(14,12)': 168 };

export const SAMPLE_FILES: Record<string, SampleFile> = {
  flowgraph: { name: 'graph.json', contents: OUTER, read: runningWith('inner.json', INNER) },
  'nested flowgraph': { name: 'inner.json', contents: INNER, read: runningWith('graph.json', OUTER) },
  scenario: {
    name: 'scenario.json',
    contents: parse(readFileSync(packagePath('flowgraphs', 'scenarios', 'ship.json'), 'utf8')),
    read: (path) => {
      const { ships, ...rest } = loadScenario(path, { data: dirname(path) });
      return { ...rest, ships: ships.map(({ voyage }) => voyage(60)) };
    },
  },
  array: {
    name: 'a.npy',
    contents: array(false, 1, 12, 12),
    read: runningArray({}, DETECTING, { rangeStepKm: 1, dopplerStepHz: 1 }),
  },
  'side file of maps': {
    name: 'a.npy.json',
    contents: {
      ...{ ...COMMON, layout: 'map', rows: AXIS, columns: AXIS, scans: [0, 1] },
      cellStatistics: { kind: 'ratio', divisor: { scans: 4, weight: 0.5, cellsPerScan: 1 } },
    },
    read: runningArray({ 'a.npy': array(false, 2, 24, 24) }, DETECTING),
  },
  'side file of dwells': {
    name: 'a.npy.json',
    contents: {
      ...{ ...COMMON, layout: 'dwell', waveform: WAVEFORM, pulseWeights: [1, 2, 2, 1] },
      ...{ rows: { step: 0.1 }, columns: { start: 0, step: 149.896229 } },
    },
    read: runningArray({ 'a.npy': array(true, 4, 16) }, DOPPLER),
  },
  'side file of samples': {
    name: 'a.npy.json',
    contents: {
      ...{
        ...COMMON,
        sampleRateHz: 1000,
        centerFrequencyHz: 6e6,
        delayS: 0,
        correlation: [1, 0],
        waveform: WAVEFORM,
      },
      timing: { periodS: 0.02, pulsesPerScan: 4 },
      tags: [
        { type: 'time', index: 0, utc: '2010-06-15T15:00:00Z' },
        { type: 'gap', index: 9, durationS: 0.001 },
      ],
    },
    read: runningArray({ 'a.npy': array(true, 200) }, { framer: { type: 'dwell-framer' }, ...DOPPLER }),
  },
  'SigMF metadata file': {
    name: 'a.sigmf-meta',
    contents: {
      global: {
        'core:datatype': 'ci16_le',
        'core:sample_rate': 8000,
        'core:version': '1.2.0',
        'core:offset': 0,
      },
      captures: [
        {
          'core:sample_start': 0,
          'core:global_index': 0,
          'core:frequency': 6e6,
          'core:datetime': '2010-06-15T15:00:00Z',
        },
        { 'core:sample_start': 50, 'core:global_index': 60, 'core:header_bytes': 0 },
      ],
    },
    read: runningArray(
      { 'a.sigmf-data': Buffer.alloc(400, 1) },
      { look: { type: 'probe' } },
      { type: 'iq-source', path: 'a.sigmf-meta' },
    ),
  },
  'sweep file': {
    name: 'sweep.json',
    contents: {
      version: 1,
      flowgraph: 'ship',
      vary: { pfa: [1e-6, 1e-4], shipSpeedKmh: '10:30:5' },
      trials: 2,
      seed: 1,
    },
    read: (path) => openSweep(path),
  },
  track: {
    name: 'track.csv',
    contents: lines(
      'mmsi,name,time,lat,lon',
      '701000001,Sur,2010-06-15T14:00Z,43.1 S,-47.25',
      '701000001,Sur,15/06/2010 16:00,-43.15,312.1',
    ),
    read: (path) => readTracks(path, () => {}),
  },
  profile: {
    name: 'profile.csv',
    contents: lines(
      'Sounding',
      'Height (km);Plasma freq (MHz)',
      '90;0',
      '110;2,5',
      '200;3,5',
      '300;7,25',
      '600;1',
    ),
    read: readIonosphereProfile,
  },
  grid: {
    name: 'grid.csv',
    contents: lines('lat_deg,lon_deg,height_km,plasma_freq_mhz', ...GRID_ROWS),
    read: readIonosphereGrid,
  },
  collisions: {
    name: 'nu.csv',
    contents: lines('height_km collision_freq_hz', '60 2e7', '90 3e5', '200 1e2'),
    read: readCollisionProfile,
  },
  'cross-sections': {
    name: 'rcs.csv',
    contents: lines('freq_mhz,aspect_deg,pol,rcs_dbsm', '5,0,v,10', '5,90,v,20.5', '15,0,v,30', '15,90,v,35'),
    read: readCrossSectionFile,
  },
  'NEC listing': {
    name: 'ship.out',
    contents: lines(
      ' FREQUENCY : 1.0000E+01 MHz',
      ' PLANE WAVE - THETA:  80.00 deg, PHI:   0.00 deg, ETA=   0.00 DEG, TYPE - LINEAR',
      ' ---------- RADIATION PATTERNS -----------',
      '   80.00      0.00     12.50  -999.99    12.50',
    ),
    read: readCrossSectionFile,
  },
  'list of chips': {
    name: 'chips.txt',
    contents: lines('# Barker', '1, 1, 1, -1, -1, 1, -1'),
    read: readChipsFile,
  },
  'table of chips': {
    name: 'chips.csv',
    contents: lines('level,phase_deg', '1,0', '0.5,120', '1,240'),
    read: readChipsFile,
  },
  'IGRF table': {
    name: 'igrf.txt',
    contents: lines(
      'g/h n m 2010.0 2015.0 2015-20',
      'g 1 0 -29000 -29100 10',
      'g 1 1 -1500 -1400 5',
      'h 1 1 5000 4900 -20',
    ),
    read: parsing((text, path) => parseIgrf(asShc(text), path)),
  },
  'solar indices': {
    name: 'ig_rz.dat',
    contents: lines('6,1,2011,', '1,2010,2,2010,', '10,11,12,13,', '20,21,22,23,'),
    read: parsing(parseIndexTable),
  },
  'URSI map': {
    name: 'ursi11.asc',
    contents: ' 0.12345678E+01-0.12345678E-01\n'.repeat(coefficientCount(FOF2_MAP) / 2),
    read: parsing(parseUrsiMap),
  },
  'ITU coefficients': {
    name: 'COEFF01W.txt',
    contents: lines(
      'month = 1',
      ...Object.entries(ITU_BLOCKS).flatMap(([label, count]) => [label, ' 1.5'.repeat(count)]),
    ),
    read: parsing(parseItuCoefficients),
  },
};

const isJson = (contents: SampleFile['contents']): boolean =>
  typeof contents === 'object' && !Buffer.isBuffer(contents);

export const bytesOf = ({ contents }: SampleFile): Buffer =>
  Buffer.from(isJson(contents) ? JSON.stringify(contents, null, 1) : (contents as string));

export function damagedCopies(sample: SampleFile): fc.Arbitrary<Buffer> {
  const bytes = damagedBytes(bytesOf(sample));
  return isJson(sample.contents)
    ? fc.oneof(bytes, { arbitrary: damagedJson(sample.contents), weight: 3 })
    : bytes;
}

/** Throws unless the reader gives a result with no NaN in it, or a clear refusal that names the file. */
export async function tryFile(sample: SampleFile, bytes: Buffer, folder: string): Promise<void> {
  const [path, given] = [join(folder, sample.name), bytes.toString('latin1')];
  writeFileSync(path, bytes);
  let result: unknown;
  try {
    result = await sample.read(path, given);
  } catch (error) {
    expectClear(error, given);
    if (!(error as Error).message.includes(sample.name)) throw error;
  }
  JSON.stringify(result, (key, value) => {
    if (Number.isNaN(value)) throw new Error(`${key} is NaN`);
    return value;
  });
}
