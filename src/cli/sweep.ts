import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { causeOf, InputError } from '../errors.ts';
import { STOP_SIGNALS } from '../formats/uninterrupted.ts';
import { LIMITS } from '../limits.ts';
import { MOST_THREADS } from '../runtime/execution/run-plan.ts';
import { MOST_SEED } from '../runtime/loading/flowgraph-file.ts';
import { parseRedisAddress } from '../sweep/queue/address.ts';
import { replayCommand } from '../sweep/replay.ts';
import { RESULT_FILES, type Results } from '../sweep/results/write.ts';
import { runSweep } from '../sweep/run-sweep.ts';
import {
  type DataSetRequest,
  DEFAULT_TIMEOUT_S,
  EXPORT_FORMATS,
  MOST_TIMEOUT_S,
  type Sweep,
} from '../sweep/sweep.ts';
import { openSweep } from '../sweep/sweep-file.ts';
import { parseVariation, type Variation } from '../sweep/variation.ts';
import { dataDirectoryOf, type FlowgraphOptions } from './flowgraph-options.ts';
import { collect, collectSetting, integerParser, parsePositive } from './options.ts';
import { checkWritable } from './output-folder.ts';
import { ProgressDisplay } from './progress.ts';
import { counted, formatTable } from './table.ts';

interface Flags extends FlowgraphOptions {
  readonly vary?: Record<string, string>;
  readonly trials?: number;
  readonly draws?: number;
  readonly seed?: number;
  readonly link?: boolean;
  readonly ship?: string;
  readonly out?: string;
  readonly threads?: number;
  readonly queue?: string;
  readonly timeout?: number;
  readonly export?: string[];
  readonly exportFormat?: DataSetRequest['format'];
  readonly plot?: string[];
  readonly fresh?: boolean;
  readonly retryFailed?: boolean;
  readonly json?: boolean;
}

const MOST_PRINTED_POINTS = 50;
const MOST_PRINTED_FAILURES = 5;
const WARM_UP_TRIALS = 2000;

const HELP = `
Values:
  a,b,c                 a list, of anything that --set takes
  6:20:0.5              first:last:step
  1e-8:1e-2:x10         first:last:factor
  2010-06-15T00:00Z..2010-06-16T00:00Z:1h
  "uniform(1,2)"        a random draw; also loguniform(a,b), normal(mean,sd) and choice(a,b,c)

Examples:
  skywave sweep pd-snr
  skywave sweep saavedra-2020 --vary noisePowerDbm=-221:-213:2 --trials 20 --seed 1
  skywave sweep chubut --vary frequencyHz=5e6:15e6:1e6

The same command resumes a sweep that was stopped.`;

function collectVariation(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const all = collectSetting(text, earlier);
  if (Object.keys(all).length > Object.keys(earlier).length) return all;
  throw new InvalidArgumentError('That variable is varied already. Give all its values at once.');
}

export function register(command: Command): void {
  command
    .argument('<what>', 'a sweep file, a flowgraph or a scenario, or the name of a shipped example')
    .option(
      '--vary <name=values>',
      'the values of a variable or a block.parameter; several make a grid',
      collectVariation,
    )
    .option('--set <name=value>', 'set one for every trial; may be repeated', collectSetting)
    .option('--trials <n>', 'runs at each point (default: 1)', integerParser(1, LIMITS.sweepTrials))
    .option(
      '--draws <n>',
      'draw so many points (default: draw anew for each trial)',
      integerParser(1, LIMITS.sweepPoints),
    )
    .option(
      '--seed <n>',
      'the seed of the whole sweep (default: the file’s, or a new one)',
      integerParser(0, MOST_SEED),
    )
    .option('--out <dir>', 'where the results go (default: skywave-out/NAME-sweep)')
    .option(
      '--threads <n>',
      'how many threads run trials (default: one a core)',
      integerParser(1, MOST_THREADS),
    )
    .option('--queue <url>', 'hand the trials to "skywave worker" through Redis, as redis://host:port')
    .option('--link', 'take the name as a scenario, and sweep its link budget')
    .option('--ship <name>', 'for a link budget: which ship (default: the first)')
    .option(
      '--export <block[.port]>',
      'save this stream of every trial, with its truth; may be repeated',
      collect,
    )
    .addOption(
      new Option('--export-format <format>', 'the format of those files (default: npy)').choices(
        EXPORT_FORMATS,
      ),
    )
    .option('--plot <column>', 'draw the mean of this column of trials.csv; may be repeated', collect)
    .option(
      '--timeout <seconds>',
      `fail a trial that takes longer (default: ${DEFAULT_TIMEOUT_S})`,
      parsePositive,
    )
    .option('--retry-failed', 'on resuming, run the failed trials again')
    .option('--fresh', 'discard the trials that are saved in the folder')
    .option('--data <dir>', 'the folder of coefficient files (default: SKYWAVE_DATA)')
    .option('--json', 'print summary.json in place of the table')
    .addHelpText('after', HELP)
    .action(sweep);
}

