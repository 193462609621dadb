/** The check of a flowgraph that may be half built, with each fault tied to its block and its field. */
import { resolve } from 'node:path';
import { findNodeAtOffset, getNodePath, parseTree } from 'jsonc-parser';
import { BUILT_IN_BLOCKS } from '../../../blocks/index.ts';
import { causeOf } from '../../../errors.ts';
import { hostModules } from '../../../flowgraph.ts';
import { type Place, type Problem, ProblemsError } from '../../../formats/problems.ts';
import { portName } from '../../../runtime/graph.ts';
import { loadGraph } from '../../../runtime/loading/load.ts';
import { describeGraph } from '../../../runtime/plan.ts';
import type { StreamDescription } from '../../../runtime/streams.ts';
import type { Path } from '../../document/json-text.ts';
import type { Workspace } from '../workspace.ts';

export interface Finding {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly suggestion?: string;
  readonly file?: string;
  readonly line?: number;
  /** Where in the file, if that is one of those that are open. */
  readonly path?: Path;
  /** The block that the message names, with the flowgraphs around it. */
  readonly block?: string;
}

export interface CheckReport {
  readonly findings: readonly Finding[];
  /** By "block.port", for every output that could be described, those of nested flowgraphs too. */
  readonly streams: Readonly<Record<string, StreamDescription>>;
  /** The same for the inputs. */
  readonly inputs: Readonly<Record<string, StreamDescription>>;
  /** With their expressions worked out. */
  readonly values: { readonly variables: object; readonly blocks: object };
}

type Texts = Readonly<Record<string, string>>;

function pathAt(text: string, { line = 1, column = 1 }: Place): Path {
  const lines = text.split(/\r\n?|\n/);
  const offset = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, column - 1);
  const root = parseTree(lines.join('\n'));
  const node = root && findNodeAtOffset(root, offset);
  return node ? getNodePath(node) : [];
}

/** The block that a message is about. Of a connection, that is the one that it feeds. */
function blockNamedIn(message: string, ids: readonly string[]): string | undefined {
  const isNamed = (id: string): boolean =>
    message.includes(`block "${id}"`) ||
    message.includes(`, but ${id}.`) ||
    (message.startsWith(`${id}.`) && message.includes(' is fed by both '));
  return ids.find((id) => message.startsWith(`block "${id}"`)) ?? ids.find(isNamed);
}

/** Facts and correlations can be large, and may hold what cannot be sent. */
function slim(stream: StreamDescription): StreamDescription {
  if (stream.kind !== 'matrix') return { ...stream, ...{ correlation: undefined }, facts: {} };
  const [rows, columns] = [stream.rows, stream.columns].map(({ name, unit, start, step, count }) => ({
    name,
    unit,
    start,
    step,
    count,
  }));
  return { ...stream, rows, columns, facts: {} };
}

export async function checkReport(path: string, texts: Texts, workspace: Workspace): Promise<CheckReport> {
  const findingsOf = (
    problems: readonly Problem[],
    severity: Finding['severity'],
    ids: string[] = [],
  ): Finding[] =>
    problems.map(({ message, suggestion, place }) => {
      const open =
        place && Object.keys(texts).find((name) => workspace.resolve(name) === resolve(place.file));
      const where = {
        file: open ?? place?.file,
        line: place?.line,
        path: open ? pathAt(texts[open], place) : undefined,
      };
      return { severity, message, suggestion, ...where, block: blockNamedIn(message, ids) };
    });
  try {
    const { graph, origin, nested } = await loadGraph(workspace.resolve(path), {
      library: BUILT_IN_BLOCKS,
      hostModules,
    });
    const { plan, problems } = await describeGraph(graph, workspace.dataDirectory);
    const outputs = new Map(plan.blocks.map(({ id, outputs }) => [id, outputs]));
    const streams = plan.blocks.flatMap(({ id, definition, outputs }) =>
      Object.keys(definition.outputs).map((port) => [portName({ block: id, port }), slim(outputs[port])]),
    );
    for (const [block, { output }] of nested) {
      for (const [port, [inner]] of output) {
        const first = Object.keys(
          graph.blocks.find(({ id }) => id === inner?.block)?.definition?.outputs ?? {},
        )[0];
        const stream = outputs.get(inner?.block)?.[inner.port ?? first];
        if (stream) streams.push([portName({ block, port }), slim(stream)]);
      }
    }
    const ids = [...graph.blocks.map(({ id }) => id), ...nested.keys()];
    return {
      findings: [...findingsOf(problems, 'error', ids), ...findingsOf(plan.warnings, 'warning', ids)],
      streams: Object.fromEntries(streams),
      inputs: Object.fromEntries(
        plan.blocks.flatMap(({ id, inputs }) =>
          Object.entries(inputs).map(([port, stream]) => [portName({ block: id, port }), slim(stream)]),
        ),
      ),
      values: {
        variables: origin.variables,
        blocks: Object.fromEntries(graph.blocks.map(({ id, params }) => [id, params])),
      },
    };
  } catch (error) {
    const problems = error instanceof ProblemsError ? error.problems : [{ message: causeOf(error) }];
    return {
      findings: findingsOf(problems, 'error'),
      streams: {},
      inputs: {},
      values: { variables: {}, blocks: {} },
    };
  }
}
