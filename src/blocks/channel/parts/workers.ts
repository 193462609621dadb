/** The work that the channel blocks have in common. */

import type { Medium } from '../../../dsp/channel/medium.ts';
import type { Path } from '../../../dsp/channel/path.ts';
import { Propagator } from '../../../dsp/channel/propagator.ts';
import type { Disturbance } from '../../../dsp/channel/radio-noise.ts';
import type { Arena } from '../../../dsp/kernels/arena.ts';
import type { BlockWorker, Emissions, OutputPool } from '../../../runtime/block.ts';
import { port } from '../../../runtime/ports.ts';
import type { RecordsDescription, SamplesDescription } from '../../../runtime/streams.ts';
import type { Truth } from '../../facts.ts';
import { writable } from '../../writable.ts';
import { mediumOf } from './medium.ts';

export const samplesIn = { in: port.samples() };
export const samplesOut = { out: port.samples() };
export const samplesAndTruthOut = { ...samplesOut, truth: port.records('truth') };

interface WorkContext {
  readonly pools: { readonly out: OutputPool };
  readonly arena: Arena;
}

export interface EchoWorker {
  work(buffers: { readonly in: { readonly data: Float32Array } }): Iterable<{ out: Float32Array }>;
  flush(): Iterable<{ out: Float32Array }>;
}

/** Sends the input along `path`, and adds the disturbances to what comes back. */
export function echoWorker(
  { pools, arena }: WorkContext,
  medium: Medium,
  path: Path,
  disturbances: readonly Disturbance[] = [],
): EchoWorker {
  const propagator = new Propagator(medium, path, arena);
  function* send(chunks: Iterable<Float32Array>): Generator<{ out: Float32Array }> {
    for (const chunk of chunks) {
      const out = pools.out.allocate(chunk.length / medium.floatsPerSample);
      out.set(chunk);
      for (const disturbance of disturbances) disturbance.addTo(out);
      yield { out };
    }
  }
  return { work: (buffers) => send(propagator.push(buffers.in.data)), flush: () => send(propagator.flush()) };
}

/** Adds a list of truth for each scan, once its last pulse has begun. */
export function withTruth(
  worker: EchoWorker,
  medium: Medium,
  truthOf: (scan: number) => Truth[],
): BlockWorker<typeof samplesIn, typeof samplesAndTruthOut> {
  let [scan, sent] = [0, 0];
  function* interleave(
    outputs: Iterable<{ out: Float32Array }>,
  ): Generator<Emissions<typeof samplesAndTruthOut>> {
    for (const output of outputs) {
      sent += output.out.length / medium.floatsPerSample;
      yield output;
      for (; scan < medium.scansWithin(sent); scan++) yield { truth: truthOf(scan) };
    }
  }
  return { work: (buffers) => interleave(worker.work(buffers)), flush: () => interleave(worker.flush()) };
}

export function describeTruth(input: SamplesDescription): RecordsDescription<'truth'> {
  const length = input.length === undefined ? undefined : mediumOf(input).scansWithin(input.length);
  return { kind: 'records', type: 'truth', length, facts: input.facts };
}

/** Adds a disturbance to the input. */
export function addingWorker(
  { pools }: WorkContext,
  disturbance: Disturbance,
): BlockWorker<typeof samplesIn, typeof samplesOut> {
  return {
    work({ in: input }) {
      const out = writable(pools.out, input);
      disturbance.addTo(out);
      return { out };
    },
  };
}
