/** Writes a SigMF recording piece by piece, so that it opens at every moment and never harms an older one. */
import { createHash, type Hash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { LIMITS } from '../../limits.ts';
import { prepareToWrite, writeFilesAtomically, writing } from '../atomic-write.ts';
import { GrowingFile, partialStems } from '../iq/growing-file.ts';
import { type Destination, deliver, type RecordedTag, type RecordingWriter } from '../iq/writer.ts';
import { SampleEncoder } from '../sample-types.ts';
import { formatMetadata } from './metadata-text.ts';
import { packArchive } from './pack.ts';
import { EXTENSION } from './recording.ts';
import { MOST_CAPTURES, Timeline } from './timeline.ts';

type Fields = Readonly<Record<string, unknown>>;

export interface SigmfOptions {
  readonly datatype: string;
  readonly sampleRateHz: number;
  readonly frequencyHz?: number;
  /** The latency of the stream, which a reader needs to keep range right. */
  readonly delayS?: number;
  readonly inWatts?: boolean;
  readonly description?: string;
  readonly author?: string;
  readonly hardware?: string;
  /** Whether to write core:sha512. By default true. */
  readonly hash?: boolean;
  /** More global fields, named "skywave:…". */
  readonly fields?: Fields;
}

export interface Annotation {
  /** In samples of the stream, with those of its gaps. */
  readonly start: number;
  readonly count?: number;
  readonly lowerHz?: number;
  readonly upperHz?: number;
  readonly label?: string;
  readonly comment?: string;
  readonly fields?: Fields;
}

const [DATA, META] = ['.sigmf-data', '.sigmf-meta'];

/** Rewriting the metadata during a run takes at most one part in this many of its time. */
const CHECKPOINT_SHARE = 50;

/** So that what is written can be read. The rest is for the captures. */
const MOST_ANNOTATION_BYTES = 0.85 * LIMITS.sigmfMetadataBytes;
/** For an annotation's indent and comma, and the digits that its start and count may gain. */
const SPARE_BYTES = 24;

function* stemsFor(stem: string, isArchive: boolean): Generator<string> {
  if (!isArchive) yield stem;
  yield* partialStems(stem);
}

export class SigmfWriter implements RecordingWriter {
  readonly encoder: SampleEncoder;
  readonly #options: SigmfOptions;
  readonly #stem: string;
  readonly #isArchive: boolean;
  readonly #file: GrowingFile;
  readonly #timeline: Timeline;
  readonly #annotations: Annotation[] = [];
  readonly #hash?: Hash;
  #annotationBytes = 0;
  #droppedAnnotations = 0;
  #isOpen = true;
  #savedEntries = 0;
  #nextCheckpointMs = 0;

  /** `path` is NAME, NAME.sigmf-meta or NAME.sigmf-data for a pair of files, or NAME.sigmf for an archive. */
  constructor(path: string, options: SigmfOptions) {
    this.#stem = path.replace(/\.sigmf(-meta|-data)?$/i, '');
    this.#isArchive = /\.sigmf$/i.test(path);
    for (const extension of this.#isArchive ? ['.sigmf'] : [DATA, META])
      prepareToWrite(this.#stem + extension);
    this.encoder = new SampleEncoder(options.datatype);
    this.#options = options;
    this.#timeline = new Timeline(options.sampleRateHz);
    this.#hash = options.hash === false ? undefined : createHash('sha512');
    this.#file = new GrowingFile(stemsFor(this.#stem, this.#isArchive), [DATA, META]);
  }

  append(data: Float32Array, tags: readonly RecordedTag[] = []): void {
    const { parts } = this.encoder.type;
    for (const [from, to] of this.#timeline.advance(data.length / parts, tags)) {
      this.#write(data.subarray(from * parts, to * parts));
    }
    this.#checkpoint();
  }

  annotate(annotation: Annotation): void {
    this.#annotationBytes +=
      Buffer.byteLength(JSON.stringify(this.#annotationFields(annotation))) + SPARE_BYTES;
    if (this.#annotationBytes > MOST_ANNOTATION_BYTES) this.#droppedAnnotations++;
    else this.#annotations.push(annotation);
  }

  get omissions(): string[] {
    const [dropped, ignored] = [this.#droppedAnnotations, this.#timeline.ignoredTags];
    return [
      dropped > 0 &&
        `the metadata are full at ${this.#annotations.length} annotations, so the last ${dropped} are left out`,
      ignored > 0 &&
        `the metadata are full at ${MOST_CAPTURES} captures, so the last ${ignored} time and gap tags are left out; those gaps are kept as zeros`,
    ].filter((omission) => omission !== false);
  }

  finish(files?: Destination): void {
    if (this.#timeline.closeLastGap()) this.#write(new Float32Array(this.encoder.type.parts));
    const [stem, file] = [this.#stem, this.#file];
    const metadata = this.#metadata({ 'core:sha512': this.#hash?.digest('hex') });
    file.close();
    // This is what stays if the rest of the run fails.
    this.#saveAsCutShort();
    deliver(files, (pending) => {
      if (this.#isArchive) {
        const temporary = pending.reserve(`${stem}.sigmf`);
        writing(`${stem}.sigmf`, () =>
          packArchive(temporary, basename(stem), Buffer.from(metadata), file.path),
        );
        pending.write({ [file.path]: null, [file.stem + META]: null });
        return;
      }
      pending.write({ [stem + META]: metadata });
      if (file.stem === stem) return;
      pending.adopt(stem + DATA, file.path);
      pending.write({ [file.stem + META]: null });
    });
    this.#isOpen = false;
  }

  close(): string | undefined {
    if (!this.#isOpen) return undefined;
    this.#isOpen = false;
    if (this.#timeline.fileLength === 0) return void this.#remove();
    this.#file.close();
    try {
      this.#saveAsCutShort();
    } catch (error) {
      // On a full disk, the last checkpoint must do.
      if (this.#savedEntries === 0) throw error;
    }
    return this.#file.stem + META;
  }

  #write(data: Float32Array): void {
    const bytes = this.encoder.encode(data);
    this.#file.append(bytes);
    this.#hash?.update(bytes);
  }

  #remove(): void {
    this.#file.remove();
    rmSync(this.#file.stem + META, { force: true });
  }

  /** For a process that is killed, and so never closes. */
  #checkpoint(): void {
    const startMs = performance.now();
    if (this.#entries() === this.#savedEntries || startMs < this.#nextCheckpointMs) return;
    this.#saveAsCutShort();
    this.#nextCheckpointMs = startMs + CHECKPOINT_SHARE * (performance.now() - startMs);
  }

  #entries(): number {
    return this.#timeline.segments.length + this.#annotations.length;
  }

  #saveAsCutShort(): void {
    writeFilesAtomically({ [this.#file.stem + META]: this.#metadata({ 'skywave:cut_short': true }) });
    this.#savedEntries = this.#entries();
  }

  #metadata(state: Fields): string {
    const options = this.#options;
    const global = {
      'core:datatype': this.encoder.type.name,
      'core:version': '1.2.5',
      'core:sample_rate': options.sampleRateHz,
      'core:recorder': 'Skywave',
      'core:description': options.description,
      'core:author': options.author,
      'core:hw': options.hardware,
      'core:extensions': [EXTENSION],
      'skywave:delay_s': options.delayS || undefined,
      'skywave:in_watts': options.inWatts,
      ...options.fields,
      ...state,
    };
    const captures = this.#timeline.segments.map(({ fileIndex, streamIndex, utc }) => ({
      'core:sample_start': fileIndex,
      'core:global_index': streamIndex,
      'core:frequency': options.frequencyHz,
      'core:datetime': utc,
    }));
    const annotations = this.#annotations
      .toSorted((a, b) => a.start - b.start)
      .map((annotation) => this.#annotationFields(annotation));
    return formatMetadata(global, { captures, annotations });
  }

  #annotationFields({ start, count, lowerHz, upperHz, label, comment, fields }: Annotation): Fields {
    const [first, end] = [start, start + (count ?? 0)].map((index) =>
      this.#timeline.fileIndexOf(Math.round(index)),
    );
    return {
      'core:sample_start': first,
      'core:sample_count': count === undefined ? undefined : end - first,
      'core:freq_lower_edge': lowerHz,
      'core:freq_upper_edge': upperHz,
      'core:label': label,
      'core:comment': comment,
      'core:generator': 'Skywave',
      ...fields,
    };
  }
}
