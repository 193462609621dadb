/**
 * Puts the simulated sea beside spectra that a SeaSonde measured at 46.5 MHz.
 * Usage: npx tsx validation/sea-echo.ts seasonde-tora.npy [PAGE.html]
 */
import { mean, median, range, sum, variance } from 'd3-array';
import { formatTable } from '../src/cli/table.ts';
import { braggFrequencyHz, dopplerToSpeedKmh, powerRatioToDb as toDb } from '../src/dsp/units.ts';
import { writeFilesAtomically } from '../src/formats/atomic-write.ts';
import { blocks, type DataBuffer, Flowgraph } from '../src/index.ts';
import { renderPage } from '../src/report/page.ts';

const CARRIER_HZ = 46.5e6;
const BINS = 1024;
const BIN_HZ = 1 / 256;
const BRAGG_HZ = braggFrequencyHz(CARRIER_HZ);
/** The measured range cells with a strong echo. */
const ROWS = range(5, 30);
/** The first-order regions reach this far from each Bragg frequency. */
const FIRST_ORDER_HZ = 0.215;
const NOISE_BEYOND_HZ = 1.6;
const ZERO_LINE_HZ = 0.02;

/** One spectrum for each range cell and scan. */
interface Spectra {
  readonly firstHz: number;
  readonly rows: readonly Float32Array[];
}

const frequenciesOf = ({ firstHz }: Spectra): number[] => range(BINS).map((bin) => firstHz + bin * BIN_HZ);
const meanOf = ({ rows }: Spectra): number[] =>
  range(BINS).map((bin) => sum(rows, (row) => row[bin]) / rows.length);

async function collect(graph: Flowgraph, output: string, firstHz: number): Promise<Spectra> {
  const rows: Float32Array[] = [];
  graph.observe(output).subscribe((buffer) => {
    rows.push(...ROWS.map((row) => (buffer as DataBuffer).data.subarray(row * BINS, (row + 1) * BINS)));
  });
  await graph.run({ seed: 1 });
  return { firstHz, rows };
}

/** The Doppler axis is the measured one. The range cells are far wider, which the sea's spectrum ignores. */
function simulate(sea: object, noisePowerDbm: number): Promise<Spectra> {
  const graph = new Flowgraph();
  graph.add('code', blocks.codeSource, { code: 'barker13', bandwidthHz: 500 });
  graph.add('modulator', blocks.modulator, { samplesPerChip: 2 });
  graph.add('gate', blocks.pulseGate, { prfHz: BINS * BIN_HZ, pulses: BINS, scans: 20 });
  graph.add('upconverter', blocks.upconverter, { carrierHz: CARRIER_HZ, powerDbm: 0 });
  graph.add('channel', blocks.channel, {
    attenuationDb: 0,
    sea: { minRangeKm: 4000, maxRangeKm: 16_000, rcsDbsm: 0, ...sea },
    noise: { powerDbm: noisePowerDbm },
  });
  graph.add('framer', blocks.dwellFramer, { minRangeKm: 8000, maxRangeKm: 13_000 });
  graph.add('matched', blocks.matchedFilter);
  graph.add('window', blocks.window, { window: 'hann' });
  graph.add('doppler', blocks.dopplerFft, { output: 'power' });
  const chain = [
    'code',
    'modulator',
    'gate',
    'upconverter',
    'channel',
    'framer',
    'matched',
    'window',
    'doppler',
  ];
  for (const [at, id] of chain.slice(1).entries()) graph.connect(chain[at], id);
  return collect(graph, 'doppler', (-BINS / 2) * BIN_HZ);
}

