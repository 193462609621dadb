/** The trials of a sweep on disk: its manifest, and then a line of JSON for each outcome as it arrived. */
import {
  closeSync,
  existsSync,
  fdatasyncSync,
  ftruncateSync,
  openSync,
  readSync,
  writeFileSync,
} from 'node:fs';
import { causeOf, InputError } from '../errors.ts';
import { writeFilesAtomically } from '../formats/atomic-write.ts';
import { isRecord } from '../formats/json-document.ts';
import type { Design } from './design.ts';
import { type Manifest, RESULTS_VERSION } from './manifest.ts';
import type { Outcome } from './trial/messages.ts';

const CHUNK_BYTES = 1 << 16;
const NEWLINE = 0x0a;
/** A killed process loses nothing that it wrote. A power cut loses this much. */
const SYNC_MS = 5000;

/** Each whole line with its offset. A last line with no end was torn, and is left out. */
function* linesOf(file: number): Generator<{ offset: number; bytes: Buffer }> {
  const chunk = Buffer.alloc(CHUNK_BYTES);
  let [offset, rest] = [0, Buffer.alloc(0)];
  for (;;) {
    const count = readSync(file, chunk, 0, CHUNK_BYTES, offset + rest.length);
    if (count === 0) return;
    rest = Buffer.concat([rest, chunk.subarray(0, count)]);
    for (let end = rest.indexOf(NEWLINE); end >= 0; end = rest.indexOf(NEWLINE)) {
      yield { offset, bytes: rest.subarray(0, end + 1) };
      [offset, rest] = [offset + end + 1, rest.subarray(end + 1)];
    }
  }
}

function recordIn(bytes: Buffer): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(bytes.toString());
    return isRecord(value) ? value : {};
  } catch {
    return {};
  }
}

/** Undefined where there is no journal. */
export function readManifest(path: string): Manifest | undefined {
  if (!existsSync(path)) return undefined;
  const file = openSync(path, 'r');
  try {
    const [first] = linesOf(file);
    const saved = first ? recordIn(first.bytes) : {};
    if (Number(saved.version) > RESULTS_VERSION) {
      throw new InputError(
        `${path}: these are version ${saved.version} results, and this Skywave reads up to ${RESULTS_VERSION}`,
      );
    }
    const isWhole =
      Number.isSafeInteger(saved.seed) && isRecord(saved.settings) && Array.isArray(saved.inputs);
    if (isWhole) return saved as unknown as Manifest;
    throw new InputError(`${path}:1: this is not the start of a sweep's journal\n    --fresh begins again.`);
  } finally {
    closeSync(file);
  }
}

export function startJournal(path: string, manifest: Manifest): void {
  writeFilesAtomically({ [path]: `${JSON.stringify(manifest)}\n` });
}

/** It keeps where each trial's line is, 12 bytes a trial, and nothing else. */
export class Journal {
  readonly #path: string;
  readonly #file: number;
  readonly #design: Design;
  readonly #offsets: Float64Array;
  /** 0 for a trial that is still to run. */
  readonly #lengths: Uint32Array;
  #size = 0;
  #syncedMs = performance.now();
  savedCount = 0;

  /** A line that cannot be read only means that its trial runs again. */
  constructor(path: string, design: Design, retriesFailed = false) {
    this.#path = path;
    this.#design = design;
    this.#offsets = new Float64Array(design.trialCount);
    this.#lengths = new Uint32Array(design.trialCount);
    this.#file = openSync(path, 'a+');
    for (const { offset, bytes } of linesOf(this.#file)) {
      const record = recordIn(bytes);
      const hasNumber = [record.point, record.trial].every(
        (count) => Number.isInteger(count) && Number(count) >= 0,
      );
      const isKept = record.cause === undefined ? isRecord(record.values) : !retriesFailed;
      if (hasNumber && isKept) this.#note(record as unknown as Outcome, offset, bytes.length);
      this.#size = offset + bytes.length;
    }
    const repair = openSync(path, 'r+');
    ftruncateSync(repair, this.#size);
    closeSync(repair);
  }

  has(index: number): boolean {
    return this.#lengths[index] > 0;
  }

  append(outcomes: readonly Outcome[]): void {
    const lines = outcomes.map((outcome) => `${JSON.stringify(outcome)}\n`);
    try {
      writeFileSync(this.#file, lines.join(''));
      if (performance.now() - this.#syncedMs > SYNC_MS) {
        fdatasyncSync(this.#file);
        this.#syncedMs = performance.now();
      }
    } catch (error) {
      throw new Error(`cannot write ${this.#path}: ${causeOf(error)}`, { cause: error });
    }
    for (const [position, line] of lines.entries()) {
      const length = Buffer.byteLength(line);
      this.#note(outcomes[position], this.#size, length);
      this.#size += length;
    }
  }

  /** By point and trial. */
  *inOrder(): Generator<Outcome> {
    let buffer = Buffer.alloc(CHUNK_BYTES);
    for (const [index, length] of this.#lengths.entries()) {
      if (length === 0) continue;
      if (length > buffer.length) buffer = Buffer.alloc(2 * length);
      readSync(this.#file, buffer, 0, length, this.#offsets[index]);
      yield JSON.parse(buffer.toString('utf8', 0, length));
    }
  }

  close(): void {
    closeSync(this.#file);
  }

  /** A later line takes the place of an earlier one, so that no trial can count twice. */
  #note(outcome: Outcome, offset: number, length: number): void {
    const index = this.#design.indexOf(outcome);
    if (index === undefined) return;
    if (!this.has(index)) this.savedCount++;
    this.#offsets[index] = offset;
    this.#lengths[index] = length;
  }
}
