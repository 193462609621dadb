import type { Command } from 'commander';
import { Flowgraph } from '../flowgraph.ts';
import { showValue } from '../formats/schema-check.ts';
import { summarizeStream } from '../runtime/streams.ts';
import {
  addFlowgraphOptions,
  dataDirectoryOf,
  type FlowgraphOptions,
  printWarnings,
} from './flowgraph-options.ts';
import { counted, formatTable } from './table.ts';

export function register(command: Command): void {
  addFlowgraphOptions(command).action(async (name: string, options: FlowgraphOptions) => {
    const flowgraph = await Flowgraph.load(name, options.set);
    const { blocks, streams, warnings } = await flowgraph.check({ dataDirectory: dataDirectoryOf(options) });
    const tables = {
      Variable: Object.entries(flowgraph.origin?.variables ?? {}).map(([variable, value]) => [
        variable,
        showValue(value),
      ]),
      Output: Object.entries(streams).map(([port, stream]) => [port, summarizeStream(stream)]),
    };
    if (tables.Variable.length > 0) console.log(`${formatTable(['Variable', 'Value'], tables.Variable)}\n`);
    if (tables.Output.length > 0) console.log(`${formatTable(['Output', 'Carries'], tables.Output)}\n`);
    printWarnings(warnings);
    console.log(
      `${name}: ${counted(blocks.length, 'block')}, no errors, ${counted(warnings.length, 'warning')}.`,
    );
  });
}
