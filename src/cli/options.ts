/** Parsers for flag values. Commander prints what they throw, with the flag's name. */
import { InvalidArgumentError } from 'commander';

export function parseNumber(text: string): number {
  const value = text.trim() === '' ? Number.NaN : Number(text.replace('−', '-'));
  if (!Number.isFinite(value)) throw new InvalidArgumentError('Give a number, such as 12.5 or 6e6.');
  return value;
}

export function parsePositive(text: string): number {
  const value = parseNumber(text);
  if (value <= 0) throw new InvalidArgumentError('Give a number above 0.');
  return value;
}

export function integerParser(minimum: number, maximum: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (Number.isInteger(value) && value >= minimum && value <= maximum) return value;
    throw new InvalidArgumentError(`Give a whole number from ${minimum} to ${maximum}.`);
  };
}

export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** Collects a repeated `--set name=value`. The values stay text. */
export function collectSetting(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const separator = text.indexOf('=');
  if (separator < 1) throw new InvalidArgumentError('Write it as name=value.');
  return { ...earlier, [text.slice(0, separator).trim()]: text.slice(separator + 1) };
}

/** The flag that sets a field: `maxRangeKm` is `--max-range-km`. */
export function flagOf(field: string): string {
  return `--${field.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}
