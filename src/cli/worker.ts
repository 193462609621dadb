import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { causeOf, InputError } from '../errors.ts';
import { hostModules } from '../flowgraph.ts';
import { STOP_SIGNALS } from '../formats/uninterrupted.ts';
import { MOST_THREADS } from '../runtime/execution/run-plan.ts';
import { loadPlugin } from '../runtime/loading/plugins.ts';
import { skywaveVersion } from '../sweep/manifest.ts';
import { parseRedisAddress } from '../sweep/queue/address.ts';
import { collect, integerParser } from './options.ts';
import { counted } from './table.ts';

interface Flags {
  readonly queue: string;
  readonly threads?: number;
  readonly allowPlugin?: string[];
}

export function register(command: Command): void {
  command
    .requiredOption('--queue <url>', 'the Redis server that sweeps use, as redis://host:port')
    .option(
      '--threads <n>',
      'how many threads run trials (default: one a core)',
      integerParser(1, MOST_THREADS),
    )
    .option(
      '--allow-plugin <file-or-package>',
      'a plug-in on this machine that sweeps may use; may be repeated',
      collect,
    )
    .addHelpText(
      'after',
      '\nExample:\n  skywave worker --queue redis://127.0.0.1:6379 --allow-plugin ./my-detector.ts',
    )
    .action(work);
}

async function pathOfPlugin(specifier: string): Promise<string> {
  try {
    return (await loadPlugin(specifier, process.cwd(), hostModules)).path;
  } catch (error) {
    throw new InputError(`--allow-plugin ${specifier}: ${causeOf(error)}`);
  }
}

async function work({ queue, threads = availableParallelism(), allowPlugin = [] }: Flags): Promise<void> {
  // Now, since the files may be replaced while this goes on with the old code.
  const version = skywaveVersion();
  const address = parseRedisAddress(queue);
  const plugins = await Promise.all(allowPlugin.map(pathOfPlugin));
  await (await import('../sweep/queue/connection.ts')).checkReachable(address);
  const { QueueWorker } = await import('../sweep/queue/worker.ts');
  const stopped = new Promise((resolve) => {
    for (const signal of STOP_SIGNALS) process.once(signal, resolve);
  });
  const worker = new QueueWorker(address, { threads, plugins, notify: (text) => console.error(text) });
  console.error(
    `Taking trials from ${address.shown} on ${counted(threads, 'thread')}, with Skywave ${version}. Ctrl-C stops.`,
  );
  await stopped;
  await worker.close();
  // BullMQ goes on knocking at a server that has gone.
  process.exit();
}
