/** What `iono` and `trace` print and save in the same way. */

import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { writeFilesAtomically } from '../../formats/atomic-write.ts';
import { formatPoint } from '../../formats/coordinates.ts';
import { formatCsv } from '../../formats/csv-writer.ts';
import { formatUtc } from '../../formats/dates.ts';
import type { Provenance } from '../../physics/ionosphere/ionosphere.ts';
import { printableLine } from '../../printable.ts';
import { rounded } from '../../quantities.ts';
import type { Page } from '../../report/page.ts';
import type { CaseResult } from '../cases.ts';
import { isClimatology, type Setting } from './ionosphere-options.ts';

export interface OutputFlags {
  readonly cases?: string;
  readonly json?: boolean;
  readonly out?: string;
}

export type Fact = readonly [label: string, value: string];

export function addOutputOptions(command: Command, casesHelp: string, outHelp: string): Command {
  return command
    .optionsGroup('Many cases, and output:')
    .addOption(new Option('--cases <csv>', casesHelp).conflicts(['json', 'out']))
    .option('--json', 'print JSON')
    .option('--out <dir>', outHelp);
}

export function provenanceColumns({ model, indices }: Provenance): CaseResult {
  return {
    model,
    ...(indices && {
      rz12: rounded(indices.rz12, 3),
      ig12: rounded(indices.ig12, 3),
      indices_source: indices.source,
    }),
  };
}

export function settingFacts({ ionosphere, point, isPlaced }: Setting): Fact[] {
  return [
    ['Ionosphere', ionosphere.provenance.description],
    ...(isClimatology(ionosphere) ? [['Time', formatUtc(ionosphere.time)] as const] : []),
    ...(isPlaced ? [['Place', formatPoint(point)] as const] : []),
  ];
}

export function settingJson({ ionosphere, point, isPlaced }: Setting): object {
  const utc = isClimatology(ionosphere) ? formatUtc(ionosphere.time) : undefined;
  return { version: 1, ionosphere: ionosphere.provenance, utc, ...(isPlaced && point) };
}

export function formatFacts(facts: readonly Fact[]): string {
  const width = Math.max(...facts.map(([label]) => label.length));
  return facts.map(([label, value]) => `${label.padEnd(width)}  ${printableLine(value)}`).join('\n');
}

/** Writes report.html, and beside it each table that has rows. An earlier run's other tables are removed. */
export async function saveReport(
  folder: string,
  page: Page,
  tables: Record<string, readonly CaseResult[]>,
): Promise<void> {
  const { renderPage } = await import('../../report/page.ts');
  const csvFiles = Object.entries(tables).map(([name, rows]) => [
    join(folder, name),
    rows.length > 0 ? formatCsv(Object.keys(rows[0]), rows) : null,
  ]);
  const report = join(folder, 'report.html');
  writeFilesAtomically({ [report]: renderPage(page), ...Object.fromEntries(csvFiles) });
  console.error(`Wrote ${report}`);
}
