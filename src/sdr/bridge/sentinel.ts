/** A thread of the bridge that no driver can hold, so that even a hung bridge does not outlive its parent. */
import { Socket } from 'node:net';
import { parentPort } from 'node:worker_threads';

const CLOSING_MS = 4000;

new Socket({ fd: 0, writable: false })
  .on('error', () => {})
  .on('close', () => {
    parentPort?.postMessage('dismissed');
    setTimeout(() => process.kill(process.pid, 'SIGKILL'), CLOSING_MS);
  })
  .resume();
