/** The page of a sweep. */
import { basename } from 'node:path';
import { renderPage } from '../../report/page.ts';
import type { Figure } from '../../runtime/figures.ts';
import type { Findings } from '../preflight.ts';
import { figuresOf } from './curves.ts';
import type { Digest } from './digest.ts';
import type { Quantity } from './quantities.ts';
import { rocFigures } from './roc.ts';

function failureTables({ failures }: Digest): Figure[] {
  if (failures.size === 0) return [];
  const rows = [...failures.values()].map(({ cause, count, first }) => [
    cause,
    count,
    first.point,
    first.trial,
    String(first.seed),
  ]);
  const caption =
    'They count neither as hits nor as misses. The numbers are those of the first with each cause.';
  return [
    {
      kind: 'table',
      title: 'Failed trials',
      caption,
      columns: ['Cause', 'Trials', 'Point', 'Trial', 'Seed'],
      rows,
    },
  ];
}

function targetTables({ pools: { all, variables } }: Digest): Figure[] {
  const detectors = [...all.detectors];
  const targets = [...new Set(detectors.flatMap(([, totals]) => [...totals.targets.keys()]))];
  if (targets.length < 2) return [];
  const rows = targets
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((target) => [
      target,
      ...detectors.map(([, totals]) => totals.targets.get(target)?.proportion?.value.toFixed(3) ?? ''),
    ]);
  const caption = variables.length > 0 ? 'Pooled over all points. summary.json has each point.' : undefined;
  return [
    {
      kind: 'table',
      title: 'Pd, target by target',
      caption,
      columns: ['Target', ...detectors.map(([name]) => name)],
      rows,
    },
  ];
}

export function renderSweepReport(
  digest: Digest,
  quantities: readonly Quantity[],
  { origin, warnings }: Findings,
): string {
  const { design, pools } = digest;
  const { sweep } = design;
  const fixed = Object.entries(sweep.set).map(
    ([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)] as const,
  );
  return renderPage({
    title: sweep.title ?? `Sweep of ${sweep.name}`,
    subtitle: sweep.title ? undefined : origin.title,
    description: sweep.description,
    facts: [
      [sweep.subject.kind === 'link' ? 'Link budget of' : 'Flowgraph', basename(sweep.subject.path)],
      ['Seed', design.seed],
      ['Points', design.pointCount],
      ['Trials at each', sweep.trials],
      ['Failed', pools.all.failed],
      ...fixed,
    ],
    warnings: [...new Set([...warnings, ...digest.warnings])],
    figures: [
      ...failureTables(digest),
      ...quantities.flatMap((quantity) => figuresOf(quantity, pools)),
      ...rocFigures(pools),
      ...targetTables(digest),
      digest.pointTable(quantities),
    ],
  });
}
