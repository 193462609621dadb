import { InputError } from '../errors.ts';
import { suggestName } from '../suggest.ts';
import { parseLatitudeDeg, parseLongitudeDeg } from './coordinates.ts';
import { type DateOrder, parseUtc } from './dates.ts';
import { type DecimalMark, parseDecimal } from './numbers.ts';

/** What the rows of one file share. */
export interface CsvLayout {
  readonly source: string;
  readonly columnIndex: ReadonlyMap<string, number>;
  readonly decimalMark: DecimalMark;
  readonly dateOrder: DateOrder | undefined;
}

export interface NumberLimits {
  readonly minimum?: number;
  readonly maximum?: number;
  readonly above?: number;
  readonly integer?: boolean;
}

const NO_VALUE = /^(|-|na|n\/a|#n\/a|null)$/i;

/** Letter case, spaces and punctuation do not tell names apart: "Freq (MHz)" is freq_mhz. */
export const foldName = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '');

/** Whether text is the unit that ends a column's name: "MHz" for freq_mhz, or "°" for lat_deg. */
export function isUnitOf(column: string, text: string): boolean {
  const unit = foldName(text.replace(/[°º]|degrees?/i, 'deg'));
  return column.endsWith(`_${unit}`) || (unit === 'utc' && /time|utc/.test(column));
}

/** 250.5 km, in the column height_km, is 250.5. */
function withoutUnit(text: string, column: string): string {
  const unit = /(?<=\d)\s?(\p{L}+|°)$/u.exec(text);
  return unit && isUnitOf(column, unit[1]) ? text.slice(0, unit.index) : text;
}

function brokenLimit(value: number, { minimum, maximum, above, integer }: NumberLimits): string | undefined {
  if (integer && !Number.isInteger(value)) return 'a whole number';
  if (above !== undefined && value <= above) return `above ${above}`;
  if (minimum !== undefined && value < minimum) return `at least ${minimum}`;
  return maximum !== undefined && value > maximum ? `at most ${maximum}` : undefined;
}

/** One row of a table. Each getter throws an InputError that names the file, the line and the column. */
export class CsvRow {
  readonly #layout: CsvLayout;
  readonly #cells: readonly string[];

  constructor(
    layout: CsvLayout,
    cells: readonly string[],
    readonly line: number,
  ) {
    this.#layout = layout;
    this.#cells = cells;
  }

  /** The cell as written; empty if the file has no such column. */
  text(column: string): string {
    return this.#cells[this.#layout.columnIndex.get(column) ?? -1] ?? '';
  }

  has(column: string): boolean {
    return !NO_VALUE.test(this.text(column));
  }

  number(column: string, limits: NumberLimits = {}): number {
    const value = this.parse(column, (text) =>
      parseDecimal(withoutUnit(text, column), this.#layout.decimalMark),
    );
    const limit = brokenLimit(value, limits);
    if (limit) throw this.error(`it must be ${limit}, not ${value}.`, column);
    return value;
  }

  optionalNumber(column: string, limits?: NumberLimits): number | undefined {
    return this.has(column) ? this.number(column, limits) : undefined;
  }

  /** With `dateColumn`, the cell holds only the time of day. */
  utc(column: string, dateColumn?: string): Date {
    const date = dateColumn ? `${this.text(dateColumn)} ` : '';
    return this.parse(column, (text) => parseUtc(date + text, this.#layout.dateOrder));
  }

  latitudeDeg(column: string): number {
    return this.parse(column, parseLatitudeDeg);
  }

  longitudeDeg(column: string): number {
    return this.parse(column, parseLongitudeDeg);
  }

  choice<Choice extends string>(column: string, choices: readonly Choice[]): Choice {
    return this.parse(column, (text) => {
      const chosen = choices.find((choice) => foldName(choice) === foldName(text));
      if (chosen === undefined) throw new InputError(`"${text}" is unknown. ${suggestName(text, choices)}`);
      return chosen;
    });
  }

  /** The cell through any parser that throws InputError. */
  parse<Value>(column: string, parser: (text: string) => Value): Value {
    if (!this.has(column)) throw this.error('it needs a value.', column);
    try {
      return parser(this.text(column));
    } catch (error) {
      throw error instanceof InputError ? this.error(error.message, column) : error;
    }
  }

  /** An error to throw, placed at this row. */
  error(message: string, column?: string): InputError {
    return new InputError(
      `${this.#layout.source}:${this.line}: ${column ? `column ${column}: ` : ''}${message}`,
    );
  }
}
