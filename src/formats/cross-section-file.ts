/** Cross-section tables: a user's CSV or NEC-2 listing, and the vessels that ship with Skywave. */
import { readFileSync } from 'node:fs';
import { InputError } from '../errors.ts';
import {
  type CrossSectionTable,
  LINEAR_POLARISATIONS,
  type LinearPolarisation,
} from '../physics/cross-section.ts';
import { type CrossSectionSample, tableOfSamples } from './cross-section-grid.ts';
import { type CsvRow, parseCsv } from './csv-reader.ts';
import { isNecOutput, parseNecOutput } from './nec-output.ts';
import { packagePath } from './package-files.ts';
import { readTableText } from './text.ts';

export const VESSEL_TYPES = ['fishing', 'offshore'] as const;
export type VesselType = (typeof VESSEL_TYPES)[number];

const COLUMNS = {
  required: ['freq_mhz', 'rcs_dbsm'],
  optional: ['zenith_deg', 'aspect_deg', 'polarisation'],
  aliases: {
    freq_mhz: ['frequency_mhz'],
    rcs_dbsm: ['dbsm', 'sigma_dbsm'],
    zenith_deg: ['zenith', 'theta_deg', 'theta'],
    aspect_deg: ['aspect', 'phi_deg', 'phi'],
    polarisation: ['polarization', 'pol'],
  },
};

function polarisationOf(row: CsvRow): LinearPolarisation {
  const text = row.text('polarisation');
  if (/^vv?$/i.test(text)) return 'vertical';
  return /^hh?$/i.test(text) ? 'horizontal' : row.choice('polarisation', LINEAR_POLARISATIONS);
}

/** A row a value. An angle that has no column does not matter, and a table with no polarisation is vertical. */
export function parseCrossSectionCsv(text: string, source: string): CrossSectionTable {
  const { columns, rows } = parseCsv(text, source, COLUMNS);
  if (rows.length === 0) throw new InputError(`${source}: it has a header and no values.`);
  const samples = rows.map(
    (row): CrossSectionSample => ({
      frequencyHz: 1e6 * row.number('freq_mhz', { above: 0, maximum: 1000 }),
      zenithDeg: columns.includes('zenith_deg') ? row.number('zenith_deg', { minimum: 0, maximum: 90 }) : 90,
      aspectDeg: columns.includes('aspect_deg')
        ? row.number('aspect_deg', { minimum: -360, maximum: 360 })
        : 0,
      polarisation: columns.includes('polarisation') ? polarisationOf(row) : 'vertical',
      dbsm: row.number('rcs_dbsm', { maximum: 100 }),
      line: row.line,
    }),
  );
  return tableOfSamples(samples, source, 'Give every combination of frequency, zenith angle and aspect.');
}

/** Tells a NEC-2 listing from CSV by its contents. */
export function readCrossSectionFile(path: string): CrossSectionTable {
  const text = readTableText(path);
  return isNecOutput(text) ? parseNecOutput(text, path) : parseCrossSectionCsv(text, path);
}

export function readVessel(type: VesselType): CrossSectionTable {
  return JSON.parse(readFileSync(packagePath('flowgraphs', 'vessels', `${type}.json`), 'utf8')).table;
}