function variationOf(name: string, text: string): Variation {
  try {
    return parseVariation(text);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--vary ${name}: ${error.message}`) : error;
  }
}

/** A flag takes the place of what the file says of the same variable. */
function withFlags(file: Sweep, flags: Flags): Sweep {
  const { set = {}, vary = {} } = flags;
  const names = [...Object.keys(set), ...Object.keys(vary)];
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice) throw new InputError(`${twice} is given to both --set and --vary`);
  const listed = names.find((name) => file.points?.some((point) => Object.hasOwn(point, name)));
  if (listed)
    throw new InputError(`${listed} is among the "points" of the sweep file, so no flag can change it`);
  const streams = flags.export ?? file.export?.streams;
  if (flags.exportFormat && !streams)
    throw new InputError('--export-format needs --export, which names what to save');
  const without = <Value>(record: Readonly<Record<string, Value>>, others: object): Record<string, Value> =>
    Object.fromEntries(Object.entries(record).filter(([name]) => !Object.hasOwn(others, name)));
  const varied = Object.entries(vary).map(([name, text]) => [name, variationOf(name, text)]);
  return {
    ...file,
    subject: { ...file.subject, ship: flags.ship ?? file.subject.ship },
    set: { ...without(file.set, vary), ...set },
    vary: { ...without(file.vary, set), ...Object.fromEntries(varied) },
    directories: { ...file.directories, ...Object.fromEntries(names.map((name) => [name, process.cwd()])) },
    trials: flags.trials ?? file.trials,
    draws: flags.draws ?? file.draws,
    seed: flags.seed ?? file.seed,
    timeoutS: Math.min(MOST_TIMEOUT_S, flags.timeout ?? file.timeoutS),
    export: streams && { streams, format: flags.exportFormat ?? file.export?.format ?? 'npy' },
    plot: flags.plot ?? file.plot,
  };
}

/**
 * V8 lets its heaps grow with the time that a process has run, however little in them stays alive. This holds the
 * young generations at their present size, so it must wait until the threads' have grown, and has the old ones
 * collected sooner. A later V8 may lack the flags.
 */
function stopHeapGrowth(): void {
  if (Number.parseInt(process.versions.v8, 10) > 12) return;
  setFlagsFromString('--semi-space-growth-factor=1 --heap-growing-percent=50 --expose-gc');
  // The limit of the old generation follows its contents only after a first collection.
  runInNewContext('gc()');
}

async function sweepUntilStopped(wanted: Sweep, folder: string, flags: Flags): Promise<Results> {
  const queue = flags.queue === undefined ? undefined : parseRedisAddress(flags.queue);
  const progress = new ProgressDisplay();
  const stopper = new AbortController();
  const stop = (): void => stopper.abort(new Error('Stopped.'));
  const notify = (text: string): void => {
    progress.clear();
    console.error(text);
  };
  let [saved, total, warm] = [0, 0, 0];
  if (queue && flags.threads) notify('warning: on a queue, --threads is for each "skywave worker" to say');
  try {
    return await runSweep(wanted, {
      ...{
        folder,
        queue,
        notify,
        fresh: flags.fresh,
        retryFailed: flags.retryFailed,
        signal: stopper.signal,
      },
      threads: flags.threads ?? availableParallelism(),
      dataDirectory: dataDirectoryOf(flags),
      onStart({ design, savedCount, warnings }) {
        [saved, total, warm] = [savedCount, design.trialCount, savedCount + WARM_UP_TRIALS];
        for (const warning of warnings) notify(`warning: ${warning}`);
        const size = `${counted(total, 'trial')} at ${counted(design.pointCount, 'point')}, with --seed ${design.seed}`;
        notify(saved > 0 ? `Resuming ${size}: ${saved} are saved.` : `Running ${size}.`);
        for (const signal of STOP_SIGNALS) process.once(signal, stop);
      },
      onProgress(savedCount) {
        if (saved < warm && savedCount >= warm) stopHeapGrowth();
        saved = savedCount;
        progress.show(saved / total, `${saved} of ${total} trials`);
      },
    });
  } catch (error) {
    if (saved === 0 || !(error instanceof Error)) throw error;
    const advice = `The same command${flags.fresh ? ', without --fresh,' : ''} resumes the sweep.`;
    error.message = `${causeOf(error)}\n    ${saved} of ${total} trials are saved. ${advice}`;
    throw error;
  } finally {
    progress.clear();
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}

function tableOf({ digest, quantities }: Results): string {
  const { columns, rows } = digest.pointTable(quantities);
  const more = digest.design.pointCount - MOST_PRINTED_POINTS;
  return (
    formatTable(columns, rows.slice(0, MOST_PRINTED_POINTS)) +
    (more > 0 ? `\nand ${counted(more, 'more point')}` : '')
  );
}

function reportFailures({ digest: { design, failures, pools } }: Results, flags: Flags): void {
  if (pools.all.failed === 0) return;
  console.error(
    `${pools.all.failed} of ${design.trialCount} trials failed, and count neither as hits nor as misses:`,
  );
  for (const { cause, count, first } of [...failures.values()].slice(0, MOST_PRINTED_FAILURES)) {
    console.error(`  ${count} × ${cause}\n    To see one: ${replayCommand(design.sweep, first, flags.data)}`);
  }
  process.exitCode = 1;
}

async function sweep(given: string, flags: Flags): Promise<void> {
  const wanted = withFlags(openSweep(given, flags.link), flags);
  const folder = flags.out ?? join('skywave-out', `${wanted.name}-sweep`);
  checkWritable(folder);
  // Whatever a plug-in logs must not land in the results.
  const print = console.log;
  console.log = console.info = console.error;
  const results = await sweepUntilStopped(wanted, folder, flags);
  if (flags.json) process.stdout.write(readFileSync(join(folder, RESULT_FILES.json)));
  else print(tableOf(results));
  for (const warning of results.digest.warnings) console.error(`warning: ${warning}`);
  reportFailures(results, flags);
  console.error(`Report: ${join(folder, RESULT_FILES.report)}`);
}
