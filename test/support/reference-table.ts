import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { sharedPath } from './requirements.ts';

export const rowsOf = (csv: string): Record<string, string>[] => parse(csv, { columns: true });

export const referenceTable = (name: string) => rowsOf(readFileSync(sharedPath(`reference/${name}`), 'utf8'));
