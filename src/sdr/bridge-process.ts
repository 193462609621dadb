/** Starts a bridge and watches it. Drivers crash and hang, and in a process of their own they may. */
import { type ChildProcess, spawn } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { checkDeviceAccess } from '../confinement.ts';
import { causeOf } from '../errors.ts';
import { packagePath } from '../formats/package-files.ts';
import {
  frameReader,
  PROTOCOL_VERSION,
  REPLY_FD,
  REQUEST_FD,
  type Reply,
  type Request,
  writeFrame,
} from './protocol.ts';

const WATCH_INTERVAL_S = 0.25;
const CLOSING_MS = 4000;
const KEPT_LOG_CHARACTERS = 2000;
const SHOWN_LOG_LINES = 4;

export class BridgeProcess {
  /** How long the bridge may say nothing before it is taken to hang. */
  silenceLimitS: number;
  readonly #child: ChildProcess;
  readonly #requests: Writable;
  readonly #replies: Readable;
  readonly #ended: Promise<void>;
  #failure?: Error;
  #silentS = 0;
  #log = '';
  #wake?: () => void;

  constructor(silenceLimitS: number, take: (reply: Reply | Float32Array) => void) {
    checkDeviceAccess('radio');
    this.silenceLimitS = silenceLimitS;
    // In a process group of its own, it outlives whatever ends this one, for long enough to close the radio.
    this.#child = spawn(process.execPath, [packagePath('dist', 'radio-bridge.js')], {
      stdio: ['pipe', 'pipe', 'pipe', 'pipe', 'pipe'],
      detached: true,
      windowsHide: true,
    });
    const { stdio } = this.#child;
    this.#requests = stdio[REQUEST_FD] as Writable;
    this.#replies = stdio[REPLY_FD] as Readable;
    // A broken pipe means that the process has ended, which is reported with its cause.
    for (const pipe of stdio) pipe?.on('error', () => {});
    for (const pipe of [stdio[1], stdio[2]]) pipe?.on('data', (text: Buffer) => this.#keepLog(text));
    this.#requests.on('drain', () => this.#wake?.());
    const read = frameReader<Reply>((reply) => {
      this.#silentS = 0;
      if (reply instanceof Float32Array) take(reply);
      else if (reply.type === 'failed') this.#fail(reply.message);
      else if (reply.type === 'hello') this.#checkVersion(reply.version);
      else take(reply);
      this.#wake?.();
    });
    this.#replies.on('data', read);
    this.#ended = this.#watch();
  }

  /** Whether the pipe holds requests that the bridge has not read. */
  get isBehind(): boolean {
    return this.#requests.writableNeedDrain;
  }

  send(request: Request | Float32Array): void {
    writeFrame(this.#requests, request);
  }

  /** Leaves the replies in the pipe, or goes back to reading them. */
  holdReplies(isHeld: boolean): void {
    if (isHeld) this.#replies.pause();
    else this.#replies.resume();
  }

  /** Waits for a condition that replies bring about. Rejects if the bridge fails first. */
  async until(isMet: () => unknown): Promise<void> {
    while (!isMet()) {
      if (this.#failure) throw this.#failure;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
  }

  /** The end of its standard input tells the bridge to close the radio, just as if this process had died. */
  async close(): Promise<void> {
    this.#child.stdin?.destroy();
    this.#replies.removeAllListeners('data').resume();
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), CLOSING_MS);
    await this.#ended;
    clearTimeout(timer);
  }

  async #watch(): Promise<void> {
    // Turns are counted and not time, so that a busy or suspended flowgraph does not blame the bridge.
    const watchdog = setInterval(() => {
      if (!this.#replies.isPaused()) this.#silentS += WATCH_INTERVAL_S;
      if (this.#silentS <= this.silenceLimitS) return;
      this.#fail(
        `the radio’s driver hangs: it has not answered for ${this.silenceLimitS} s, so its bridge was ended. ` +
          'If it is only slow, raise timeoutS.',
      );
      this.#child.kill('SIGKILL');
    }, 1000 * WATCH_INTERVAL_S);
    const cause = await new Promise<string>((resolve) => {
      this.#child.once('error', (error) => resolve(causeOf(error)));
      this.#child.once('exit', (status, signal) => {
        const end = (): void => resolve(signal ?? `exit status ${status}`);
        // Its last words are still in the pipes, unless a child of the driver holds them open.
        this.#child.once('close', end);
        setTimeout(end, 1000).unref();
      });
    });
    clearInterval(watchdog);
    for (const pipe of this.#child.stdio) pipe?.destroy();
    this.#fail(`the radio’s bridge crashed (${cause})`);
  }

  #checkVersion(version: number): void {
    if (version === PROTOCOL_VERSION) return;
    this.#fail(
      `the radio’s bridge speaks version ${version}, not ${PROTOCOL_VERSION}. Install Skywave again.`,
    );
  }

  #keepLog(text: Buffer): void {
    if (process.env.SKYWAVE_DEBUG) process.stderr.write(text);
    this.#log = (this.#log + text.toString()).slice(-KEPT_LOG_CHARACTERS);
  }

  #fail(message: string): void {
    const lines = this.#log.split('\n').filter((line) => line.trim() !== '' && !line.includes('[INFO]'));
    const quoted = [...new Set(lines)].slice(-SHOWN_LOG_LINES).map((line) => `\n    driver: ${line.trim()}`);
    this.#failure ??= new Error(message + quoted.join(''));
    this.#wake?.();
  }
}
