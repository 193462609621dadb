/** What recorders say in the names of their files. */
import { basename, extname } from 'node:path';
import { significant } from '../../quantities.ts';
import { calendarUtc } from './utc.ts';

const EXTENSIONS: Readonly<Record<string, string>> = {
  cf32_le: '.cf32 .fc32 .cfile .complex',
  cf64_le: '.cf64 .fc64',
  ci16_le: '.cs16 .sc16 .ci16 .c16 .complex32s',
  ci8: '.cs8 .sc8 .ci8 .c8 .complex16s',
  cu8: '.cu8 .complex16u',
  rf32_le: '.rf32',
};

const PREFIXES: Readonly<Record<string, number>> = { '': 1, k: 1e3, m: 1e6, g: 1e9 };

export interface NameFacts {
  readonly datatype?: string;
  readonly sampleRateHz?: number;
  readonly frequencyHz?: number;
  readonly utc?: string;
}

/** Only if there is exactly one, and its underscore cannot be a decimal point, as in 2_5Msps. */
function quantityIn(name: string, unit: string): number | undefined {
  if (new RegExp(`(?<!\\d)\\d{1,3}_\\d{1,3}[MG]${unit}`, 'i').test(name)) return undefined;
  const matches = [
    ...name.matchAll(new RegExp(`(?<![\\d.,])(\\d+(?:\\.\\d+)?)([kMG]?)${unit}(?![a-z])`, 'gi')),
  ];
  if (matches.length !== 1) return undefined;
  const [, digits, prefix] = matches[0];
  return significant(Number(digits) * PREFIXES[prefix.toLowerCase()], 15) || undefined;
}

function utcIn(name: string, zone: string): string | undefined {
  const match = name.match(new RegExp(`_(\\d{4})(\\d\\d)(\\d\\d)_(\\d\\d)(\\d\\d)(\\d\\d)${zone}_`));
  return match ? calendarUtc(match.slice(1).map(Number)) : undefined;
}

export function factsInName(path: string): NameFacts {
  const name = basename(path);
  const extension = extname(name).toLowerCase();
  const datatype = Object.keys(EXTENSIONS).find((type) => EXTENSIONS[type].split(' ').includes(extension));
  const gqrx = name.match(/gqrx_\d{8}_\d{6}_(\d+)_(\d+)_fc/);
  if (gqrx) {
    const [frequencyHz, sampleRateHz] = [Number(gqrx[1]), Number(gqrx[2]) || undefined];
    return { datatype: datatype ?? 'cf32_le', frequencyHz, sampleRateHz, utc: utcIn(name, '') };
  }
  // rtl_433 writes g001_433.92M_250k.cu8.
  const bare = name.match(/_([\d.]+M)_([\d.]+k)\.[a-z]/);
  const spelt = bare ? `${bare[1]}Hz ${bare[2]}sps` : name;
  const sampleRateHz = quantityIn(spelt, 'sps');
  // In a name that a person chose, such as chirp_250kHz, hertz may be a bandwidth or a rate.
  const isFromRecorder =
    sampleRateHz !== undefined || /\d{8}_\d{6}|\d\d-\d\d-\d\d|^SDRSharp_|^HDSDR_/.test(name);
  const frequencyHz = isFromRecorder ? quantityIn(spelt, 'Hz') : undefined;
  return { datatype, frequencyHz, sampleRateHz, utc: utcIn(name, 'Z') };
}
