import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../support/cli.ts';

/** Holds the thread as a busy loop would, but leaves the processor to other tests. */
const block = (ms: number) => `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${ms});`;

export const STUCK = block(Infinity);

/**
 * A folder whose graph.json feeds an endless tone to a plug-in. The plug-in prints its process id with the
 * first buffer, then does `work` with each, and writes the file "closed" when it is closed.
 */
export function folderWithPlugin(work: string, { id = 'mine', tone = {} } = {}) {
  const folder = scratchFolder();
  writeFileSync(
    join(folder, 'mine.js'),
    `import { writeFileSync } from 'node:fs';
    import { defineBlock, port } from 'skywave-radar';
    export default defineBlock({
      type: 'mine', summary: 'For a test.', params: {}, inputs: { in: port.samples() }, outputs: {},
      describe: () => ({}),
      create: ({ id, count, warn, show, finish, allowTransmit }) => ({
        work({ in: buffer }) {
          if (buffer.index === 0) console.log(process.pid);
          ${work}
          ${block(10)}
        },
        close: () => writeFileSync('closed', ''),
      }),
    });`,
  );
  const blocks = {
    tone: { type: 'signal-source', sampleRateHz: 48_000, frequencyHz: 3000, ...tone },
    [id]: { type: 'mine' },
  };
  const graph = { version: 1, plugins: ['./mine.js'], blocks, connections: [`tone -> ${id}`] };
  writeFileSync(join(folder, 'graph.json'), JSON.stringify(graph));
  return folder;
}

/** A process that has ended, but that nobody has waited for, counts as gone. */
export function isAlive(pid: number) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
