import type { Progress } from '../runtime/execution/run-plan.ts';

const BAR_CELLS = 30;

/** Shows a run's progress on standard error: a bar on a terminal, and an occasional line in a log. */
export class ProgressDisplay {
  readonly #startMs = performance.now();
  readonly #intervalMs = process.stderr.isTTY ? 100 : 2000;
  #shownMs = this.#startMs;

  readonly update = ({ fraction, samples }: Progress): void => {
    const nowMs = performance.now();
    if (nowMs - this.#shownMs < this.#intervalMs) return;
    this.#shownMs = nowMs;
    const elapsedS = (nowMs - this.#startMs) / 1000;
    const text = fraction
      ? `${Math.floor(100 * fraction)} %, ${Math.ceil(elapsedS / fraction - elapsedS)} s left`
      : `${(samples / 1e6).toFixed(1)} million samples in ${elapsedS.toFixed(0)} s`;
    const bar = fraction ? `${'█'.repeat(Math.round(fraction * BAR_CELLS)).padEnd(BAR_CELLS, '░')} ` : '';
    process.stderr.write(process.stderr.isTTY ? `\r\x1b[K${bar}${text}` : `${text}\n`);
  };

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
}
