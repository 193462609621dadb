/** `npm run bench [-- --only NAME…] [--json]` */
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { formatTable } from '../src/cli/table.ts';
import { canPin, runScript } from './processes.ts';
import { compare, PEER_WORKLOADS } from './side-by-side.ts';
import type { Measurement } from './support.ts';

/** The file of each benchmark that peers.py does not have, by the name that --only takes. Each prints lines with `report`. */
const BENCHMARKS: Readonly<Record<string, string>> = {
  memory: 'memory.ts',
  clutter: 'clutter.ts',
  cfar: 'cfar.ts',
  passband: 'passband.ts',
  rays: 'rays.ts',
  link: 'link.ts',
  scenario_view: 'scenario-view.ts',
  iq_files: 'iq-files.ts',
  zeromq: 'zeromq.ts',
  radio: 'radio.ts',
  startup: 'startup.ts',
  scaling: 'scaling.ts',
  sweep: 'sweep.ts',
};

/** These get two cores, and the others one. */
const ON_TWO_CORES = new Set(['radio', 'sweep', 'zeromq']);

const { values } = parseArgs({
  options: { only: { type: 'string', multiple: true }, json: { type: 'boolean' } },
});
const known = [...PEER_WORKLOADS, ...Object.keys(BENCHMARKS)];
const names = values.only ?? (values.json ? PEER_WORKLOADS : known);
const unknown = names.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${known.join(', ')}.`);
  process.exit(2);
}

function each<Result>(wanted: readonly string[], run: (name: string) => Result): [string, Result][] {
  return names
    .filter((name) => wanted.includes(name))
    .map((name) => {
      console.error(`Running ${name}…`);
      return [name, run(name)];
    });
}

const comparisons = each(PEER_WORKLOADS, (name) => [compare(name, 1), compare(name, 2)]);
const measurements = each(Object.keys(BENCHMARKS), (name): Measurement[] =>
  runScript(BENCHMARKS[name], ON_TWO_CORES.has(name) ? 2 : 1)
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line)),
);

function printJson(): void {
  const rounded = (value: number): number => Number(value.toFixed(2));
  const ratios = comparisons.map(([name, [one, two]]) => [
    name,
    {
      ratio1: rounded(one.ours / one.peer),
      ratio2: rounded(two.ours / two.peer),
      msps1: rounded(one.ours),
      msps2: rounded(two.ours),
    },
  ]);
  console.log(JSON.stringify(Object.fromEntries([...ratios, ...measurements]), null, 2));
}

function printTables(): void {
  const shown = (value: number, digits: number, unit = ''): string =>
    Number.isNaN(value) ? '–' : value.toFixed(digits) + unit;
  const compared = comparisons.map(([name, byCores]) => [
    name,
    ...byCores.flatMap(({ ours, peer }) => [shown(ours, 0), shown(peer, 0), shown(ours / peer, 2, '×')]),
  ]);
  const measured = measurements
    .flatMap(([, lines]) => lines)
    .map(({ what, ours, peer = '', ratio }) => [what, ours, peer, ratio ? shown(ratio, 2, '×') : '']);
  console.log(`${cpus()[0]?.model}, Node ${process.version}${canPin ? '' : ', not pinned to cores'}`);
  if (compared.length > 0) {
    const header = ['Million samples/s', 'One core', 'Peer', 'Ratio', 'Two cores', 'Peer', 'Ratio'];
    console.log(`\n${formatTable(header, compared)}`);
  }
  if (measured.length > 0)
    console.log(`\n${formatTable(['Workload', 'Skywave', 'Peer', 'Ratio'], measured)}`);
}

if (values.json) printJson();
else printTables();
