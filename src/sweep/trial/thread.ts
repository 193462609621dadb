/** What each thread of the pool runs. */
import { confine } from '../../confinement.ts';
import { causeOf } from '../../errors.ts';
import { DataFolder } from '../../formats/data-folder.ts';
import { ProblemsError } from '../../formats/problems.ts';
import { remembered } from '../../remembered.ts';
import { Refusal } from '../../runtime/block.ts';
import { keepingLoaded } from '../plugin-identity.ts';
import { plainly } from './causes.ts';
import { loadPoint, prepareGraph, runGraph } from './flowgraph-trial.ts';
import { loadLinkPoint, measureLink } from './link-trial.ts';
import type { BatchResult, Job, Measurement, Outcome, ThreadTask, Trial } from './messages.ts';

type Measure = (trial: Trial) => Promise<Measurement>;

/** After this long a thread hands back what it has, however many trials it was sent. */
const SLICE_MS = 500;
const MOST_KEPT_JOBS = 4;

const measures = new Map<string, Measure>();

// Standard output is for the sweep's results, whatever a plug-in logs.
console.log = console.info = console.error;

/** The trials of a point come in a row, and share all that does not depend on the seed. */
function measureOf(job: Job): Measure {
  if (job.subject.kind === 'link') {
    const data = new DataFolder(job.dataDirectory);
    const linkAt = remembered(
      (key: string) => measureLink(loadLinkPoint(job, JSON.parse(key), data), job.subject.ship),
      1,
    );
    return async ({ settings }) => linkAt(JSON.stringify(settings));
  }
  const loadPlugin = keepingLoaded((specifier, directory) => {
    const use = job.plugins.find((known) => known.specifier === specifier && known.directory === directory);
    if (!use && job.confinement) throw new Refusal('it is not among those that the sweep declared');
    return use?.path ?? specifier;
  });
  const graphAt = remembered(
    async (key: string) => prepareGraph(job, await loadPoint(job, JSON.parse(key), loadPlugin)),
    1,
  );
  return async (trial) => runGraph(await graphAt(JSON.stringify(trial.settings)), trial);
}

async function attempt(job: Job, trial: Trial): Promise<Outcome> {
  const number = { point: trial.point, trial: trial.trial };
  try {
    const measure = measures.get(job.id) ?? measureOf(job);
    measures.set(job.id, measure);
    if (measures.size > MOST_KEPT_JOBS) measures.delete([...measures.keys()][0]);
    const { warnings = [], ...measured } = await measure(trial);
    // What the data folder lacks was told at the start, and a worker's is only a copy.
    const told = warnings.filter((text) => !job.dataDirectory || !text.includes(job.dataDirectory));
    return {
      ...number,
      ...measured,
      warnings: told.length > 0 ? told.map((text) => plainly(text, job)) : undefined,
    };
  } catch (error) {
    const cause =
      error instanceof ProblemsError
        ? error.problems.map(({ message }) => message).join('; ')
        : causeOf(error);
    return { ...number, cause: plainly(cause, job) || 'it failed with no message' };
  }
}

export default async function runBatch({ job, trials, begun }: ThreadTask): Promise<BatchResult> {
  const startMs = performance.now();
  const outcomes: Outcome[] = [];
  confine(job.confinement);
  for (const trial of trials) {
    Atomics.add(begun, 0, 1);
    outcomes.push(await attempt(job, trial));
    if (performance.now() - startMs > SLICE_MS) break;
  }
  return { outcomes, elapsedMs: performance.now() - startMs };
}
