import type { Flowgraph } from 'skywave-radar';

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
