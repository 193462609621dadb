import { isRecord } from '../formats/json-document.ts';
import { type Plan, wireName } from './graph.ts';
import { isExpression } from './loading/expression.ts';
import { FLOWGRAPH_VERSION } from './loading/flowgraph-file.ts';
import type { FlowgraphOrigin } from './loading/load.ts';

/** Text that starts with "=" is written as an expression that gives it. */
function asLiteral(value: unknown): unknown {
  if (isExpression(value)) return `=${JSON.stringify(value)}`;
  if (Array.isArray(value)) return value.map(asLiteral);
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, asLiteral(member)]));
}

/** A flowgraph file that repeats a run: flat, with its seed, and with every parameter written out. */
export function resolvedFile(plan: Plan, seed: number, origin?: FlowgraphOrigin): object {
  return {
    version: FLOWGRAPH_VERSION,
    title: origin?.title,
    description: origin?.description || undefined,
    seed,
    plugins: origin?.pluginPaths.length ? origin.pluginPaths : undefined,
    blocks: Object.fromEntries(
      plan.blocks.map(({ id, definition, params }) => [id, asLiteral({ type: definition.type, ...params })]),
    ),
    connections: plan.wires.map(wireName),
  };
}
