/** Runs each benchmark in a process of its own, on one core where `taskset` exists. */
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { formatTable } from '../src/cli/table.ts';
import type { Measurement } from './support.ts';

/** The file of each benchmark, by the name that --only takes. Each prints lines with `report`. */
const BENCHMARKS: Readonly<Record<string, string>> = {
  scipy_dwell: 'dwell.ts',
  memory: 'memory.ts',
  clutter: 'clutter.ts',
  cfar: 'cfar.ts',
  passband: 'passband.ts',
  rays: 'rays.ts',
  link: 'link.ts',
  startup: 'startup.ts',
};

const { values } = parseArgs({ options: { only: { type: 'string', multiple: true } } });
const names = values.only ?? Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}

/** The first core that this process may use. */
const core = spawnSync('taskset', ['-cp', String(process.pid)], { encoding: 'utf8' }).stdout?.match(
  /: (\d+)/,
)?.[1];

const measurements = names.flatMap((name): Measurement[] => {
  console.error(`Running ${name}…`);
  const [command, ...args] = [
    ...(core ? ['taskset', '-c', core] : []),
    process.execPath,
    '--import',
    'tsx',
    `bench/${BENCHMARKS[name]}`,
  ];
  const { status, stdout } = spawnSync(command, args, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if (status !== 0) process.exitCode = 1;
  return stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
});

const rows = measurements.map(({ what, ours, peer = '', ratio }) => [
  what,
  ours,
  peer,
  ratio ? `${ratio.toFixed(2)}×` : '',
]);
console.log(`${cpus()[0]?.model}, Node ${process.version}, ${core ? 'one core' : 'all cores'}\n`);
console.log(formatTable(['Workload', 'Skywave', 'Peer', 'Ratio'], rows));
