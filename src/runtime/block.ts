import type { Arena } from '../dsp/kernels/arena.ts';
import type { Random } from '../dsp/random.ts';
import type { Figure } from './figures.ts';
import type { Params, ParamValues } from './params.ts';
import type { DescriptionOf, Port, Ports } from './ports.ts';
import type { BufferOf, DataBuffer, RecordOf, RecordsDescription, Tag } from './streams.ts';

type IfConnected<P extends Port, Value> = P['optional'] extends false ? Value : Value | undefined;

export type InputDescriptions<I extends Ports> = {
  readonly [Name in keyof I]: IfConnected<I[Name], DescriptionOf<I[Name]>>;
};
export type OutputDescriptions<O extends Ports> = { readonly [Name in keyof O]: DescriptionOf<O[Name]> };
export type InputBuffers<I extends Ports> = {
  readonly [Name in keyof I]: IfConnected<I[Name], BufferOf<DescriptionOf<I[Name]>>>;
};

/** `index` numbers a matrix or a list. It defaults to that of the matrix or list being worked on. */
export type Emission<Description> =
  Description extends RecordsDescription<infer Type>
    ? readonly RecordOf<Type>[] | { readonly records: readonly RecordOf<Type>[]; readonly index?: number }
    : Float32Array | { readonly data: Float32Array; readonly tags?: readonly Tag[]; readonly index?: number };

/** Something to send on each of any of the output ports. */
export type Emissions<O extends Ports> = { readonly [Name in keyof O]?: Emission<DescriptionOf<O[Name]>> };

/**
 * What a piece of work gives. A generator is resumed only while there is room downstream, so a block that
 * makes much from little should yield as it goes. The input stays valid until the work is over.
 */
export type WorkResult<O extends Ports> =
  // biome-ignore lint/suspicious/noConfusingVoidType: lets a sink return nothing
  | (Emissions<O> | void)
  // biome-ignore lint/suspicious/noConfusingVoidType: lets an asynchronous sink return nothing
  | Promise<Emissions<O> | void>
  | Iterable<Emissions<O>>
  | AsyncIterable<Emissions<O>>;

/** One running block. It has `produce` if it has no inputs, and otherwise `work` or `receive`. */
export interface BlockWorker<I extends Ports = Ports, O extends Ports = Ports> {
  /** Called once. The stream ends when the generator does. */
  produce?(): WorkResult<O>;
  /**
   * Takes every connected input in step: equally many samples, or the matrices and lists of one scan.
   * Ends with the shortest input.
   */
  work?(buffers: InputBuffers<I>): WorkResult<O>;
  /** Takes each input by itself, as it comes, and ends with the last. For inputs that are not in step. */
  receive?: { readonly [Name in keyof I]: (buffer: BufferOf<DescriptionOf<I[Name]>>) => WorkResult<O> };
  /** Called once after the inputs have ended, to send what is left. */
  flush?(): WorkResult<O>;
  /** Called once on every path, also after a failure or Ctrl-C. */
  close?(): void | Promise<void>;
}

/** Ties a message to a parameter, such as `prfHz` or `targets.0.rangeKm`, and says what to do. */
export interface Advice {
  readonly param?: string;
  readonly suggestion?: string;
}

export type Warn = (message: string, advice?: Advice) => void;

export interface DescribeContext<P extends Params, I extends Ports> {
  readonly id: string;
  readonly params: ParamValues<P>;
  readonly inputs: InputDescriptions<I>;
  /** The folder of coefficient files that the user named, if any. */
  readonly dataDirectory?: string;
  /** Reports something doubtful that can still run. To refuse, throw a {@link Refusal}. */
  warn(message: string, advice?: Advice): void;
}

/** Pooled arrays for one output port. Their contents are arbitrary, and sending one gives it away. */
export interface OutputPool {
  /** Room for `length` samples, by default `bufferSamples`; or for one whole matrix. */
  allocate(length?: number): Float32Array;
  /** The input's own array if nothing else reads it, and otherwise a new one of the same size. */
  reuse(input: DataBuffer): Float32Array;
}

/** A run's files. They replace earlier ones all together, and only if the whole run succeeds. */
export interface ResultFiles {
  /** Takes the contents by path. A null removes a file. */
  write(files: Readonly<Record<string, string | Uint8Array | null>>): void;
  /** For a file that is written piece by piece: gives the temporary path to write it under. */
  reserve(path: string): string;
  /** For a finished file that is worth keeping even if the run fails, in which case it stays at `from`. */
  adopt(path: string, from: string): void;
}

export interface CreateContext<P extends Params, I extends Ports, O extends Ports>
  extends DescribeContext<P, I> {
  readonly outputs: OutputDescriptions<O>;
  readonly pools: { readonly [Name in keyof O]: OutputPool };
  /** The most samples that arrive at once. Longer outputs are split. Results must not depend on it. */
  readonly bufferSamples: number;
  /** Scratch memory for SIMD kernels, released when the block closes. */
  readonly arena: Arena;
  /** This block's own generator, from the run's seed and the block's id. */
  readonly random: Random;
  /** Whether the user has allowed this run to transmit. */
  readonly allowTransmit: boolean;
  readonly files: ResultFiles;
  /** Adds to one of the counters in the run's result. */
  count(name: string, amount?: number): void;
  /** Puts a figure in the report. */
  show(figure: Figure): void;
  /** Takes no more input after the present work. Upstream blocks stop if nothing else needs them. */
  finish(): void;
}

export interface BlockDefinition<
  P extends Params = Params,
  I extends Ports = Ports,
  O extends Ports = Ports,
> {
  /** The name that flowgraph files use. */
  readonly type: string;
  readonly summary: string;
  /** Equations, conventions and limits, for the reference. */
  readonly details?: string;
  readonly params: P;
  /** The first port on each side is the one meant when a connection names none. */
  readonly inputs: I;
  readonly outputs: O;
  /** A block that only looks on, such as a plot, does not keep an endless source running. */
  readonly passive?: boolean;
  /** Lets sample inputs differ in rate, which is otherwise refused. Such a block uses `receive`. */
  readonly mixedRates?: boolean;
  /**
   * True lets other threads share its scans. Its `work` must then be synchronous and depend on nothing but the
   * scan in hand, so it keeps no state, draws no random numbers, and has no `flush`.
   */
  independentScans?(block: Pick<DescribeContext<P, I>, 'params' | 'inputs'>): boolean;
  /** Derives each output's description, before any sample flows. */
  describe(context: DescribeContext<P, I>): OutputDescriptions<O> | Promise<OutputDescriptions<O>>;
  create(context: CreateContext<P, I, O>): BlockWorker<I, O> | Promise<BlockWorker<I, O>>;
}

/** Thrown by `describe` when the parameters or the inputs make no sense. */
export class Refusal extends Error {
  override name = 'Refusal';

  constructor(
    message: string,
    readonly advice: Advice = {},
  ) {
    super(message);
  }
}

/** Declares a block: its name, parameters and ports, how its outputs are described, and its work. */
export function defineBlock<P extends Params, I extends Ports, O extends Ports>(
  definition: BlockDefinition<P, I, O>,
): BlockDefinition<P, I, O> {
  return Object.freeze(definition);
}
