import { Random } from '../dsp/random.ts';
import { type BlockDefinition, defineBlock, type Emission } from './block.ts';
import type { AnyBuffer } from './execution/outlet.ts';
import { runPlan } from './execution/run-plan.ts';
import type { Figure } from './figures.ts';
import type { BlockSpec } from './graph.ts';
import type { GivenParams, Params } from './params.ts';
import { planGraph } from './plan.ts';
import { type DescriptionOf, type Port, type Ports, port } from './ports.ts';
import {
  type BufferOf,
  type DataBuffer,
  floatsPerItem,
  type MatrixDescription,
  type RecordOf,
  type RecordsDescription,
  type SamplesDescription,
  type StreamDescription,
  type Tag,
} from './streams.ts';

/** A whole stream: the floats of all samples, or a list of matrices or of lists of records, one a scan. */
export type HarnessInput<Description> = Description extends SamplesDescription
  ? {
      /** Only the rate is needed. By default the samples are complex and at baseband. */
      readonly description: Partial<SamplesDescription> & Pick<SamplesDescription, 'sampleRateHz'>;
      readonly data: ArrayLike<number>;
      readonly tags?: readonly Tag[];
    }
  : {
      readonly description: Omit<Description, 'facts'> & Partial<Pick<StreamDescription, 'facts'>>;
      readonly data: readonly (Description extends RecordsDescription<infer Type>
        ? readonly RecordOf<Type>[]
        : ArrayLike<number>)[];
      /** The number of the first scan, by default 0. */
      readonly firstIndex?: number;
    };

export interface HarnessOutput<Description> {
  readonly description: Description;
  readonly buffers: BufferOf<Description>[];
  /** All samples in one array, or one array a matrix. */
  readonly data: Description extends SamplesDescription ? Float32Array : Float32Array[];
  /** The records of all scans. */
  readonly records: Description extends RecordsDescription<infer Type> ? RecordOf<Type>[] : never[];
  readonly tags: Tag[];
}

export interface HarnessOptions<P extends Params, I extends Ports> {
  readonly params?: GivenParams<P>;
  readonly inputs?: { readonly [Name in keyof I]?: HarnessInput<DescriptionOf<I[Name]>> };
  readonly seed?: number;
  /** Feeds samples in pieces of this size, or of random sizes, and not all at once. */
  readonly pieces?: number | 'random';
  /** Stops an endless block after this many samples, matrices or lists on its first output. */
  readonly limit?: number;
  readonly dataDirectory?: string;
}

export interface HarnessResult<O extends Ports> {
  readonly outputs: { readonly [Name in keyof O]: HarnessOutput<DescriptionOf<O[Name]>> };
  readonly counters: Record<string, number>;
  readonly figures: Figure[];
  readonly warnings: string[];
}

type AnyInput =
  HarnessInput<SamplesDescription> | HarnessInput<MatrixDescription> | HarnessInput<RecordsDescription>;

const WHOLE_BUFFER_SAMPLES = 1 << 16;
const RANDOM_BUFFER_SAMPLES = 1009;

/** Runs one block on arrays, through the real checks and scheduler. */
export async function runBlock<P extends Params, I extends Ports, O extends Ports>(
  block: BlockDefinition<P, I, O>,
  options: HarnessOptions<P, I> = {},
): Promise<HarnessResult<O>> {
  const { seed = 1, pieces = WHOLE_BUFFER_SAMPLES, limit } = options;
  const definition = block as unknown as BlockDefinition;
  const id = block.type;
  const bufferSamples = pieces === 'random' ? RANDOM_BUFFER_SAMPLES : pieces;
  const sizes = new Random('pieces');
  const nextSize = (): number => (pieces === 'random' ? Math.ceil(bufferSamples ** sizes.uniform()) : pieces);
  const inputs = Object.entries((options.inputs ?? {}) as Record<string, AnyInput>);
  const blocks: BlockSpec[] = [
    ...inputs.map(([name, input]) => feeder(`input ${name}`, block.inputs[name], input, nextSize)),
    { id, definition, params: options.params ?? {} },
  ];
  const connections = inputs.map(([port]) => ({ from: { block: `input ${port}` }, to: { block: id, port } }));
  const limiters = limit === undefined ? [] : [limiter(limit)];
  const plan = await planGraph(
    {
      blocks: [...blocks, ...limiters],
      connections: [
        ...connections,
        ...limiters.map((sink) => ({ from: { block: id }, to: { block: sink.id } })),
      ],
      problems: [],
    },
    options.dataDirectory,
  );
  const buffers = new Map(Object.keys(block.outputs).map((name): [string, AnyBuffer[]] => [name, []]));
  const observers = [...buffers].map(
    ([name, list]) => [`${id}.${name}`, { next: (b: AnyBuffer) => list.push(b) }] as const,
  );
  const { counters, figures, warnings } = await runPlan(
    { ...plan, warnings: plan.warnings.filter(({ message }) => message.startsWith(`block "${id}"`)) },
    { seed, bufferSamples, observers },
  );
  const described = plan.blocks.find((planned) => planned.id === id)?.outputs ?? {};
  const outputs = [...buffers].map(([name, list], i) => [
    name,
    gather(described[name], list, i === 0 ? limit : undefined),
  ]);
  return {
    outputs: Object.fromEntries(outputs),
    counters: counters[id] ?? {},
    figures,
    warnings: warnings.map(({ message }) => message),
  };
}

