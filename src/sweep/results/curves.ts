/** Each quantity against the variables: curves with error bars, and heat maps. */
import type { Figure, LinesFigure, PlotAxis, Series } from '../../runtime/figures.ts';
import { gridAxisOf, type Levels } from './levels.ts';
import type { Pools } from './pools.ts';
import { type Curve, PD_AXIS, type Quantity } from './quantities.ts';
import type { Estimate } from './statistics.ts';
import type { Totals } from './totals.ts';

/** One curve, through some pools of trials. */
interface Line {
  readonly name?: string;
  readonly curve: Curve;
  readonly pools: readonly (Totals | undefined)[];
}

/** As many as there are colours. */
export const MOST_LINES = 7;
const LOG_SPAN = 30;
/** Curves on an axis of names stand side by side, this far apart. */
const DODGE = 0.06;

const estimatesOf = ({ curve, pools }: Line): (Estimate | undefined)[] =>
  pools.map((totals) => totals && curve.estimate(totals));

export function spansDecades(values: readonly number[]): boolean {
  const positive = values.filter((value) => value > 0).sort((a, b) => a - b);
  return positive.length > 1 && positive[positive.length - 1] > LOG_SPAN * positive[0];
}

function seriesOf(line: Line, x: readonly number[], isJoined: boolean, isLog: boolean): Series[] {
  const { name, curve, pools } = line;
  const estimates = estimatesOf(line);
  const y = estimates.map((estimate) =>
    estimate && !(isLog && estimate.value <= 0) ? estimate.value : Number.NaN,
  );
  const theory = pools.map((totals) => (totals && curve.theory?.(totals)) ?? Number.NaN);
  const bars = {
    x: x.flatMap((at) => [at, at, Number.NaN]),
    y: estimates.flatMap((estimate) => [
      estimate?.low ?? Number.NaN,
      estimate?.high ?? Number.NaN,
      Number.NaN,
    ]),
  };
  const hasTheory = theory.some(Number.isFinite);
  const through: Series[] = hasTheory
    ? [{ name, x, y: theory, style: 'dashed' }]
    : isJoined
      ? [{ name, x, y }]
      : [];
  return [...through, { name, ...bars }, { name, x, y, style: 'points' }];
}

function linesFigure(
  title: string,
  quantity: Quantity,
  levels: Levels,
  lines: readonly Line[],
  pooled: string,
): LinesFigure {
  const estimates = lines.flatMap(estimatesOf).filter((estimate) => estimate !== undefined);
  const isLog = !!quantity.isRate && spansDecades(estimates.map(({ value }) => value));
  const isNamed = levels.axis.names !== undefined;
  const series = lines.flatMap((line, rank) => {
    const shift = isNamed ? DODGE * (rank - (lines.length - 1) / 2) : 0;
    return seriesOf(
      line,
      levels.positions.map((position) => position + shift),
      !isNamed,
      isLog,
    );
  });
  const notes = [
    estimates.some(({ low, high }) => low < high) ? 'Bars are 95 % confidence intervals.' : '',
    isLog && estimates.some(({ value }) => value === 0)
      ? 'A bar with no dot is an upper limit: there were none.'
      : '',
    series.some(({ style }) => style === 'dashed') ? 'Dashed lines are theory.' : '',
    levels.isBinned ? `The values of ${levels.name} are binned.` : '',
    pooled,
  ];
  return {
    kind: 'lines',
    title: `${title} against ${levels.name}`,
    caption: notes.filter(Boolean).join(' '),
    x: levels.axis,
    y: { ...quantity.axis, scale: isLog ? 'log' : 'linear' },
    series,
  };
}

export function pooledNote({ variables }: Pools, shown: readonly Levels[]): string {
  const others = variables.filter((levels) => !shown.includes(levels)).map(({ name }) => name);
  return others.length > 0 ? `Pooled over ${others.join(', ')}.` : '';
}

const titleOf = ({ title }: Quantity, { name }: Curve): string => (name ? `${title} of ${name}` : title);

function heatMap(quantity: Quantity, curve: Curve, pools: Pools, [x, y]: readonly [Levels, Levels]): Figure {
  const cells = y.positions.flatMap((_, level) => estimatesOf({ curve, pools: pools.slice(x, level) }));
  const values = cells.map((estimate) => estimate?.value ?? Number.NaN);
  const isLog = quantity.isRate && spansDecades(values);
  const color: PlotAxis =
    quantity.axis === PD_AXIS
      ? { label: 'Pd', domain: [0, 1] }
      : { ...quantity.axis, scale: isLog ? 'log' : 'linear' };
  const blanks = cells.includes(undefined) ? 'In a blank cell no trial gave a value.' : '';
  return {
    kind: 'heatmap',
    title: `${titleOf(quantity, curve)} against ${x.name} and ${y.name}`,
    caption: `${pooledNote(pools, [x, y])} ${blanks}`.trim(),
    x: gridAxisOf(x),
    y: gridAxisOf(y),
    values,
    color,
  };
}

/** Along the variable with more values, a curve for each value of the other. Undefined if they are too many. */
function familyOf(quantity: Quantity, pools: Pools, pair: readonly [Levels, Levels]): Figure[] | undefined {
  const isSwapped = !pair[1].axis.names && pair[1].positions.length > pair[0].positions.length;
  const [x, other] = isSwapped ? pair.toReversed() : pair;
  if (other.positions.length > MOST_LINES) return undefined;
  return quantity.curves.map((curve) => {
    const lines = other.labels.map((label, level) => ({
      name: `${other.name} = ${label}`,
      curve,
      pools: pools.slice(x, level),
    }));
    return linesFigure(titleOf(quantity, curve), quantity, x, lines, pooledNote(pools, pair));
  });
}

export function figuresOf(quantity: Quantity, pools: Pools): Figure[] {
  const { variables, pair } = pools;
  const family = pair && familyOf(quantity, pools, pair);
  const alone = family && variables.length === 2 ? [] : variables;
  return [
    ...(pair ? quantity.curves.map((curve) => heatMap(quantity, curve, pools, pair)) : []),
    ...(family ?? []),
    ...alone.map((levels) => {
      const lines = quantity.curves.map((curve) => ({ name: curve.name, curve, pools: pools.along(levels) }));
      return linesFigure(quantity.title, quantity, levels, lines, pooledNote(pools, [levels]));
    }),
  ];
}
