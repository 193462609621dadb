import { significant, withPrefix } from '../../../quantities.ts';
import type { Shape } from '../../../runtime/ports.ts';
import type { StreamDescription } from '../../../runtime/streams.ts';

/** The class that gives the colour and the shape of a kind of stream. */
export const kindClass = (shape: Shape | undefined): string => `kind-${shape?.kind ?? 'any'}`;

/** What stands above a connection, and what beneath it. */
export function streamLabel(stream: StreamDescription): [string, string] {
  if (stream.kind === 'records') return [stream.type, ''];
  if (stream.kind === 'matrix')
    return [
      `${stream.rows.count}×${stream.columns.count}`,
      stream.type === 'power' ? `power ${stream.layout}` : stream.layout,
    ];
  return [withPrefix(significant(stream.sampleRateHz, 4), 'S/s'), stream.type];
}

export function streamFacts(stream: StreamDescription): [name: string, value: string][] {
  const count = (length?: number): string =>
    length === Infinity
      ? 'without end'
      : (length?.toLocaleString('en').replaceAll(',', '\u202f') ?? 'not known');
  if (stream.kind === 'records') return [['Records', stream.type]];
  if (stream.kind === 'matrix') {
    const axes = [stream.rows, stream.columns].map(({ name, unit, start, step, count }): [string, string] => [
      name[0].toUpperCase() + name.slice(1),
      `${count} cells of ${significant(step, 4)} ${unit}, from ${significant(start, 5)} to ${significant(start + (count - 1) * step, 5)} ${unit}`,
    ]);
    return [['Matrices', `${stream.type} ${stream.layout}s`], ...axes];
  }
  const { type, sampleRateHz, centerFrequencyHz, delayS, length } = stream;
  const duration = length && Number.isFinite(length) ? ` (${significant(length / sampleRateHz, 4)} s)` : '';
  return [
    ['Samples', type],
    ['Rate', withPrefix(sampleRateHz, 'S/s')],
    ['Centre', withPrefix(centerFrequencyHz, 'Hz')],
    ['Latency', `${significant(delayS * 1000, 4)} ms`],
    ['Length', count(length) + duration],
  ];
}

/** Rounding hides the last bits of arithmetic, and an exponent the zeros. */
export function valueWords(value: unknown): string {
  if (typeof value !== 'number')
    return typeof value === 'string' ? value : (JSON.stringify(value) ?? 'not set');
  const rounded = significant(value, 10);
  const [plain, short] = [String(rounded), rounded.toExponential().replace('+', '')];
  return short.length + 2 < plain.length ? short : plain;
}
