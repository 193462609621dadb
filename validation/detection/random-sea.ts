import { Flowgraph } from '../../src/index.ts';

/** The score of the random-sea example, added up over the seeds from 1 to `seeds`. */
export async function measureRandomSea(
  seeds: number,
): Promise<{ scans: number; hits: number; falseAlarms: number }> {
  const graph = await Flowgraph.load('random-sea');
  const totals = { scans: 0, hits: 0, falseAlarms: 0 };
  for (let seed = 1; seed <= seeds; seed++) {
    const { counters } = await graph.run({ seed });
    for (const name of ['scans', 'hits', 'falseAlarms'] as const) totals[name] += counters.score[name];
  }
  return totals;
}