function feeder(id: string, fed: Port | undefined, input: AnyInput, nextSize: () => number): BlockSpec {
  const kind = input.description.kind ?? fed?.kind ?? 'samples';
  const floats = input.description.type === 'real' ? 1 : 2;
  const defaults = {
    samples: { type: 'complex', centerFrequencyHz: 0, delayS: 0, length: input.data.length / floats },
    matrix: {},
    records: { type: fed?.type },
  };
  const description = { kind, facts: {}, ...defaults[kind], ...input.description } as StreamDescription;
  const definition = defineBlock({
    type: 'harness-input',
    summary: 'Plays arrays.',
    params: {},
    inputs: {},
    outputs: { out: port.any() },
    describe: () => ({ out: description }),
    create: () => ({
      *produce() {
        for (const out of cut(description, input, nextSize)) yield { out };
      },
    }),
  });
  return { id, definition, params: {} };
}

function* cut(
  description: StreamDescription,
  input: AnyInput,
  nextSize: () => number,
): Iterable<Emission<StreamDescription>> {
  if (description.kind === 'samples') {
    const { data, tags } = input as HarnessInput<SamplesDescription>;
    const all = Float32Array.from(data);
    for (let at = 0; at < all.length; ) {
      const piece = all.subarray(at, at + floatsPerItem(description) * nextSize());
      yield { data: piece, tags: at === 0 ? tags : undefined };
      at += piece.length;
    }
    return;
  }
  const { data, firstIndex = 0 } = input as HarnessInput<MatrixDescription>;
  for (const [i, item] of data.entries()) {
    const index = firstIndex + i;
    yield description.kind === 'matrix'
      ? { data: Float32Array.from(item), index }
      : { records: Array.from(item), index };
  }
}

function limiter(limit: number): BlockSpec {
  const definition = defineBlock({
    type: 'harness-limit',
    summary: 'Ends a stream.',
    params: {},
    inputs: { in: port.any() },
    outputs: {},
    describe: () => ({}),
    create: ({ inputs, finish }) => {
      let seen = 0;
      return {
        work({ in: buffer }) {
          seen += inputs.in.kind === 'samples' ? (buffer as DataBuffer).length : 1;
          if (seen >= limit) finish();
        },
      };
    },
  });
  return { id: 'harness limit', definition, params: {} };
}

function gather(description: StreamDescription, all: AnyBuffer[], limit = Infinity): object {
  const isSamples = description.kind === 'samples';
  const buffers = all.filter(({ index }, i) => (isSamples ? index : i) < limit);
  const arrays = buffers.flatMap((buffer) => ('data' in buffer ? [buffer.data] : []));
  const tags = buffers.flatMap((buffer) => ('tags' in buffer ? buffer.tags : []));
  const records = buffers.flatMap((buffer) => ('records' in buffer ? buffer.records : []));
  if (!isSamples) return { description, buffers, data: arrays, records, tags };
  const joined = new Float32Array(arrays.reduce((total, { length }) => total + length, 0));
  let at = 0;
  for (const array of arrays) {
    joined.set(array, at);
    at += array.length;
  }
  const data = joined.subarray(0, floatsPerItem(description) * limit);
  return { description, buffers, data, records, tags: tags.filter(({ index }) => index < limit) };
}
