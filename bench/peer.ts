import { spawnSync } from 'node:child_process';

/** Million samples a second for one workload of peers.py on one core, or undefined without its packages. */
export function peerMsps(workload: string, runs: number): number | undefined {
  const flags = ['--only', workload, '--cores', '1', '--runs', String(runs)];
  const { status, stdout } = spawnSync('/usr/bin/python3', ['bench/peers.py', ...flags], {
    encoding: 'utf8',
  });
  if (status === 0) return JSON.parse(stdout)[workload].cores_1.msps;
  console.error(`No peer for ${workload}: it needs Debian's gnuradio and python3-scipy.`);
  return undefined;
}
