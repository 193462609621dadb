/** A sweep from start to finish: check, resume, run, and write the results. */
import { randomInt, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import { confine } from '../confinement.ts';
import { InputError } from '../errors.ts';
import { Design } from './design.ts';
import { dispatch } from './dispatch.ts';
import { lockFolder } from './folder-lock.ts';
import { changeGuard } from './inputs.ts';
import { Journal, readManifest, startJournal } from './journal.ts';
import { differences, type Manifest, manifestOf } from './manifest.ts';
import { type Findings, preflight } from './preflight.ts';
import type { RedisAddress } from './queue/address.ts';
import { theoryOf } from './results/theory.ts';
import { DATA_FOLDER, RESULT_FILES, type Results, writeResults } from './results/write.ts';
import type { Sweep } from './sweep.ts';
import { folderNameOf } from './trial/data-set.ts';
import type { Job, Runner } from './trial/messages.ts';

export interface SweepOptions {
  readonly folder: string;
  readonly threads: number;
  readonly queue?: RedisAddress;
  readonly dataDirectory?: string;
  /** Discards what the folder holds of an earlier sweep. */
  readonly fresh?: boolean;
  readonly retryFailed?: boolean;
  readonly signal: AbortSignal;
  onStart(start: { design: Design; savedCount: number; warnings: readonly string[] }): void;
  onProgress(savedCount: number): void;
  /** News of the queue. */
  notify(text: string): void;
}

const JOURNAL_FILE = 'journal.jsonl';
const EXPORTED_FILE = /^\d{5}-\d{7}\./;

/** A sweep that has no seed takes that of its earlier trials, or else the flowgraph's, or else a new one. */
async function settle(
  sweep: Sweep,
  saved: Manifest | undefined,
  options: SweepOptions,
): Promise<[Design, Findings]> {
  const seed = sweep.seed ?? saved?.seed;
  const design = new Design(sweep, seed ?? randomInt(2 ** 31));
  const anywhere = [parse(sweep.subject.path).root, parse(process.cwd()).root];
  // What workers would refuse is refused here, at once.
  if (options.queue) confine({ who: 'a sweep on a queue', read: anywhere, write: [], devices: [] });
  try {
    const findings = await preflight(design, options.dataDirectory);
    return [new Design(sweep, seed ?? findings.origin.seed ?? design.seed), findings];
  } finally {
    confine(undefined);
  }
}

/** Only files that a sweep has named are touched. */
function removeExported(folder: string, isDoomed: (name: string) => boolean): void {
  const root = join(folder, DATA_FOLDER);
  for (const entry of existsSync(root) ? readdirSync(root, { withFileTypes: true }) : []) {
    const names = entry.isDirectory() ? readdirSync(join(root, entry.name)) : [];
    for (const name of names)
      if (EXPORTED_FILE.test(name) && isDoomed(name)) rmSync(join(root, entry.name, name));
  }
}

function cannotResume(folder: string, causes: readonly string[]): InputError {
  return new InputError(
    `cannot resume the sweep in ${folder}: ${causes.join(', and ')}\n` +
      '    Name another folder with --out, or discard its trials with --fresh.',
  );
}

/** Gives the journal, and the build of Skywave whose trials it holds. */
function openJournal(
  design: Design,
  manifest: Manifest,
  { folder, fresh, retryFailed }: SweepOptions,
): [journal: Journal, skywave: string] {
  const path = join(folder, JOURNAL_FILE);
  const saved = fresh ? undefined : readManifest(path);
  const changes = saved ? differences(saved, manifest) : [];
  if (changes.length > 0) throw cannotResume(folder, changes);
  const isReplacing = !saved && existsSync(path);
  if (isReplacing)
    for (const name of Object.values(RESULT_FILES)) rmSync(join(folder, name), { force: true });
  removeExported(folder, (name) => isReplacing || name.includes('.partial'));
  if (!saved) startJournal(path, manifest);
  return [new Journal(path, design, retryFailed), (saved ?? manifest).skywave];
}

function jobOf(
  { sweep }: Design,
  { plugins, shortNames }: Findings,
  { folder, dataDirectory }: SweepOptions,
): Job {
  const { subject, directories, timeoutS } = sweep;
  return {
    ...{ id: randomUUID(), subject, directories, dataDirectory, shortNames, timeoutS },
    plugins: plugins.map(({ specifier, directory, path }) => ({ specifier, directory, path })),
    export: sweep.export && { ...sweep.export, folder: resolve(folder, DATA_FOLDER) },
  };
}

async function runMissing(
  design: Design,
  findings: Findings,
  journal: Journal,
  options: SweepOptions,
): Promise<void> {
  const { queue, threads, notify } = options;
  const job = jobOf(design, findings, options);
  // The workers of a queue have their own copies.
  const watched = [
    ...findings.files.map(({ path }) => path),
    ...findings.plugins.flatMap(({ files }) => files),
  ];
  const beforeSaving = changeGuard(queue ? [] : watched);
  const runner: Runner = queue
    ? new (await import('./queue/queue-runner.ts')).QueueRunner(queue, job, findings, notify)
    : (await import('./thread-pool.ts')).threadRunner(
        job,
        Math.min(threads, design.trialCount - journal.savedCount),
      );
  try {
    await dispatch(design, journal, runner, { ...options, beforeSaving });
  } finally {
    await runner.close();
  }
}

function checkSweep({ subject, export: request, theory }: Sweep): void {
  const isLink = subject.kind === 'link';
  if (isLink && request) throw new InputError('a link budget has no stream to export');
  if (isLink && theory) throw new InputError('a link budget has no detector to set beside "theory"');
  if (!isLink && subject.ship !== undefined) throw new InputError('only a link budget is for one ship');
  const folders = request?.streams.map((stream) => folderNameOf(stream).toLowerCase()) ?? [];
  const twice = request?.streams.find((_, index) => folders.indexOf(folders[index]) < index);
  if (twice) throw new InputError(`cannot export "${twice}": another stream has the same name`);
}

export async function runSweep(sweep: Sweep, options: SweepOptions): Promise<Results> {
  const { folder, fresh, queue } = options;
  checkSweep(sweep);
  const [design, findings] = await settle(
    sweep,
    fresh ? undefined : readManifest(join(folder, JOURNAL_FILE)),
    options,
  );
  const theory = await theoryOf(design, findings);
  const manifest = manifestOf(design, findings);
  // Before anything is discarded.
  if (queue) await (await import('./queue/connection.ts')).checkReachable(queue);
  mkdirSync(folder, { recursive: true });
  const unlock = lockFolder(folder);
  let journal: Journal | undefined;
  try {
    let skywave: string;
    [journal, skywave] = openJournal(design, manifest, options);
    const isFinished = journal.savedCount >= design.trialCount;
    // Any build reports finished trials, but those of two builds are never mixed.
    if (!isFinished && skywave !== manifest.skywave)
      throw cannotResume(folder, [`it was begun by Skywave ${skywave}`]);
    options.onStart({ design, savedCount: journal.savedCount, warnings: findings.warnings });
    if (!isFinished) await runMissing(design, findings, journal, options);
    return await writeResults({
      design,
      findings,
      manifest: { ...manifest, skywave },
      theory,
      journal,
      folder,
    });
  } finally {
    journal?.close();
    unlock();
  }
}
