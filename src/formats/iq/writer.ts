/** Writes raw and WAV files piece by piece. */
import { extname } from 'node:path';
import { PendingFiles, prepareToWrite } from '../atomic-write.ts';
import { SampleEncoder } from '../sample-types.ts';
import { formatWavHeader, type WavFacts } from '../wav/header.ts';
import { GrowingFile, partialStems } from './growing-file.ts';
import { splitUtc } from './utc.ts';

/** The marks on a stream that files can hold. Tags of other types are passed over. */
export type RecordedTag =
  | { readonly type: 'time'; readonly index: number; readonly utc: string }
  | { readonly type: 'gap'; readonly index: number; readonly durationS: number }
  | { readonly type: 'pulse' | 'scan'; readonly index: number };

export type Destination = Pick<PendingFiles, 'write' | 'reserve' | 'adopt'>;

/** Without `files`, the changes are made at once. */
export function deliver(files: Destination | undefined, change: (files: Destination) => void): void {
  const own = new PendingFiles();
  try {
    change(files ?? own);
    own.commit();
  } finally {
    own.discard();
  }
}

export interface RecordingWriter {
  readonly encoder: SampleEncoder;
  /** What the format had no room for, in words for the user. */
  readonly omissions?: readonly string[];
  /** `tags` lie within `data` and are in order. Their indices count from the first sample ever appended. */
  append(data: Float32Array, tags?: readonly RecordedTag[]): void;
  /** Gives the recording its name, in place of any older one: now, or when `files` are committed. */
  finish(files?: Destination): void;
  /** Call on every path. Without `finish`, it keeps what there is and says where. */
  close(): string | undefined;
}

/** These formats cannot say that they are cut short, so the name does: NAME.partial-N.EXT, until `finish`. */
export class PlainWriter implements RecordingWriter {
  readonly encoder: SampleEncoder;
  readonly #path: string;
  readonly #file: GrowingFile;
  #wav?: WavFacts;
  #frames = 0;
  #isOpen = true;

  /** With `wav`, it writes a WAV file. */
  constructor(path: string, datatype: string, wav?: Pick<WavFacts, 'sampleRateHz' | 'frequencyHz'>) {
    prepareToWrite(path);
    const extension = extname(path);
    this.encoder = new SampleEncoder(datatype);
    this.#path = path;
    this.#wav = wav && { ...wav, type: this.encoder.type };
    this.#file = new GrowingFile(partialStems(path.slice(0, path.length - extension.length)), [extension]);
    if (this.#wav) this.#file.append(formatWavHeader(this.#wav, 0));
  }

  append(data: Float32Array, tags: readonly RecordedTag[] = []): void {
    for (const tag of tags) {
      const time = tag.type === 'time' && splitUtc(tag.utc);
      if (!time || !this.#wav || this.#wav.start) continue;
      const startMs = 1000 * (time[0] + time[1] - tag.index / this.#wav.sampleRateHz);
      this.#wav = { ...this.#wav, start: new Date(Math.round(startMs)) };
    }
    this.#file.append(this.encoder.encode(data));
    this.#frames += data.length / this.encoder.type.parts;
  }

  finish(files?: Destination): void {
    this.#completeHeader();
    this.#file.close();
    deliver(files, (pending) => pending.adopt(this.#path, this.#file.path));
    this.#isOpen = false;
  }

  close(): string | undefined {
    if (!this.#isOpen) return undefined;
    this.#isOpen = false;
    if (this.#frames === 0) return void this.#file.remove();
    try {
      this.#completeHeader();
    } finally {
      this.#file.close();
    }
    return this.#file.path;
  }

  #completeHeader(): void {
    const wav = this.#wav;
    this.#wav = undefined;
    if (!wav) return;
    this.#file.rewriteStart(formatWavHeader(wav, this.#frames));
    if ((this.#frames * wav.type.parts * wav.type.partBytes) % 2 === 1) this.#file.append(new Uint8Array(1));
  }
}
