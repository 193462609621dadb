import type { Progress } from '../runtime/execution/run-plan.ts';

const BAR_CELLS = 30;

/** Shows a run's progress on standard error: a bar on a terminal, and an occasional line in a log. */
export class ProgressDisplay {
  readonly #startMs = performance.now();
  readonly #intervalMs = process.stderr.isTTY ? 100 : 2000;
  #shown = { atMs: this.#startMs, fraction: 0 };
  #first?: { atMs: number; fraction: number };

  readonly update = ({ fraction, samples }: Progress): void => {
    const elapsedS = (performance.now() - this.#startMs) / 1000;
    this.show(
      fraction,
      fraction ? undefined : `${(samples / 1e6).toFixed(1)} million samples in ${elapsedS.toFixed(0)} s`,
    );
  };

  /** `done` says in words how far the work is. */
  show(fraction: number | undefined, done?: string): void {
    const nowMs = performance.now();
    if (nowMs - this.#shown.atMs < this.#intervalMs) return;
    this.#shown = { atMs: nowMs, fraction: fraction ?? 0 };
    // Setting up can take longer than the samples do, so the pace is counted from the first of them.
    if (fraction) this.#first ??= this.#shown;
    const text = (fraction ? [`${Math.floor(100 * fraction)} %`, done, this.#timeLeft()] : [done])
      .filter(Boolean)
      .join(', ');
    const bar = fraction ? `${'█'.repeat(Math.round(fraction * BAR_CELLS)).padEnd(BAR_CELLS, '░')} ` : '';
    process.stderr.write(process.stderr.isTTY ? `\r\x1b[K${bar}${text}` : `${text}\n`);
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }

  #timeLeft(): string {
    const [now, first = now] = [this.#shown, this.#first];
    const leftS = ((1 - now.fraction) * (now.atMs - first.atMs)) / (now.fraction - first.fraction) / 1000;
    if (!Number.isFinite(leftS)) return '';
    if (leftS < 120) return `${Math.ceil(leftS)} s left`;
    return leftS < 7200 ? `${Math.round(leftS / 60)} min left` : `${(leftS / 3600).toFixed(1)} h left`;
  }
}
