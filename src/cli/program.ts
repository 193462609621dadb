import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { packagePath } from '../formats/package-files.ts';

interface CommandEntry {
  readonly summary: string;
  /** Only the command in use is loaded. Its `register` adds the arguments, options and action. */
  load(): Promise<{ register(command: Command): void }>;
}

const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  run: {
    summary: 'Run a flowgraph, print its detections and write a report',
    load: () => import('./run.ts'),
  },
  check: {
    summary: 'List every problem in a flowgraph without running it',
    load: () => import('./check.ts'),
  },
  blocks: { summary: 'List the block types, or explain one', load: () => import('./blocks.ts') },
  new: { summary: 'Write a block or a flowgraph to start from', load: () => import('./new.ts') },
  test: { summary: 'Run the tests of your own blocks', load: () => import('./test.ts') },
  ambiguity: { summary: 'The ambiguity function of a waveform', load: () => import('./ambiguity.ts') },
  design: { summary: 'Waveform parameters from ranges and speeds', load: () => import('./design.ts') },
  iono: {
    summary: 'The ionosphere above a place: layers, profile and ionogram',
    load: () => import('./iono.ts'),
  },
  trace: {
    summary: 'Rays through the ionosphere, or the modes that reach a point',
    load: () => import('./trace.ts'),
  },
  data: {
    summary: 'Install or list the IRI, IGRF and ITU coefficient files',
    load: () => import('./data.ts'),
  },
  noise: { summary: 'Radio noise at a place and time', load: () => import('./noise.ts') },
  link: { summary: 'The link budget of a ship in a scenario', load: () => import('./link.ts') },
  plan: { summary: 'Frequencies and beams to search an area', load: () => import('./plan.ts') },
  sweep: {
    summary: 'Many trials of a flowgraph or a link budget, over any variables',
    load: () => import('./sweep.ts'),
  },
  worker: { summary: 'Run the trials of sweeps from a queue', load: () => import('./worker.ts') },
  devices: { summary: 'List the radios that SoapySDR and UHD find', load: () => import('./devices.ts') },
  calibrate: {
    summary: 'Measure the delay and gain of a radio’s loop',
    load: () => import('./calibrate.ts'),
  },
  serve: { summary: 'Edit, run and watch flowgraphs in the browser', load: () => import('./serve.ts') },
};

/** Lists every command, and loads those that are wanted. */
export async function createProgram(isWanted: (name: string) => boolean): Promise<Command> {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  const program = new Command('skywave')
    .description('Dataflow signal processing and sky-wave radar simulation.')
    .version(version)
    .exitOverride();
  for (const [name, { summary, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (isWanted(name)) (await load()).register(command);
  }
  return program;
}
