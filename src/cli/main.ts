import { CommanderError } from 'commander';
import { causeOf, InputError } from '../errors.ts';
import { createProgram } from './program.ts';
import { prepareOutput } from './terminal.ts';

async function main(args: string[]): Promise<void> {
  const wanted = args[0] === 'help' ? args[1] : args[0];
  const program = await createProgram((name) => name === wanted);
  await program.parseAsync(args, { from: 'user' });
}

function exitStatusOf(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  console.error(process.env.SKYWAVE_DEBUG ? error : causeOf(error));
  return error instanceof InputError ? 2 : 1;
}

prepareOutput((error) => {
  process.exitCode = exitStatusOf(new Error(`cannot write the output: ${causeOf(error)}`, { cause: error }));
});

// A plug-in can throw from a timer or drop a promise, where no block's name is at hand.
process.on('uncaughtException', (error) => {
  const advice = 'SKYWAVE_DEBUG=1 shows where it comes from.';
  process.exit(
    exitStatusOf(
      new Error(`failed outside any block’s work: ${causeOf(error)}\n    ${advice}`, { cause: error }),
    ),
  );
});

main(process.argv.slice(2)).catch((error: unknown) => {
  process.exitCode = exitStatusOf(error);
});
