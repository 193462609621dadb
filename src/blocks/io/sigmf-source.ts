import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { sum } from 'd3-array';
import { findNonFinite } from '../../dsp/vector.ts';
import { causeOf, InputError } from '../../errors.ts';
import { ProblemsError } from '../../formats/problems.ts';
import { type Recording, readRecording } from '../../formats/sigmf/recording.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { Tag } from '../../runtime/streams.ts';
import { spans } from '../basic/source-params.ts';

const PARAMS = {
  file: param.path({
    description: 'The .sigmf-meta file, the .sigmf-data file, or their name with no extension.',
  }),
  channel: param.integer({ description: 'Which channel to read, from 0.', minimum: 0, default: 0 }),
  sampleRateHz: param.number({
    description: 'Replaces the rate in the metadata.',
    unit: 'Hz',
    exclusiveMinimum: 0,
    optional: true,
  }),
  centerFrequencyHz: param.number({
    description: 'Replaces the frequency in the metadata.',
    unit: 'Hz',
    minimum: 0,
    optional: true,
  }),
};

const READ_BYTES = 2 ** 18;

function openRecording({ file, channel }: ParamValues<typeof PARAMS>): Recording {
  let recording: Recording;
  try {
    recording = readRecording(file);
  } catch (error) {
    if (error instanceof ProblemsError) throw error;
    throw new Refusal(causeOf(error), {
      param: 'file',
      suggestion: 'A recording is NAME.sigmf-meta beside NAME.sigmf-data.',
    });
  }
  if (channel < recording.channels) return recording;
  throw new Refusal(`the recording has no channel ${channel}`, {
    param: 'channel',
    suggestion: `Its last is ${recording.channels - 1}.`,
  });
}

function decode(
  target: Float32Array,
  bytes: DataView,
  { type, frameBytes }: Recording,
  channel: number,
): void {
  const parts = type.isComplex ? 2 : 1;
  let offset = channel * parts * type.partBytes;
  for (let i = 0; i < target.length; i += parts, offset += frameBytes) {
    target[i] = type.read(bytes, offset);
    if (type.isComplex) target[i + 1] = type.read(bytes, offset + type.partBytes);
  }
}

async function sha512Of(path: string): Promise<string> {
  const hash = createHash('sha512');
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('hex');
}

export const sigmfSource = defineBlock({
  type: 'sigmf-source',
  summary: 'Plays a SigMF recording.',
  details:
    'Reads every SigMF datatype, a piece at a time. Integers are scaled to ±1. Samples that core:global_index ' +
    'shows to be lost become zeros with a gap tag, so that range does not shift. Warns if the data do not match ' +
    'core:sha512.',
  params: PARAMS,
  inputs: {},
  outputs: { out: port.samples() },

  describe({ params, warn }) {
    const recording = openRecording(params);
    const { captures, dataPath } = recording;
    const { sampleRateHz = recording.sampleRateHz, centerFrequencyHz = captures[0].frequencyHz ?? 0 } =
      params;
    if (sampleRateHz === undefined) {
      const suggestion = 'Add core:sample_rate to its metadata, or sampleRateHz to this block.';
      throw new Refusal(`${params.file} does not state its sample rate`, { param: 'file', suggestion });
    }
    const length = sum(captures, ({ frames, lostFrames }) => frames + lostFrames);
    if (length === 0) {
      throw new Refusal(`${dataPath} holds no samples`, {
        param: 'file',
        suggestion: 'Check that it was copied whole.',
      });
    }
    if (recording.isTruncated) {
      warn(`${dataPath} is cut short; its ${length} whole samples are read`, { param: 'file' });
    }
    const retuned = captures.find(
      ({ frequencyHz }) => frequencyHz !== undefined && frequencyHz !== captures[0].frequencyHz,
    );
    if (retuned) {
      warn(
        `the recording retunes to ${retuned.frequencyHz} Hz, but all of it is taken as ${centerFrequencyHz} Hz`,
        { param: 'file' },
      );
    }
    const type = recording.type.isComplex ? 'complex' : 'real';
    return {
      out: {
        kind: 'samples',
        type,
        sampleRateHz,
        centerFrequencyHz,
        delayS: 0,
        length,
        facts: { isRelativePower: true },
      } as const,
    };
  },

  async create({ params, outputs, pools, warn }) {
    const recording = openRecording(params);
    const { dataPath, frameBytes, sha512 } = recording;
    const framesAtOnce = Math.ceil(READ_BYTES / frameBytes);
    const bytes = new DataView(new ArrayBuffer(framesAtOnce * frameBytes));
    const file = await open(dataPath);
    return {
      async *produce() {
        let index = 0;
        for (const { byteOffset, frames, lostFrames, utc } of recording.captures) {
          const gap: Tag = { type: 'gap', index, durationS: lostFrames / outputs.out.sampleRateHz };
          for (const [first, length] of spans(lostFrames, framesAtOnce)) {
            yield { out: { data: pools.out.allocate(length).fill(0), tags: first === 0 ? [gap] : [] } };
          }
          index += lostFrames;
          for (const [first, length] of spans(frames, framesAtOnce)) {
            const { bytesRead } = await file.read(
              bytes,
              0,
              length * frameBytes,
              byteOffset + first * frameBytes,
            );
            if (bytesRead < length * frameBytes) {
              throw new InputError(`${dataPath} became shorter while it was read`);
            }
            const data = pools.out.allocate(length);
            decode(data, bytes, recording, params.channel);
            const bad = findNonFinite(data);
            if (bad >= 0) {
              const sample = index + first + Math.floor((bad * length) / data.length);
              throw new InputError(`${dataPath}: sample ${sample} is ${data[bad]}. Is core:datatype right?`);
            }
            yield { out: { data, tags: first === 0 && utc ? [{ type: 'time', index, utc } as const] : [] } };
          }
          index += frames;
        }
        if (sha512 && !recording.isTruncated && sha512.toLowerCase() !== (await sha512Of(dataPath))) {
          warn(`${dataPath} does not match its core:sha512, so it is damaged, cut short or edited`, {
            param: 'file',
          });
        }
      },
      close: () => file.close(),
    };
  },
});
