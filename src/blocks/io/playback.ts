/** What the blocks that play IQ files share. */
import { sum } from 'd3-array';
import { findNonFinite } from '../../dsp/vector.ts';
import { causeOf, InputError } from '../../errors.ts';
import { openRecording } from '../../formats/iq/open.ts';
import type { Recording } from '../../formats/iq/recording.ts';
import { SampleReader } from '../../formats/iq/sample-reader.ts';
import { ProblemsError } from '../../formats/problems.ts';
import { LIMITS } from '../../limits.ts';
import { type BlockWorker, type OutputPool, Refusal, type Warn } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import type { SamplesDescription, Tag } from '../../runtime/streams.ts';
import { spans } from '../basic/source-params.ts';
import './facts.ts';

export const PLAYBACK_PARAMS = {
  recording: param.text({
    description: 'Which one to read, where an archive or a collection has several.',
    optional: true,
  }),
  channel: param.integer({ description: 'Which channel to read, from 0.', minimum: 0, default: 0 }),
  sampleRateHz: param.number({
    description: 'Replaces the rate that the file states. Needed if it states none.',
    unit: 'Hz',
    exclusiveMinimum: 0,
    optional: true,
  }),
  centerFrequencyHz: param.number({
    description: 'Replaces the frequency that the file states. If neither gives one, it is 0.',
    unit: 'Hz',
    minimum: 0,
    optional: true,
  }),
  checkHash: param.boolean({ description: 'Whether to compare SigMF data with core:sha512.', default: true }),
};

export interface Playback extends ParamValues<typeof PLAYBACK_PARAMS> {
  readonly path: string;
  /** The name of the parameter that gave `path`. */
  readonly param: string;
  readonly datatype?: string;
}

/** More zeros than this for each real sample mean that core:global_index counts something else, or is damaged. */
const MOST_LOST_PER_FRAME = 1000;

async function open({ path, param, channel, datatype, recording: name }: Playback): Promise<Recording> {
  const recording = await openRecording(path, { datatype, recording: name }).catch((error: unknown) => {
    throw error instanceof ProblemsError ? error : new Refusal(causeOf(error), { param });
  });
  if (channel < recording.channels) return recording;
  throw new Refusal(`the recording has no channel ${channel}`, {
    param: 'channel',
    suggestion: `Its last is ${recording.channels - 1}.`,
  });
}

function lengthOf({ captures, data }: Recording, param: string): number {
  const [kept, lost] = [sum(captures, ({ frames }) => frames), sum(captures, ({ lostFrames }) => lostFrames)];
  if (kept === 0) {
    throw new Refusal(`${data.name} holds no samples`, {
      param,
      suggestion: 'Check that it was copied whole.',
    });
  }
  if (lost > Math.max(LIMITS.lostSamples, MOST_LOST_PER_FRAME * kept)) {
    throw new Refusal(
      `${data.name} holds ${kept} samples, and its core:global_index says that ${lost} were lost`,
      {
        param,
        suggestion: 'Correct core:global_index, or remove it to join the captures.',
      },
    );
  }
  return kept + lost;
}

export async function describePlayback(playback: Playback, warn: Warn): Promise<SamplesDescription> {
  const recording = await open(playback);
  const { captures, data, format } = recording;
  const {
    param,
    sampleRateHz = recording.sampleRateHz,
    centerFrequencyHz = captures[0].frequencyHz ?? 0,
  } = playback;
  if (sampleRateHz === undefined) {
    const suggestion = `Set sampleRateHz${format === 'SigMF' ? ', or add core:sample_rate to its metadata' : ' to the rate at which it was recorded'}.`;
    throw new Refusal(`${playback.path} does not state its sample rate`, { param, suggestion });
  }
  const length = lengthOf(recording, param);
  if (recording.isTruncated)
    warn(`${data.name} is cut short; its ${length} whole samples are read`, { param });
  for (const doubt of recording.doubts) warn(doubt, { param });
  const retuned = captures.find(
    ({ frequencyHz }) => frequencyHz !== undefined && frequencyHz !== captures[0].frequencyHz,
  );
  if (retuned) {
    warn(
      `the recording retunes to ${retuned.frequencyHz} Hz, but all of it is taken as ${centerFrequencyHz} Hz`,
      { param },
    );
  }
  return {
    kind: 'samples',
    type: recording.type.isComplex ? 'complex' : 'real',
    sampleRateHz,
    centerFrequencyHz,
    delayS: recording.delayS ?? 0,
    length,
    facts: recording.inWatts ? {} : { isRelativePower: true },
  };
}

function checkFinite(samples: Float32Array, first: number, { data, type, format }: Recording): void {
  const bad = type.coding === 'f' ? findNonFinite(samples) : -1;
  if (bad < 0) return;
  const question = {
    SigMF: 'Is core:datatype right?',
    raw: `Does it really hold ${type.name}?`,
    WAV: 'It is damaged.',
  };
  const sample = first + Math.floor(bad / type.parts);
  throw new InputError(`${data.name}: sample ${sample} is ${samples[bad]}. ${question[format]}`);
}

export async function createPlayer(
  playback: Playback,
  { sampleRateHz }: SamplesDescription,
  pool: OutputPool,
  warn: Warn,
): Promise<
  Pick<BlockWorker, 'close'> & { produce(): AsyncIterable<{ out: { data: Float32Array; tags: Tag[] } }> }
> {
  const recording = await open(playback);
  const reader = new SampleReader(recording, playback.channel, playback.checkHash);
  return {
    async *produce() {
      let index = 0;
      for (const { byteOffset, frames, lostFrames, utc } of recording.captures) {
        if (frames === 0) continue;
        const gap: Tag = { type: 'gap', index, durationS: lostFrames / sampleRateHz };
        for (const [first, length] of spans(lostFrames, reader.framesAtOnce)) {
          yield { out: { data: pool.allocate(length).fill(0), tags: first === 0 ? [gap] : [] } };
        }
        index += lostFrames;
        await reader.moveTo(byteOffset);
        for (const [first, length] of spans(frames, reader.framesAtOnce)) {
          const data = pool.allocate(length);
          await reader.read(data);
          checkFinite(data, index + first, recording);
          yield { out: { data, tags: first === 0 && utc ? [{ type: 'time', index, utc }] : [] } };
        }
        index += frames;
      }
      if (await reader.matchesHash()) return;
      warn(`${recording.data.name} does not match its core:sha512, so it is damaged, cut short or edited`, {
        param: playback.param,
      });
    },
    close: () => reader.close(),
  };
}
