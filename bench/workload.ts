/** Checks and times one workload, and prints million samples a second. */
import { DWELL_WORKLOADS } from './dwell-workloads.ts';
import { STREAM_WORKLOADS } from './stream-workloads.ts';
import { fastestS } from './support.ts';

const [name, runs, threads] = process.argv.slice(2);
const { samples, run } = await { ...STREAM_WORKLOADS, ...DWELL_WORKLOADS }[name](Number(threads));
// Node compiles a function fully only once it has run for a while.
await run();
console.log(samples / (await fastestS(Number(runs), run)) / 1e6);
