/**
 * Computes flowgraphs/vessels/*.json with nec2c, which must be installed. It takes about five minutes.
 * Usage: npx tsx scripts/vessels/compute.ts [VESSEL]…, then npm run format.
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { range } from 'd3-array';
import { writeFilesAtomically } from '../../src/formats/atomic-write.ts';
import { type CrossSectionSample, tableOfSamples } from '../../src/formats/cross-section-grid.ts';
import { necBackscatter } from '../../src/formats/nec-output.ts';
import { packagePath } from '../../src/formats/package-files.ts';
import { VESSELS } from './models.ts';
import { necDeck, type Wire, wiresOf } from './wire-grid.ts';

/** Closer below 10 MHz, where the masts resonate. */
const FREQUENCIES_MHZ = [...range(2, 10, 0.5), ...range(10, 31)];
const ZENITHS_DEG = [30, 40, 50, 60, 70, 80, 85, 90];
/** The starboard side, which NEC counts backwards. */
const AZIMUTHS_DEG = range(0, -181, -10);

function backscatter(wires: readonly Wire[], frequencyMhz: number): CrossSectionSample[] {
  const cwd = mkdtempSync(join(tmpdir(), 'nec-'));
  try {
    const deck = necDeck(wires, { frequencyMhz, zenithsDeg: ZENITHS_DEG, azimuthsDeg: AZIMUTHS_DEG });
    writeFileSync(join(cwd, 'deck.nec'), deck);
    execFileSync('nec2c', ['-i', 'deck.nec', '-o', 'deck.out'], { cwd });
    return necBackscatter(readFileSync(join(cwd, 'deck.out'), 'utf8'), 'deck.out');
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

const chosen = process.argv.slice(2);
for (const name of chosen.length > 0 ? chosen : Object.keys(VESSELS)) {
  const wires = wiresOf(VESSELS[name]);
  const samples = FREQUENCIES_MHZ.flatMap((frequencyMhz) => {
    console.error(`${name}: ${frequencyMhz} MHz`);
    return backscatter(wires, frequencyMhz);
  });
  const rounded = samples.map((sample) => ({ ...sample, dbsm: Number(sample.dbsm.toFixed(1)) }));
  const file = {
    version: 1,
    description: VESSELS[name].description,
    convention: 'sky-wave',
    table: tableOfSamples(rounded, name, 'nec2c stopped early.'),
  };
  writeFilesAtomically({ [packagePath('flowgraphs', 'vessels', `${name}.json`)]: JSON.stringify(file) });
}