/** Every figure is of the mean spectrum less its noise floor, and levels are relative to both Bragg regions. */
function measure(spectra: Spectra): Record<string, number> {
  const [frequencies, powers] = [frequenciesOf(spectra), meanOf(spectra)];
  const binsWhere = (holds: (hz: number) => boolean): number[] =>
    range(BINS).filter((bin) => holds(frequencies[bin]));
  const noiseBins = binsWhere((hz) => Math.abs(hz) > NOISE_BEYOND_HZ);
  const floor = median(noiseBins, (bin) => powers[bin]) ?? 0;
  const powerIn = (bins: number[], weight = (_hz: number): number => 1): number =>
    sum(bins, (bin) => (powers[bin] - floor) * weight(frequencies[bin]));
  const [receding, approaching] = [-BRAGG_HZ, BRAGG_HZ].map((braggHz) => {
    const bins = binsWhere((hz) => Math.abs(hz - braggHz) < FIRST_ORDER_HZ);
    const power = powerIn(bins);
    const centreHz = powerIn(bins, (hz) => hz) / power;
    return { power, centreHz, spreadHz: Math.sqrt(powerIn(bins, (hz) => (hz - centreHz) ** 2) / power) };
  });
  const firstOrder = receding.power + approaching.power;
  const continuumDb = (fromHz: number, toHz: number): number =>
    toDb(powerIn(binsWhere((hz) => Math.abs(hz) > fromHz && Math.abs(hz) < toHz)) / firstOrder);
  const noiseCells = spectra.rows.flatMap((row) => noiseBins.map((bin) => row[bin] / floor));
  return {
    braggHz: (approaching.centreHz - receding.centreHz) / 2,
    shiftHz: (approaching.centreHz + receding.centreHz) / 2,
    braggRatioDb: toDb(approaching.power / receding.power),
    recedingSpreadHz: receding.spreadHz,
    approachingSpreadHz: approaching.spreadHz,
    innerContinuumDb: continuumDb(ZERO_LINE_HZ, BRAGG_HZ - FIRST_ORDER_HZ),
    outerContinuumDb: continuumDb(BRAGG_HZ + FIRST_ORDER_HZ, NOISE_BEYOND_HZ),
    zeroLineDb: continuumDb(-1, ZERO_LINE_HZ),
    floorDb: toDb(floor / firstOrder),
    looks: (mean(noiseCells) ?? 0) ** 2 / (variance(noiseCells) ?? 0),
    firstOrder,
  };
}

const [input, pagePath = 'skywave-out/sea-echo.html'] = process.argv.slice(2);
if (!input) throw new Error('Name the measured maps: npx tsx validation/sea-echo.ts seasonde-tora.npy');
const measured = await collect(await Flowgraph.load('maps', { input }), 'maps', -511 * BIN_HZ);
const real = measure(measured);
const lines = {
  currentKmh: dopplerToSpeedKmh(real.shiftHz, CARRIER_HZ),
  braggRatioDb: real.braggRatioDb,
  braggSpreadHz: real.recedingSpreadHz,
};
// A trial shows how far the noise and the continuum must move to meet the measured levels.
const TRIAL = { noisePowerDbm: -10, continuumDb: -15 };
const trial = measure(await simulate({ ...lines, continuumDb: TRIAL.continuumDb }, TRIAL.noisePowerDbm));
const noisePowerDbm = TRIAL.noisePowerDbm + real.floorDb - trial.floorDb;
const fitted = { ...lines, continuumDb: TRIAL.continuumDb + real.outerContinuumDb - trial.outerContinuumDb };
const cases = {
  Measured: measured,
  'Default sea': await simulate({}, noisePowerDbm),
  'Fitted sea': await simulate(fitted, noisePowerDbm),
};

const figures = Object.values(cases).map(measure);
const columns = ['Figure', ...Object.keys(cases)];
const rows = Object.keys(real)
  .filter((name) => name !== 'firstOrder')
  .map((name) => [
    name,
    ...figures.map(({ [name]: value }) =>
      Number.isFinite(value) ? value.toFixed(name.endsWith('Hz') ? 4 : 1) : '–',
    ),
  ]);
const series = Object.entries(cases).map(([name, spectra], at) => ({
  name,
  x: frequenciesOf(spectra),
  y: meanOf(spectra).map((power) => toDb(power / figures[at].firstOrder)),
}));
const page = renderPage({
  title: 'The simulated sea beside a measured one',
  subtitle: `46.5 MHz, where the Bragg frequency is ${BRAGG_HZ.toFixed(4)} Hz`,
  facts: Object.entries(fitted).map(([name, value]) => [`Fitted ${name}`, value.toPrecision(3)]),
  figures: [
    {
      kind: 'lines',
      title: 'Mean spectra',
      x: { label: 'Doppler (Hz)' },
      y: { label: 'Power in a bin over first-order power (dB)' },
      series,
    },
    { kind: 'table', title: 'How they differ', columns, rows },
  ],
});
writeFilesAtomically({ [pagePath]: page });
console.log(`${formatTable(columns, rows)}\n\nFitted: ${JSON.stringify(fitted)}\nPlot: ${pagePath}`);
