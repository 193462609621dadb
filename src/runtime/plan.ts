import { group } from 'd3-array';
import { type Problem, ProblemsError } from '../formats/problems.ts';
import { checkSchema } from '../formats/schema-check.ts';
import { type Advice, type BlockDefinition, Refusal } from './block.ts';
import { descriptionFault } from './description-check.ts';
import { neverEnding } from './endless.ts';
import {
  type BlockSpec,
  blockLabel,
  causeInBlock,
  type GraphSpec,
  type Plan,
  type PlannedBlock,
  portName,
  type Wire,
} from './graph.ts';
import { objectSchema, type ParamSchema } from './params.ts';
import { canCarry } from './ports.ts';
import { type StreamDescription, summarizeStream } from './streams.ts';
import { checkWiring, kindMismatch } from './wiring.ts';

const schemas = new WeakMap<BlockDefinition, ParamSchema>();

/** The JSON Schema of a block's parameters. Ajv compiles each schema object once. */
export function paramsSchema(definition: BlockDefinition): ParamSchema {
  const schema = schemas.get(definition) ?? objectSchema(definition.params);
  schemas.set(definition, schema);
  return schema;
}

export function blockProblem(block: BlockSpec, message: string, advice: Advice = {}): Problem {
  return {
    message: `${blockLabel(block)}: ${message}`,
    suggestion: advice.suggestion,
    place: block.locate?.(advice.param?.split('.') ?? []),
  };
}

/** Checks a graph and describes every stream. Throws a ProblemsError with all that is wrong. */
export async function planGraph(graph: GraphSpec, dataDirectory?: string): Promise<Plan> {
  const { plan, problems } = await describeGraph(graph, dataDirectory);
  if (problems.length > 0) throw new ProblemsError(problems, plan.warnings);
  return plan;
}

/** Where there are problems, the plan holds only the blocks that could be described, and cannot run. */
export async function describeGraph(
  graph: GraphSpec,
  dataDirectory?: string,
): Promise<{ plan: Plan; problems: Problem[] }> {
  const problems = [...graph.problems];
  const warnings: Problem[] = [];
  const params = new Map(graph.blocks.map((block) => [block.id, checkParams(block, problems)]));
  const { wires, order, unfed } = checkWiring(graph, problems);
  const feeding = group(wires, (wire) => wire.to.block);
  const planned = new Map<string, PlannedBlock>();
  for (const spec of order) {
    const { id, definition } = spec;
    const values = params.get(id);
    const inputs =
      definition && describeInputs(spec, definition, feeding.get(id) ?? [], planned, problems, graph.library);
    if (!definition || !values || !inputs || unfed.has(id)) continue;
    const warn = (message: string, advice?: Advice): void =>
      void warnings.push(blockProblem(spec, message, advice));
    try {
      const outputs = await definition.describe({ id, params: values, inputs, dataDirectory, warn });
      checkOutputs(definition, outputs);
      planned.set(id, { ...spec, definition, params: values, inputs, outputs });
    } catch (error) {
      if (error instanceof ProblemsError) problems.push(...error.problems);
      else
        problems.push(
          blockProblem(spec, causeInBlock(spec, error), (error as Partial<Refusal> | null)?.advice),
        );
    }
  }
  const blocks = [...planned.values()];
  if (problems.length === 0) warnings.push(...endlessRuns({ blocks, wires }));
  return { plan: { blocks, wires, warnings, dataDirectory }, problems };
}

/** A copy of the parameters with their defaults, or nothing if any is wrong. */
function checkParams(block: BlockSpec, problems: Problem[]): Record<string, unknown> | undefined {
  if (!block.definition) return undefined;
  const values = structuredClone(block.params);
  const faults = checkSchema(paramsSchema(block.definition), values, 'parameter');
  for (const { path, message, suggestion } of faults) {
    if (block.brokenParams?.has(String(path[0]))) continue;
    const given = path.reduce<unknown>((value, key) => Object(value)[key], values);
    const isInFile = block.locate && !block.locate(path).via;
    const lacksEquals = isInFile && typeof given === 'string' && /must be a (whole )?number/.test(message);
    const advice = lacksEquals ? adviseOnText(given) : suggestion;
    problems.push(blockProblem(block, message, { param: path.join('.'), suggestion: advice }));
  }
  return faults.length > 0 || block.brokenParams?.size ? undefined : values;
}

function adviseOnText(text: string): string {
  if (/^\s*[-+.\d]/.test(text) && !/[*/]/.test(text)) {
    return 'Write a number like 12.5 or 6e6, with no quotes or unit.';
  }
  return `An expression starts with =, as in "=${text.replace(/[${}]/g, '')}".`;
}

/** What arrives at each input, or nothing if any is unknown or unsuitable. */
function describeInputs(
  block: BlockSpec,
  definition: BlockDefinition,
  wires: readonly Wire[],
  planned: ReadonlyMap<string, PlannedBlock>,
  problems: Problem[],
  library: GraphSpec['library'],
): Record<string, StreamDescription> | undefined {
  const inputs: Record<string, StreamDescription> = {};
  let first: { wire: Wire; sampleRateHz: number; summary: string } | undefined;
  for (const wire of wires) {
    const source = planned.get(wire.from.block);
    const wanted = definition.inputs[wire.to.port];
    if (!source || !canCarry(wanted, source.definition.outputs[wire.from.port])) continue;
    const given = source.outputs[wire.from.port];
    const summary = summarizeStream(given);
    if (!canCarry(wanted, given)) {
      problems.push(kindMismatch(wire, summary, given, wanted, library));
      continue;
    }
    if (given.kind === 'samples' && !definition.mixedRates) {
      first ??= { wire, sampleRateHz: given.sampleRateHz, summary };
      if (Math.abs(given.sampleRateHz / first.sampleRateHz - 1) > 1e-12) {
        problems.push({
          message:
            `${blockLabel(block)} needs one sample rate, but ${portName(first.wire.from)} gives ` +
            `${first.summary} and ${portName(wire.from)} gives ${summary}`,
          suggestion: 'Give both the same rate, or put a "resampler" in one branch.',
          place: wire.place,
        });
        continue;
      }
    }
    inputs[wire.to.port] = given;
  }
  return Object.keys(inputs).length === wires.length ? inputs : undefined;
}

function checkOutputs(
  definition: BlockDefinition,
  outputs: Readonly<Record<string, StreamDescription>>,
): void {
  for (const [name, port] of Object.entries(definition.outputs)) {
    const fault = descriptionFault(port, outputs?.[name]);
    if (fault) throw new Refusal(`output "${name}" ${fault}`);
  }
}

/** A warning for each chain that keeps the run going for ever. */
export function endlessRuns(graph: Pick<Plan, 'blocks' | 'wires'>): Problem[] {
  return neverEnding(graph).map((block) =>
    blockProblem(block, 'its stream never ends, so the run goes on until it is stopped', {
      suggestion: 'To end it, give the source a length or put a "head" block in the chain.',
    }),
  );
}
