/** Times a workload of peers.py, ours and theirs back to back. */
import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { DWELL_WORKLOADS } from './dwell-workloads.ts';
import { runScript } from './processes.ts';
import { STREAM_WORKLOADS } from './stream-workloads.ts';

/** Each side gets as many runs, in turns, because a shared machine's speed changes from second to second. */
const [ROUNDS, RUNS] = [2, '4'];
const PYTHON = '/usr/bin/python3';

export const PEER_WORKLOADS = Object.keys({ ...STREAM_WORKLOADS, ...DWELL_WORKLOADS });

/** In million input samples a second. A figure that could not be had is NaN. */
export interface Comparison {
  readonly ours: number;
  readonly peer: number;
}

let hasPeers: boolean | undefined;

function peerMsps(name: string, cores: number): number {
  if (hasPeers === undefined) {
    hasPeers = spawnSync(PYTHON, ['-c', 'import gnuradio.gr, scipy']).status === 0;
    if (!hasPeers)
      console.error("Only our own figures follow: the peers need Debian's gnuradio and python3-scipy.");
  }
  if (!hasPeers) return Number.NaN;
  const flags = ['--only', name, '--cores', String(cores), '--runs', RUNS];
  const { status, stdout, stderr } = spawnSync(PYTHON, ['bench/peers.py', ...flags], { encoding: 'utf8' });
  if (status !== 0) throw new Error(`peers.py failed on ${name}:\n${stderr}`);
  return JSON.parse(stdout)[name][`cores_${cores}`].msps;
}

export function compare(name: string, cores: number): Comparison {
  if (cores > availableParallelism()) return { ours: Number.NaN, peer: Number.NaN };
  const rounds = Array.from({ length: ROUNDS }, () => ({
    ours: Number.parseFloat(runScript('workload.ts', cores, name, RUNS, String(cores))),
    peer: peerMsps(name, cores),
  }));
  return {
    ours: Math.max(...rounds.map(({ ours }) => ours)),
    peer: Math.max(...rounds.map(({ peer }) => peer)),
  };
}
