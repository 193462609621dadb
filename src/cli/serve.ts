import type { Command } from 'commander';
import { confine } from '../confinement.ts';
import { causeOf, InputError } from '../errors.ts';
import { startWorkbench, type Workbench } from '../workbench/server/server.ts';
import { Workspace } from '../workbench/server/workspace.ts';
import { dataDirectoryOf } from './flowgraph-options.ts';
import { integerParser } from './options.ts';

const USUAL_PORT = 7373;

interface ServeOptions {
  readonly port?: number;
  readonly allowTx?: boolean;
  readonly data?: string;
}

async function listen(workspace: Workspace, port: number | undefined): Promise<Workbench> {
  try {
    return await startWorkbench(workspace, port ?? USUAL_PORT);
  } catch (error) {
    if (port === undefined) return startWorkbench(workspace, 0);
    const cause = (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'it is in use' : causeOf(error);
    throw new InputError(`cannot listen on port ${port}: ${cause}\n    --port 0 takes any free one.`);
  }
}

export function register(command: Command): void {
  command
    .option(
      '--port <n>',
      `the port on 127.0.0.1; 0 is any (default: ${USUAL_PORT} if free)`,
      integerParser(0, 65535),
    )
    .option('--allow-tx', 'let flowgraphs transmit with a radio')
    .option('--data <dir>', 'the folder of coefficient files (default: SKYWAVE_DATA)')
    .action(async (options: ServeOptions) => {
      const workspace = new Workspace({
        folder: process.cwd(),
        dataDirectory: dataDirectoryOf(options),
        allowTransmit: options.allowTx === true,
      });
      confine(workspace.confinement);
      const { address, close } = await listen(workspace, options.port);
      for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, close);
      console.error(`The workbench is serving ${workspace.folder}. Open this address; Ctrl-C stops it.`);
      console.log(address);
    });
}
