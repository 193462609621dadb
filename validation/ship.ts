/**
 * How often flowgraphs/ship.json finds its ship, and whether the SNR in its map is what the link budget
 * predicts. Run it with `npx tsx validation/ship.ts [SEEDS]`.
 */
import { max, mean, range } from 'd3-array';
import type { RegisteredDetection } from '../src/blocks/sky-wave/facts.ts';
import { formatTable } from '../src/cli/table.ts';
import { Flowgraph } from '../src/flowgraph.ts';
import { analyseLink } from '../src/physics/link/link-analysis.ts';
import { sightingOf } from '../src/physics/link/ship-echo.ts';
import { skyOf } from '../src/physics/link/sky.ts';
import { loadScenario } from '../src/scenario/load.ts';

const SEEDS = Number(process.argv[2] ?? 5);
const RANGES_KM = range(1325, 1850, 50);
const SPEEDS_KMH = [30, -45, 60, -28, 40];
const GATE_KM = 15;

async function detect(variables: Record<string, unknown>, seed: number): Promise<RegisteredDetection[]> {
  const { detections } = await (await Flowgraph.load('ship', variables)).run({ seed });
  return detections as RegisteredDetection[];
}

function predictedSnrDb(groundRangeKm: number): number {
  const scenario = loadScenario('ship', { set: { groundRangeKm } });
  const sighting = sightingOf(scenario.site, scenario.ships[0]);
  const modes = sighting ? analyseLink(scenario, skyOf(scenario), sighting).modes : [];
  return max(modes, ({ snrDb }) => snrDb) ?? Number.NaN;
}

/** Each trial has its own seed, and its own place within the 50 km around `middleKm`. */
async function trialsAround(middleKm: number): Promise<string[]> {
  const [errorsKm, excessesDb]: number[][] = [[], []];
  let others = 0;
  for (const trial of range(SEEDS)) {
    const offsetKm = 50 * ((trial + 0.5) / SEEDS - 0.5);
    const shipRangeKm = middleKm + offsetKm;
    const shipSpeedKmh = SPEEDS_KMH[(trial + RANGES_KM.indexOf(middleKm)) % SPEEDS_KMH.length];
    const seed = 1000 * middleKm + trial;
    const [strongest, ...rest] = (await detect({ shipRangeKm, shipSpeedKmh }, seed)).filter(
      ({ ghost }) => !ghost,
    );
    const errorKm = Math.abs((strongest?.groundRangeKm ?? Number.POSITIVE_INFINITY) - shipRangeKm);
    if (errorKm <= GATE_KM) errorsKm.push(errorKm);
    others += rest.length;
    const alone = (await detect({ shipRangeKm, 'channel.withSea': false }, seed)).find(
      ({ path }) => path === '1F low',
    );
    excessesDb.push((alone?.snrDb ?? Number.NaN) - predictedSnrDb(shipRangeKm));
  }
  const meanExcessDb = mean(excessesDb) ?? Number.NaN;
  if (errorsKm.length < 0.9 * SEEDS || !(Math.abs(meanExcessDb) <= 1)) process.exitCode = 1;
  const figures = [
    max(errorsKm) ?? Number.NaN,
    meanExcessDb,
    Math.min(...excessesDb),
    Math.max(...excessesDb),
  ];
  return [
    String(middleKm),
    `${errorsKm.length} of ${SEEDS}`,
    String(others),
    ...figures.map((value) => value.toFixed(2)),
  ];
}

const rows: string[][] = [];
for (const middleKm of RANGES_KM) {
  console.error(`around ${middleKm} km`);
  rows.push(await trialsAround(middleKm));
}
const columns = [
  'Range (km)',
  'Found',
  'False',
  'Worst error (km)',
  'SNR − link (dB): mean',
  'least',
  'most',
];
console.log(formatTable(columns, rows));
