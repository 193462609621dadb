/** Files of bare samples, as GNU Radio's file sink, gqrx, rtl_sdr and hackrf_transfer write them. */
import type { ByteSource } from '../byte-source.ts';
import { sampleType } from '../sample-types.ts';
import { factsInName } from './file-names.ts';
import { frameBytesOf, type Recording } from './recording.ts';

export function rawRecording(data: ByteSource, datatype: string): Recording {
  const { sampleRateHz, frequencyHz, utc } = factsInName(data.name);
  const coding = { type: sampleType(datatype), channels: 1 };
  const frames = data.size / frameBytesOf(coding);
  return {
    format: 'raw',
    data,
    ...coding,
    sampleRateHz,
    captures: [{ byteOffset: 0, frames: Math.floor(frames), lostFrames: 0, frequencyHz, utc }],
    isTruncated: !Number.isInteger(frames),
    doubts: [],
  };
}
