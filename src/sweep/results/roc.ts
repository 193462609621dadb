/** Pd against false alarms, as a threshold moves. */
import { range, sum } from 'd3-array';
import type { Figure, Series } from '../../runtime/figures.ts';
import type { SnrCounts } from '../trial/messages.ts';
import { MOST_LINES, pooledNote, spansDecades } from './curves.ts';
import type { Levels } from './levels.ts';
import type { Pools } from './pools.ts';
import { PD_AXIS } from './quantities.ts';
import type { DetectorTotals, Totals } from './totals.ts';

/** False alarms a scan, and Pd. */
type Roc = readonly (readonly [number, number])[];

/** The pools of trials behind one curve. */
interface Family {
  readonly name?: string;
  readonly pools: readonly (Totals | undefined)[];
}

const countFrom = (counts: SnrCounts, leastDb: number): number =>
  sum(Object.entries(counts), ([snrDb, count]) => (Number(snrDb) >= leastDb ? count : 0));

/** With the detections under each SNR left out. */
function bySnr({ pd, falseAlarms, hitSnrs, falseAlarmSnrs }: DetectorTotals): Roc {
  const steps = [...new Set([hitSnrs, falseAlarmSnrs].flatMap(Object.keys))]
    .map(Number)
    .sort((a, b) => a - b);
  const dots = steps.map((leastDb): Roc[number] => [
    countFrom(falseAlarmSnrs, leastDb) / falseAlarms.chances,
    countFrom(hitSnrs, leastDb) / pd.chances,
  ]);
  // A step that only loses hits is no threshold that anyone would choose.
  return dots.filter(([rate], step) => step === 0 || rate < dots[step - 1][0]);
}

function asMeasured({ pd, falseAlarms }: DetectorTotals): Roc {
  return [[falseAlarms.events / falseAlarms.chances, pd.events / pd.chances]];
}

/** As many levels as can be told apart, evenly spread. */
function someLevels({ positions: { length } }: Levels): number[] {
  return length <= MOST_LINES
    ? range(length)
    : range(MOST_LINES).map((i) => Math.round((i * (length - 1)) / (MOST_LINES - 1)));
}

function familiesOf(pools: Pools): { shown: Levels[]; families: Family[] } {
  const { threshold, pair, variables } = pools;
  const other = threshold
    ? pair?.includes(threshold) && pair.find((levels) => levels !== threshold)
    : variables[0];
  const shown = [threshold, other].filter((levels) => !!levels);
  if (!other) return { shown, families: [{ pools: threshold ? pools.along(threshold) : [pools.all] }] };
  const families = someLevels(other).map((level) => ({
    name: `${other.name} = ${other.labels[level]}`,
    pools: threshold ? pools.slice(threshold, level) : [pools.along(other)[level]],
  }));
  return { shown, families };
}

/** There is none where no curve has a false alarm. */
function rocFigure(title: string, caption: string, curves: readonly { name?: string; roc: Roc }[]): Figure[] {
  const rates = curves.flatMap(({ roc }) => roc.map(([rate]) => rate));
  if (!rates.some((rate) => rate > 0)) return [];
  const isLog = spansDecades(rates);
  const series = curves.flatMap(({ name, roc }): Series[] => {
    const kept = roc.filter(([rate]) => !isLog || rate > 0);
    const [x, y] = [kept.map(([rate]) => rate), kept.map(([, pd]) => pd)];
    return [
      { name, x, y },
      { name, x, y, style: 'points' },
    ];
  });
  const omission = isLog && rates.includes(0) ? ' Points with no false alarm are left out.' : '';
  return [
    {
      kind: 'lines',
      title,
      caption: caption.trim() + omission,
      x: { label: 'False alarms a scan', scale: isLog ? 'log' : 'linear' },
      y: PD_AXIS,
      series,
    },
  ];
}

/** A varied threshold traces the curves. Without one, the SNR of the detections does. */
export function rocFigures(pools: Pools): Figure[] {
  const { threshold, all } = pools;
  const detectors = [...all.detectors]
    .filter(([, { pd, falseAlarms }]) => pd.chances > 0 && falseAlarms.events > 0)
    .map(([name]) => name);
  if (detectors.length === 0) return [];
  const { shown, families } = familiesOf(pools);
  const rocOf = (detector: string, family: Family): Roc =>
    family.pools
      .flatMap((totals) => totals?.detectors.get(detector) ?? [])
      .flatMap(threshold ? asMeasured : bySnr);
  const method = threshold
    ? `Each dot is one value of ${threshold.name}.`
    : 'Each dot leaves out the detections under one SNR, in steps of 1 dB. Varying pfa reaches further.';
  const caption = `${method} ${pooledNote(pools, shown)}`;
  if (families.length === 1) {
    return rocFigure(
      'ROC',
      caption,
      detectors.map((name) => ({ name, roc: rocOf(name, families[0]) })),
    );
  }
  return detectors.flatMap((detector) =>
    rocFigure(
      `ROC of ${detector}`,
      caption,
      families.map((family) => ({ name: family.name, roc: rocOf(detector, family) })),
    ),
  );
}
