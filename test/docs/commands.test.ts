/** Every `skywave …` of the manual is parsed against the real options, and those in examples are run. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { BUILT_IN_BLOCKS } from '../../src/blocks/index.ts';
import { createProgram } from '../../src/cli/program.ts';
import { hostModules } from '../../src/flowgraph.ts';
import { findFlowgraph } from '../../src/runtime/loading/flowgraph-file.ts';
import { loadGraph } from '../../src/runtime/loading/load.ts';
import { scratchFolder, skywave } from '../support/cli.ts';
import { examplesOf, PAGES, proseOf } from '../support/manual.ts';

/** These are only parsed, and their flowgraphs loaded. */
const NOT_RUN = {
  'needs a radio; test/sdr runs those with the simulated one':
    /^(devices|calibrate|run (hardware-loop|recorder|player))/,
  'needs a server or the network': /^(serve|worker|data install)|--queue/,
  "needs the reader's own file": /--set input=/,
  'test/sweep runs the shipped sweeps': /^sweep (pd-|snr-)/,
  'test/blocks/sky-wave runs it': /^run search$/,
};
/** test/cli/tutorial.test.ts follows it step by step. */
const TUTORIAL = 'docs/writing-a-block.md';

const wordsOf = (command: string) =>
  (command.match(/(?:[^\s"']|"[^"]*"|'[^']*')+/g) ?? []).map((word) =>
    word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'),
  );

/** In a `console` example, the lines under a command are what it prints. */
function commandsOf(page: string) {
  return examplesOf(page).flatMap(({ language, text }) =>
    `\n${text.replace(/\\\n\s*/g, '')}`
      .split(/\n(?:\$ |npx )?skywave /)
      .slice(1)
      .map((part) => {
        const [line, ...below] = part.split('\n');
        const printed = language === 'console' ? below.join('\n').trim() : '';
        return { page, command: line.replace(/ +#.*/, ''), printed };
      }),
  );
}

const shown = PAGES.flatMap(commandsOf);
const spans = PAGES.flatMap((page) =>
  [...proseOf(page).matchAll(/`([^`]+)`/g)].map(([, text]) => ({ page, text: text.replace(/\s+/g, ' ') })),
);
const mentioned = spans
  .filter(({ text }) => text.startsWith('skywave '))
  .map(({ page, text }) => ({ page, command: text.slice('skywave '.length) }));

const family = (command) => [command, ...command.commands.flatMap(family)];
const flagsOf = (command) => ['--help', ...command.options.map(({ long }) => long)];
const program = await createProgram(() => true);

/** Gives the command's name, arguments and options, and does nothing. */
async function parsed(command: string) {
  const fresh = await createProgram(() => true);
  let found = { name: '', args: [], options: {} };
  for (const one of family(fresh)) {
    one.configureOutput({ writeOut() {}, writeErr() {} });
    if (one.commands.length > 0) continue;
    one.action(() => {
      found = { name: one.name(), args: one.args, options: one.opts() };
    });
  }
  await fresh.parseAsync(wordsOf(command), { from: 'user' }).catch((error) => {
    if (error.exitCode !== 0) throw error;
  });
  return found;
}

it('finds the commands of the manual', () => {
  const lines = PAGES.flatMap(examplesOf).flatMap(({ text }) => text.match(/^(\$ |npx )?skywave /gm) ?? []);
  expect(shown).toHaveLength(lines.length);
  expect(Math.min(shown.length, mentioned.length)).toBeGreaterThan(20);
});

it('mentions only commands and flags that exist, and every command', () => {
  for (const { page, command } of mentioned) {
    const words = wordsOf(command);
    let own = program;
    for (const word of words) own = own.commands.find((inner) => inner.name() === word) ?? own;
    expect(own !== program || words[0].startsWith('--'), `${page}: ${command}`).toBe(true);
    expect(flagsOf(own), page).toEqual(expect.arrayContaining(words.filter((word) => word.startsWith('--'))));
  }
  const known = [...family(program).flatMap(flagsOf), '--omit', '--global', '--only'];
  const flags = spans.flatMap(({ page, text }) =>
    (text.match(/^--[a-z][\w-]*/) ?? []).map((flag) => ({ page, flag })),
  );
  expect(flags.filter(({ flag }) => !known.includes(flag))).toEqual([]);
  const named = [...shown, ...mentioned].map(({ command }) => wordsOf(command)[0]);
  expect(named).toEqual(expect.arrayContaining(program.commands.map((command) => command.name())));
});

it('accepts every command as it is written, with the variables that it sets', async () => {
  const examplesRun = mentioned.filter(({ command }) => /^run [a-z][^…]*$/.test(command));
  for (const { page, command } of [...shown, ...examplesRun]) {
    const { name, args, options } = await parsed(command).catch((error) =>
      expect.fail(`${page}: ${command}: ${error}`),
    );
    if (name !== 'run' || args[0].endsWith('.json')) continue;
    const settings = options.set ?? {};
    const { graph } = await loadGraph(findFlowgraph(args[0]), {
      library: BUILT_IN_BLOCKS,
      hostModules,
      settings,
    });
    const faults = graph.problems.filter(({ message }) =>
      Object.keys(settings).some((variable) => message.includes(variable)),
    );
    expect(faults, `${page}: ${command}`).toEqual([]);
  }
});

const runnable = shown.filter(
  ({ page, command }) =>
    page !== TUTORIAL && !Object.values(NOT_RUN).some((pattern) => pattern.test(command)),
);
/** Of two commands that differ only by added flags, the longer is run. */
const isPartOf = (part: string, whole: string) =>
  wordsOf(part).every((word) => wordsOf(whole).includes(word));
const toRun = runnable.filter(({ command }, i) =>
  runnable.every(
    (other, j) => !isPartOf(command, other.command) || (isPartOf(other.command, command) && j >= i),
  ),
);

it.each(toRun.map((one) => [one.command, one]))('runs skywave %s', (_, { page, command, printed }) => {
  const cwd = scratchFolder();
  // A command that names a JSON file means the first one on its page.
  const file = command.match(/\S+\.json\b/)?.[0];
  if (file) writeFileSync(join(cwd, file), examplesOf(page).find(({ language }) => language === 'json').text);
  const short = command.replace(/--trials \d+/, '--trials 1 --threads 1');
  const { status, stdout, stderr } = skywave(wordsOf(short), { cwd, env: { SKYWAVE_DATA: scratchFolder() } });
  expect(status, stderr).toBe(0);
  expect(stdout).not.toBe('');
  expect(stdout).toContain(printed);
});
