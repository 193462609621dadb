/**
 * The detectors against theory, through the whole chain. Takes a few minutes, and exits with status 1 if a
 * bound is missed. Usage: npx tsx validation/detection.ts [false-alarms] [pd] [random-sea]
 */
import { formatTable } from '../src/cli/table.ts';
import { DETECTORS } from '../src/dsp/detection/textbook.ts';
import { measureFalseAlarms } from './detection/false-alarms.ts';
import { measurePd, SETUPS } from './detection/pd.ts';
import { measureRandomSea } from './detection/random-sea.ts';

/** Enough for 2500 crossings or more. */
const SCANS_BY_PFA = [
  [1e-3, 50],
  [1e-4, 300],
  [1e-5, 2000],
];
/** Across the steep part of each curve. */
const SNRS_DB = { 0: [11, 13, 15], 1: [11, 15, 19], 3: [11, 14, 17] };

async function falseAlarms(): Promise<boolean> {
  const [rows, ratios]: [string[][], number[]] = [[], []];
  for (const kaiserBeta of [0, 7, 31]) {
    for (const [pfa, scans] of SCANS_BY_PFA) {
      const rates = await measureFalseAlarms(pfa, kaiserBeta, scans);
      ratios.push(...rates.flatMap(({ ratio, edgeRatio }) => [ratio, edgeRatio]));
      const cells = rates.map(({ ratio, edgeRatio }) => `${ratio.toFixed(2)} (${edgeRatio.toFixed(2)})`);
      rows.push([String(kaiserBeta), pfa.toExponential(), String(rates[0].crossings), ...cells]);
    }
  }
  console.log('Measured rate over pfa, and in brackets that of the edge cells. Bound: 0.8 to 1.2.');
  console.log(formatTable(['β', 'pfa', 'Crossings', ...DETECTORS], rows));
  return ratios.every((ratio) => Math.abs(ratio - 1) <= 0.2);
}

async function pd(): Promise<boolean> {
  const [rows, excessesDb]: [string[][], number[]] = [[], []];
  for (const [name, setup] of Object.entries(SETUPS)) {
    for (const swerling of [0, 1, 3] as const) {
      for (const snrDb of SNRS_DB[swerling]) {
        const points = await measurePd(setup, swerling, snrDb, 300);
        excessesDb.push(...points.map(({ excessDb }) => excessDb));
        const cells = points.map((point) => `${point.pd.toFixed(3)} (${point.excessDb.toFixed(2)})`);
        rows.push([name, String(swerling), String(snrDb), ...cells]);
      }
    }
  }
  console.log('Pd at a Pfa of 1e-6, and in brackets the dB by which it lags theory. Bound: ±0.3 dB.');
  console.log(formatTable(['Set-up', 'Swerling', 'SNR (dB)', ...DETECTORS], rows));
  return excessesDb.every((excessDb) => Math.abs(excessDb) <= 0.3);
}

async function randomSea(): Promise<boolean> {
  const { scans, hits, falseAlarms } = await measureRandomSea(100);
  console.log(
    `Random sea: found in ${hits} of 100 seeds (bound: 90), with ${falseAlarms / scans} false alarms a scan (0.5).`,
  );
  return hits >= 90 && falseAlarms / scans < 0.5;
}

const PARTS: Record<string, () => Promise<boolean>> = {
  'false-alarms': falseAlarms,
  pd,
  'random-sea': randomSea,
};
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
for (const name of names) {
  if (!(name in PARTS)) {
    throw new Error(`there is no part "${name}"; choose from ${Object.keys(PARTS).join(', ')}`);
  }
  const holds = await PARTS[name]();
  console.log(holds ? 'Holds.\n' : 'MISSED.\n');
  if (!holds) process.exitCode = 1;
}
