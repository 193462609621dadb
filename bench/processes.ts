/** Runs benchmarks in processes of their own, on a chosen number of cores where `taskset` exists. */
import { spawnSync } from 'node:child_process';

/** From a list such as "0-3,8". */
const allowedCores = (spawnSync('taskset', ['-cp', String(process.pid)], { encoding: 'utf8' }).stdout ?? '')
  .match(/\d+(-\d+)?(?=,|\s*$)/g)
  ?.flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  });

export const canPin = allowedCores !== undefined;

/** Gives its standard output. A failure fails the whole command. */
export function runScript(file: string, cores: number, ...args: string[]): string {
  const pin = allowedCores ? ['taskset', '-c', allowedCores.slice(0, cores).join(',')] : [];
  const [command, ...rest] = [...pin, process.execPath, '--import', 'tsx', `bench/${file}`, ...args];
  const { status, stdout } = spawnSync(command, rest, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if (status !== 0) process.exitCode = 1;
  return stdout;
}
