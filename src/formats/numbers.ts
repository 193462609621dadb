import { InputError } from '../errors.ts';

/** What the other numbers of a file show about its decimal mark. */
export type DecimalMark = '.' | ',' | undefined;

const WIDE_OFFSET = '！'.charCodeAt(0) - '!'.charCodeAt(0);
const PLAIN = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const COULD_BE_THOUSANDS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED_BY_COMMAS = /^[-+]?\d{1,3}((,\d{3})+\.\d*|(,\d{3}){2,})$/;
const GROUPED_BY_DOTS = /^[-+]?\d{1,3}((\.\d{3})+,\d*|(\.\d{3}){2,})$/;

/** With ASCII for the minus signs of typesetting, and for the wide characters of East Asian keyboards. */
export function withPlainSigns(text: string): string {
  return text.replace(/[−–‐‑！-～]/g, (sign) =>
    sign >= '！' ? String.fromCharCode(sign.charCodeAt(0) - WIDE_OFFSET) : '-',
  );
}

/** The decimal mark that the cells agree on. A cell such as 1,234 proves nothing. */
export function decimalMarkOf(cells: readonly string[]): DecimalMark {
  const proves = (pattern: RegExp): boolean =>
    cells.some((cell) => pattern.test(cell) && !COULD_BE_THOUSANDS.test(cell));
  const hasComma = proves(/^[-+−]?\d*,\d+$/);
  if (hasComma === proves(/^[-+−]?\d*\.\d+$/)) return undefined;
  return hasComma ? ',' : '.';
}

function withDecimalPoint(text: string, mark: DecimalMark): string {
  if (GROUPED_BY_COMMAS.test(text)) return text.replaceAll(',', '');
  if (GROUPED_BY_DOTS.test(text)) return text.replaceAll('.', '').replace(',', '.');
  if (COULD_BE_THOUSANDS.test(text) && text.includes(',') !== (mark === ',')) {
    const [decimal, whole] = [text.replace(',', mark ?? '.'), text.replace(/[.,]/, '')];
    throw new InputError(`"${text}" is ambiguous. Write ${whole} or ${decimal.replace('.', mark ?? '.')}.`);
  }
  return text.replace(',', '.');
}

/** A number as a spreadsheet or a person writes it: 1234.5, 1234,5, 1,234.5, 1 234,5 or −1.2E+03. */
export function parseDecimal(written: string, mark?: DecimalMark): number {
  const text = withPlainSigns(written).replace(/(?<=\d)[\s'’](?=\d{3}\b)/g, '');
  const plain = withDecimalPoint(text, mark);
  if (PLAIN.test(plain) && Number.isFinite(Number(plain))) return Number(plain);
  throw new InputError(`"${written}" is not a number.`);
}
