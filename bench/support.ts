import { blocks, defineBlock, type Flowgraph, port, runBlock, type SamplesDescription } from 'skywave-radar';

/** One line of a benchmark's table. */
export interface Measurement {
  readonly what: string;
  readonly ours: string;
  readonly peer?: string;
  /** How many times faster than the peer. */
  readonly ratio?: number;
}

/** Each benchmark is a process of its own, and hands its lines to bench/main.ts this way. */
export function report(measurement: Measurement): void {
  console.log(JSON.stringify(measurement));
}

export function connectChain(graph: Flowgraph, ...ids: string[]): void {
  for (const [position, to] of ids.slice(1).entries()) graph.connect(ids[position], to);
}

/** The wall time of the fastest of several runs. */
export async function fastestS(runs: number, run: () => unknown): Promise<number> {
  let fastest = Infinity;
  for (let i = 0; i < runs; i++) {
    const startMs = performance.now();
    await run();
    fastest = Math.min(fastest, (performance.now() - startMs) / 1000);
  }
  return fastest;
}

/** Checks our output on one of the workloads of peers.py, and gives the call to time. */
export type Workload = (threads: number) => Promise<{ samples: number; run(): Promise<unknown> }>;

/** Complex, of 1 W, and the same at every call. */
export async function noiseSamples(samples: number): Promise<Float32Array> {
  return (await runBlock(blocks.noiseSource, { params: { sampleRateHz: 1, samples } })).outputs.out.data;
}

/** Adds the block "source", which repeats `data`. It is a plug-in, so the runtime copies and inspects all of it. */
export function addPlayer(
  graph: Flowgraph,
  data: Float32Array,
  stream: Pick<SamplesDescription, 'sampleRateHz'> & Partial<SamplesDescription>,
): void {
  const out = {
    kind: 'samples',
    centerFrequencyHz: 0,
    delayS: 0,
    facts: {},
    ...stream,
    type: 'complex',
  } as const;
  const player = defineBlock({
    type: 'player',
    summary: 'Repeats an array.',
    params: {},
    inputs: {},
    outputs: { out: port.samples('complex') },
    describe: () => ({ out }),
    create: ({ bufferSamples }) => ({
      *produce() {
        for (let at = 0; at < 2 * (stream.length ?? Infinity); ) {
          const piece = data.subarray(at % data.length, (at % data.length) + 2 * bufferSamples);
          at += piece.length;
          yield { out: piece };
        }
      },
    }),
  });
  graph.add('source', player);
}
