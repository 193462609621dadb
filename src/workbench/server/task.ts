/** Work that may load a user's code, or take long, runs in a confined process of its own, which can be killed. */
import { type ChildProcess, fork } from 'node:child_process';
import { packagePath } from '../../formats/package-files.ts';
import type { TaskName } from './task-main.ts';
import type { Workspace, WorkspaceOptions } from './workspace.ts';

const running = new Set<ChildProcess>();

/**
 * Messages may be sent at once, and may hold typed arrays, Maps and NaN. The process works in the served
 * folder, and ends with the server. What it prints goes to the server's standard error.
 */
export function startTask(name: TaskName, { folder, dataDirectory, allowTransmit }: Workspace): ChildProcess {
  const options: WorkspaceOptions = { folder, dataDirectory, allowTransmit };
  const child = fork(packagePath('dist', 'workbench-task.js'), [name, JSON.stringify(options)], {
    cwd: folder,
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 2, 2, 'ipc'],
  });
  running.add(child);
  child.on('exit', () => running.delete(child));
  // A message to a process that has just ended fails. Its owner learns of that from 'exit'.
  child.on('error', () => {});
  return child;
}

export function killTasks(): void {
  for (const child of running) child.kill('SIGKILL');
}
