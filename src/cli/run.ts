import { basename, extname, join } from 'node:path';
import type { Command } from 'commander';
import { Flowgraph, type RunResult } from '../flowgraph.ts';
import { formatCsv, snakeCase } from '../formats/csv-writer.ts';
import type { Problem } from '../formats/problems.ts';
import { STOP_SIGNALS } from '../formats/uninterrupted.ts';
import { detectionFields, detectionTable, hasDetector, renderRunReport } from '../report/run-report.ts';
import { DEFAULT_BUFFER_SAMPLES, MOST_BUFFER_SAMPLES, MOST_THREADS } from '../runtime/execution/run-plan.ts';
import { MOST_SEED } from '../runtime/loading/flowgraph-file.ts';
import {
  addFlowgraphOptions,
  dataDirectoryOf,
  type FlowgraphOptions,
  printWarnings,
} from './flowgraph-options.ts';
import { integerParser } from './options.ts';
import { checkWritable } from './output-folder.ts';
import { formatProfile } from './profile.ts';
import { ProgressDisplay } from './progress.ts';
import { counted, formatTable } from './table.ts';

interface Options extends FlowgraphOptions {
  readonly seed?: number;
  readonly out?: string;
  readonly buffer: number;
  readonly threads: number;
  readonly profile?: boolean;
  readonly json?: boolean;
  readonly allowTx?: boolean;
}

const DETECTIONS_FILE_VERSION = 1;
const MOST_PRINTED_DETECTIONS = 50;
const RESOLVED_FILE = 'flowgraph.resolved.json';

export function register(command: Command): void {
  addFlowgraphOptions(command)
    .option(
      '--seed <n>',
      'the seed of all random numbers (default: the file’s, or a new one)',
      integerParser(0, MOST_SEED),
    )
    .option('--out <dir>', 'where the results go (default: skywave-out/NAME)')
    .option(
      '--buffer <n>',
      'samples in a buffer; results do not depend on it',
      integerParser(1, MOST_BUFFER_SAMPLES),
      DEFAULT_BUFFER_SAMPLES,
    )
    .option(
      '--threads <n>',
      'threads that share the dwells; results do not depend on it',
      integerParser(1, MOST_THREADS),
      1,
    )
    .option('--profile', 'print the time and throughput of each block')
    .option('--allow-tx', 'let radio blocks transmit')
    .option('--json', 'print the seed, detections and counters as JSON')
    .action(run);
}

async function run(pathOrName: string, options: Options): Promise<void> {
  const name = basename(pathOrName, extname(pathOrName));
  const folder = options.out ?? join('skywave-out', name);
  checkWritable(folder);
  // Whatever a plug-in logs must not land in the JSON.
  const print = console.log;
  if (options.json) console.log = console.info = console.error;

  const flowgraph = await Flowgraph.load(pathOrName, options.set);
  await runUntilStopped(flowgraph, options, (result) => {
    const { seed, detections, counters, profile } = result;
    const asJson = (value: object): string => JSON.stringify(value, null, 2);
    print(options.json ? asJson({ seed, detections, counters, profile }) : summarize(result));
    return {
      [join(folder, 'detections.json')]:
        `${asJson({ version: DETECTIONS_FILE_VERSION, seed, detections, counters })}\n`,
      [join(folder, 'detections.csv')]: detectionsCsv(result),
      [join(folder, RESOLVED_FILE)]: `${asJson(result.resolved)}\n`,
      [join(folder, 'report.html')]: renderRunReport(result, name, flowgraph.origin),
    };
  });
  console.error(`Report: ${join(folder, 'report.html')}`);
}

async function runUntilStopped(
  flowgraph: Flowgraph,
  options: Options,
  save: (result: RunResult) => Record<string, string>,
): Promise<void> {
  const progress = new ProgressDisplay();
  const stopper = new AbortController();
  const stop = (): void => stopper.abort(new Error('Stopped. Earlier results are untouched.'));
  let warned = 0;
  let lateWarnings: Problem[] = [];
  const endProgress = (): void => {
    progress.clear();
    printWarnings(lateWarnings.splice(0));
  };
  try {
    await flowgraph.run({
      seed: options.seed,
      bufferSamples: options.buffer,
      dataDirectory: dataDirectoryOf(options),
      threads: options.threads,
      profile: options.profile,
      allowTransmit: options.allowTx,
      signal: stopper.signal,
      onStart({ seed, warnings }) {
        // Until now nothing is open, and Ctrl-C ends the process at once. So does a second one.
        for (const signal of STOP_SIGNALS) process.once(signal, stop);
        printWarnings(warnings);
        warned = warnings.length;
        if (options.seed === undefined) console.error(`Running with --seed ${seed}`);
      },
      onProgress(now) {
        progress.update(now);
        lateWarnings = now.warnings.slice(warned);
      },
      save(result) {
        endProgress();
        return save(result);
      },
    });
  } finally {
    endProgress();
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}

function summarize(result: RunResult): string {
  const { detections, counters } = result;
  const { columns, rows } = detectionTable(detections, MOST_PRINTED_DETECTIONS);
  const more = detections.length > rows.length ? `, of which the first ${rows.length} are shown` : '';
  const counts = Object.entries(counters).map(
    ([block, values]) =>
      `${block}: ${Object.entries(values)
        .map((entry) => entry.join(' '))
        .join(', ')}`,
  );
  const parts = [
    rows.length > 0 ? formatTable(columns, rows) : '',
    counts.join('\n'),
    result.profile && formatProfile(result.profile),
    hasDetector(result) ? `Found ${counted(detections.length, 'detection')}${more}.` : 'Done.',
  ];
  return parts.filter(Boolean).join('\n\n');
}

function detectionsCsv({ detections }: RunResult): string {
  const fields = detectionFields(detections);
  return formatCsv(
    fields.map(snakeCase),
    detections.map((detection) => fields.map((field) => Reflect.get(detection, field))),
  );
}
