/** What recorders say in the names of their files. */
import { basename, extname } from 'node:path';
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

function scaled(match: RegExpMatchArray | null | undefined): number | undefined {
  if (!match) return undefined;
  return Number((Number(match[1]) * PREFIXES[match[2].toLowerCase()]).toPrecision(15)) || undefined;
}

/** Only if there is exactly one: "433_920MHz-1MHz" could mean several things. */
function quantityIn(name: string, unit: string): number | undefined {
  const matches = [
    ...name.matchAll(new RegExp(`(?<![\\d.,])(\\d+(?:\\.\\d+)?)([kMG]?)${unit}(?![a-z])`, 'gi')),
  ];
  return matches.length === 1 ? scaled(matches[0]) : undefined;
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
  const bare = name.match(/_([\d.]+)(M)_([\d.]+)(k)\.[a-z]/);
  return {
    datatype,
    frequencyHz: quantityIn(name, 'Hz') ?? scaled(bare),
    sampleRateHz: quantityIn(name, 'sps') ?? (bare ? 1e3 * Number(bare[3]) || undefined : undefined),
    utc: utcIn(name, 'Z'),
  };
}
