/** A user's own code: a bare list of bits or levels, or a table with the columns of the chips. */

import { degreesToRadians } from '../dsp/units.ts';
import { type Codeword, checkChipCount, codewordOfChips, codewordOfLevels } from '../dsp/waveform/codes.ts';
import { InputError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { COMMENT, type CsvRow, parseCsv } from './csv-reader.ts';
import { parseDecimal } from './numbers.ts';
import { readText } from './text.ts';

const COLUMNS = {
  required: [],
  optional: ['level', 'phase_deg', 're', 'im'],
  aliases: { level: ['chip', 'chips', 'bit', 'bits', 'amplitude'], re: ['real'], im: ['imag', 'imaginary'] },
};

const HOW_TO_WRITE = 'List the bits or levels, or give a table headed level, phase_deg, or re and im.';

function levelsOfWord(word: string, areBits: boolean): number[] {
  if (areBits) return [...word].map(Number);
  if (/^[-+−]+$/.test(word)) return [...word].map((sign) => (sign === '+' ? 1 : -1));
  return [parseDecimal(word, '.')];
}

function parseList(text: string, source: string): number[] {
  const lines = text.split('\n').map((line) => line.replace(COMMENT, '').replace(/[[\]"]/g, ' '));
  const filled = lines.filter((line) => /[^\s,;]/.test(line));
  const areBits = filled.every((line) => /^[01\s,;]+$/.test(line));
  if (filled.length > 1 && filled.some((line) => /\d[\s,;]+[-+−]?\d/.test(line))) {
    // Rows of several numbers could be re and im, an index and a level, or one level with a decimal comma.
    throw new InputError(`${source}: it has several rows and columns, and no header. ${HOW_TO_WRITE}`);
  }
  return lines.flatMap((line, index) => {
    try {
      return (line.match(/[^\s,;]+/g) ?? []).flatMap((word) => levelsOfWord(word, areBits));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${source}:${index + 1}: ${error.message} ${HOW_TO_WRITE}`);
    }
  });
}

function parseTable(rows: readonly CsvRow[], columns: readonly string[]): Codeword {
  if (columns.includes('re') || columns.includes('im')) {
    return codewordOfChips(rows.flatMap((row) => [row.number('re'), row.number('im')]));
  }
  if (!columns.includes('phase_deg')) return codewordOfLevels(rows.map((row) => row.number('level')));
  return codewordOfChips(
    rows.flatMap((row) => {
      const level = columns.includes('level') ? row.number('level') : 1;
      const phaseRad = degreesToRadians(row.number('phase_deg'));
      return [level * Math.cos(phaseRad), level * Math.sin(phaseRad)];
    }),
  );
}

function checked<Chip>(chips: readonly Chip[], source: string): readonly Chip[] {
  if (chips.length === 0) throw new InputError(`${source}: it has no chips. ${HOW_TO_WRITE}`);
  checkChipCount(chips.length);
  return chips;
}

export function readChipsFile(path: string): Codeword {
  const text = readText(path, LIMITS.chipsBytes);
  const hasWords = /\p{L}{2}|\0/u.test(text.replace(COMMENT, ''));
  const table = hasWords ? parseCsv(text, path, COLUMNS) : undefined;
  if (table?.columns.length) return parseTable(checked(table.rows, path), table.columns);
  return codewordOfLevels(checked(parseList(text, path), path));
}
