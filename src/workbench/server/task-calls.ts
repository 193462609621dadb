/** Questions and answers between the server and a task that stays alive from one to the next. */
import type { ChildProcess } from 'node:child_process';
import { causeOf, InputError } from '../../errors.ts';
import { startTask } from './task.ts';
import type { TaskName } from './task-main.ts';
import type { Workspace } from './workspace.ts';

type Reply<Answer> = { readonly answer: Answer } | { readonly error: string };

/** The task's side. */
export function answerCalls<Question, Answer>(
  answer: (question: Question) => Answer | Promise<Answer>,
): void {
  process.on('message', async (question: Question) => {
    try {
      process.send?.({ answer: await answer(question) });
    } catch (error) {
      process.send?.({ error: causeOf(error) });
    }
  });
}

/** How long a question that nobody waits for may hold up the next. Starting afresh costs about as much. */
const GRACE_MS = 3000;

/** The server's side. It asks one question at a time, and replaces a process that is stuck or has ended. */
export class TaskCaller<Question, Answer> {
  #child?: ChildProcess;
  #last: Promise<unknown> = Promise.resolve();

  constructor(
    readonly name: TaskName,
    readonly limitS: number,
  ) {}

  /** A question whose signal is aborted before its turn is never asked. */
  call(
    question: Question,
    { workspace, signal }: { workspace: Workspace; signal: AbortSignal },
  ): Promise<Answer> {
    const answer = this.#last.then(() => this.#ask(question, workspace, signal));
    this.#last = answer.catch(() => {});
    return answer;
  }

  async #ask(question: Question, workspace: Workspace, signal: AbortSignal): Promise<Answer> {
    signal.throwIfAborted();
    const child = this.#child?.connected ? this.#child : startTask(this.name, workspace);
    this.#child = child;
    child.send(question as object);
    const reply = await this.#replyOf(child, signal);
    if ('error' in reply) throw new InputError(reply.error);
    return reply.answer;
  }

  #replyOf(child: ChildProcess, signal: AbortSignal): Promise<Reply<Answer>> {
    return new Promise((resolve) => {
      const settle = (reply: Reply<Answer>): void => {
        timers.forEach(clearTimeout);
        signal.removeEventListener('abort', onAbort);
        child.off('exit', onExit).off('message', settle);
        resolve(reply);
      };
      const giveUp = (error: string): void => {
        child.kill('SIGKILL');
        this.#child = undefined;
        settle({ error });
      };
      const timers = [
        setTimeout(giveUp, this.limitS * 1000, `The ${this.name} was stopped after ${this.limitS} s.`),
      ];
      const onAbort = (): void => void timers.push(setTimeout(giveUp, GRACE_MS, 'It was given up.'));
      const onExit = (): void => giveUp(`The ${this.name} ended before it gave an answer.`);
      signal.addEventListener('abort', onAbort);
      child.on('exit', onExit).on('message', settle);
    });
  }
}
