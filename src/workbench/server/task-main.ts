/** Where the process of a task starts. */
import { Worker } from 'node:worker_threads';
import { confine } from '../../confinement.ts';
import { Workspace } from './workspace.ts';

/** Each `start` listens with process.on('message') and answers with process.send, or calls `answerCalls`. */
const TASKS = {
  check: () => import('./editing/check-task.ts'),
  run: () => import('./runs/run-task.ts'),
  preview: () => import('./scenario/preview-task.ts'),
} satisfies Record<string, () => Promise<{ start(workspace: Workspace): void }>>;

export type TaskName = keyof typeof TASKS;

/** It has a thread of its own, so that it also ends a process that is stuck when the server is killed. A run gets 2 s to close its radios. */
const WATCHDOG = `setInterval(() => {
  try { process.kill(${process.ppid}, 0); } catch { setTimeout(() => process.kill(process.pid, 'SIGKILL'), 2000); }
}, 1000);`;

const [name, options] = process.argv.slice(2);
const workspace = new Workspace(JSON.parse(options));
confine(workspace.confinement);
new Worker(WATCHDOG, { eval: true }).unref();
void TASKS[name as TaskName]().then((task) => task.start(workspace));
