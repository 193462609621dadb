import type { Command } from 'commander';
import { DataFolder } from '../formats/data-folder.ts';
import { formatProblem, type Problem } from '../formats/problems.ts';
import { collectSetting } from './options.ts';

export interface FlowgraphOptions {
  readonly set?: Record<string, string>;
  readonly data?: string;
}

/** What `run` and `check` both take. */
export function addFlowgraphOptions(command: Command): Command {
  return command
    .argument('<flowgraph>', 'a file, or the name of a shipped example')
    .option(
      '--set <name=value>',
      'set a variable, or a parameter as block.parameter; may be repeated',
      collectSetting,
    )
    .option('--data <dir>', 'the folder of coefficient files (default: SKYWAVE_DATA)');
}

export function dataDirectoryOf({ data }: FlowgraphOptions): string | undefined {
  return data === undefined ? undefined : new DataFolder(data).path;
}

export function printWarnings(warnings: readonly Problem[]): void {
  for (const warning of warnings) console.error(formatProblem(warning, 'warning'));
}
