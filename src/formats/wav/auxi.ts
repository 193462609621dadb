/** The auxi chunk, in which SDR programs put the time and the centre frequency. */
import { calendarUtc } from '../iq/utc.ts';

export interface Auxi {
  readonly frequencyHz?: number;
  readonly utc?: string;
}

const [STOP_AT, FREQUENCY_AT, ADC_RATE_AT] = [16, 32, 36];
/** As SpectraVue and HDSDR write it, with room for the name of a next file. */
const AUXI_BYTES = 164;

export function parseAuxi(chunk: Buffer): Auxi {
  const text = chunk
    .toString('latin1')
    .replace(/^\xff\xfe/, '')
    .replaceAll('\0', '');
  // SDR Console writes XML here, in UTF-16.
  if (/^\s*<[?A-Za-z]/.test(text)) {
    return { frequencyHz: Number(text.match(/RadioCenterFreq="(\d{1,12})"/)?.[1]) || undefined };
  }
  if (chunk.length < ADC_RATE_AT) return {};
  // A Windows SYSTEMTIME, whose third field is the weekday.
  const start = [0, 1, 3, 4, 5, 6, 7].map((field) => chunk.readUInt16LE(2 * field));
  return { frequencyHz: chunk.readUInt32LE(FREQUENCY_AT) || undefined, utc: calendarUtc(start) };
}

export function formatAuxi(frequencyHz: number, sampleRateHz: number, times: readonly Date[]): Buffer {
  const chunk = Buffer.alloc(AUXI_BYTES);
  times.forEach((time, i) => {
    const day = [time.getUTCFullYear(), time.getUTCMonth() + 1, time.getUTCDay(), time.getUTCDate()];
    const clock = [time.getUTCHours(), time.getUTCMinutes(), time.getUTCSeconds(), time.getUTCMilliseconds()];
    chunk.set(new Uint8Array(Uint16Array.of(...day, ...clock).buffer), i * STOP_AT);
  });
  chunk.writeUInt32LE(frequencyHz, FREQUENCY_AT);
  chunk.writeUInt32LE(sampleRateHz, ADC_RATE_AT);
  return chunk;
}
