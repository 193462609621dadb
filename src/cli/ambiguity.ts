import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { codeOf } from '../blocks/waveform/code-params.ts';
import { waveformOf } from '../blocks/waveform/modulation-params.ts';
import { checkTiming } from '../blocks/waveform/pulse-timing.ts';
import { roundTripToRangeKm } from '../dsp/units.ts';
import type { PulseTrain } from '../dsp/waveform/ambiguity.ts';
import { chirpDirection, MOST_CHIPS } from '../dsp/waveform/codes.ts';
import { SCHEMES, type Scheme } from '../dsp/waveform/constellations.ts';
import { CHIP_SHAPES, type Shaping } from '../dsp/waveform/modulate.ts';
import type { Waveform } from '../dsp/waveform/waveform.ts';
import {
  type DopplerResponse,
  dopplerResponse,
  FLOOR_DB,
  type RangeResponse,
  rangeResponse,
} from '../dsp/waveform/waveform-quality.ts';
import { InputError } from '../errors.ts';
import { writeFilesAtomically } from '../formats/atomic-write.ts';
import { milliseconds, significant } from '../quantities.ts';
import { delayCutFigure, dopplerCutFigure, surfaceFigure } from '../report/ambiguity-figures.ts';
import { renderPage } from '../report/page.ts';
import { Refusal } from '../runtime/block.ts';
import type { Figure } from '../runtime/figures.ts';
import { flagOf, integerParser, parseNumber, parsePositive } from './options.ts';
import { formatTable } from './table.ts';

interface Flags {
  readonly code?: string;
  readonly file?: string;
  readonly bandwidthHz: number;
  readonly pulseS?: number;
  readonly scheme?: Scheme;
  readonly shaping: Shaping['shape'];
  readonly rolloff?: number;
  readonly prfHz?: number;
  readonly pulses?: number;
  readonly dopplerHz?: number;
  readonly maxDopplerHz?: number;
  readonly out: string;
  readonly json?: boolean;
}

interface Quality {
  readonly code: string;
  readonly bandwidthHz: number;
  readonly pulseS: number;
  readonly pulses: number;
  readonly prfHz?: number;
  readonly rangeCellKm: number;
  readonly range: RangeResponse;
  readonly doppler: DopplerResponse;
  readonly rangeAtDoppler?: RangeResponse;
}

/** The checks are those of the blocks, which name parameters and not flags. */
function inFlags(message: string): string {
  return message.replace(/\b(pulseS|bandwidthHz|prfHz)\b/g, flagOf);
}

function signalOf(flags: Flags): { waveform: Waveform; train: PulseTrain } {
  if (flags.code === undefined && flags.file === undefined) {
    throw new InputError('Name a waveform, as in --code barker13, or give its chips with --file.');
  }
  if (flags.rolloff !== undefined && !(flags.rolloff >= 0 && flags.rolloff <= 1)) {
    throw new InputError('--rolloff must be from 0 to 1.');
  }
  const warn = (message: string): void => console.error(`warning: ${inFlags(message)}`);
  const code = codeOf(flags, warn);
  const waveform = waveformOf(code, flags, warn);
  if ((flags.pulseS ?? 0) * flags.bandwidthHz > MOST_CHIPS) {
    throw new InputError(`--pulse-s × --bandwidth-hz can be ${MOST_CHIPS} at most.`);
  }
  const reachHz = Math.max(waveform.bandwidthHz, 5 / waveform.durationS);
  if (Math.max(Math.abs(flags.dopplerHz ?? 0), flags.maxDopplerHz ?? 0) > reachHz) {
    throw new InputError(
      `Keep the Doppler within ${Math.round(reachHz)} Hz: further out, the echo leaves the band.`,
    );
  }
  const { prfHz = 0.5 / waveform.durationS, pulses = code.cycle.length } = flags;
  if (pulses > code.cycle.length && !flags.prfHz) throw new InputError('A train of --pulses needs --prf-hz.');
  if (pulses === 1 && flags.prfHz) warn('one pulse has no use for prfHz; give --pulses too');
  checkTiming({ periodS: 1 / prfHz, pulsesPerScan: pulses }, waveform.durationS, code.cycle.length);
  return { waveform, train: { periodS: 1 / prfHz, pulses } };
}

function qualityOf(waveform: Waveform, train: PulseTrain, dopplerHz: number | undefined): Quality {
  return {
    code: waveform.name,
    bandwidthHz: waveform.bandwidthHz,
    pulseS: waveform.durationS,
    pulses: train.pulses,
    prfHz: train.pulses > 1 ? 1 / train.periodS : undefined,
    rangeCellKm: roundTripToRangeKm(1 / waveform.bandwidthHz),
    range: rangeResponse(waveform, train, 0),
    doppler: dopplerResponse(waveform, train),
    rangeAtDoppler: dopplerHz === undefined ? undefined : rangeResponse(waveform, train, dopplerHz),
  };
}

function rowsOf({ rangeCellKm, range, doppler, rangeAtDoppler: moving }: Quality): [string, string][] {
  const amount = (value: number, unit: string): string => `${significant(value, 4)} ${unit}`;
  const level = (db: number): string => (db > FLOOR_DB ? `${db.toFixed(1)} dB` : 'none');
  const rows: [string, string][] = [
    ['Range cell, c/2B', amount(rangeCellKm, 'km')],
    ['Range resolution, -3 dB', amount(range.resolutionKm, 'km')],
    ['Peak range sidelobe', level(range.peakSidelobeDb)],
    ['Integrated range sidelobes', level(range.integratedSidelobeDb)],
    ['Doppler resolution, -3 dB', amount(doppler.resolutionHz, 'Hz')],
    ['Peak Doppler sidelobe', level(doppler.peakSidelobeDb)],
  ];
  if (!moving) return rows;
  const at = `at ${moving.dopplerHz} Hz`;
  return rows.concat([
    [`Loss of the peak ${at}`, `${moving.peakLossDb.toFixed(2)} dB`],
    [`Range error ${at}`, amount(Number(moving.rangeErrorKm.toFixed(6)), 'km')],
    [`Peak range sidelobe ${at}`, level(moving.peakSidelobeDb)],
  ]);
}

/** Wide enough for a chirp's ridge, a code's thumbtack, or the first lobes of a train. */
function usualMaxDopplerHz(
  { name, bandwidthHz, durationS }: Waveform,
  { pulses, periodS }: PulseTrain,
): number {
  if (pulses > 1) return Math.min(1.5, 20 / pulses) / periodS;
  const lobes = chirpDirection(name) ? (bandwidthHz * durationS) / 2 : 5;
  return Math.max(lobes, 3) / durationS;
}

function figuresOf(waveform: Waveform, train: PulseTrain, quality: Quality, flags: Flags): Figure[] {
  const { maxDopplerHz = usualMaxDopplerHz(waveform, train) } = flags;
  const cuts = [quality.range, quality.rangeAtDoppler].flatMap((response) => {
    if (!response) return [];
    const floorDb = Math.max(-120, 10 * Math.floor(response.peakSidelobeDb / 10) - 20);
    return delayCutFigure(waveform, train, response.dopplerHz, floorDb);
  });
  return [
    surfaceFigure(waveform, train, maxDopplerHz),
    ...cuts,
    dopplerCutFigure(waveform, train, maxDopplerHz),
  ];
}

function report(flags: Flags): void {
  const { waveform, train } = signalOf(flags);
  const quality = qualityOf(waveform, train, flags.dopplerHz);
  const figures = figuresOf(waveform, train, quality, flags);
  const repeats = quality.prfHz ? `, ${train.pulses} pulses at ${significant(quality.prfHz, 6)} Hz` : '';
  const subtitle = `${waveform.bandwidthHz} Hz, ${milliseconds(waveform.durationS)}${repeats}`;
  const title = `Ambiguity of ${waveform.name}`;
  const page = join(flags.out, 'ambiguity.html');
  writeFilesAtomically({
    [page]: renderPage({ title, subtitle, facts: rowsOf(quality), figures }),
    [join(flags.out, 'ambiguity.json')]: `${JSON.stringify({ version: 1, ...quality, figures })}\n`,
  });
  console.log(
    flags.json ? JSON.stringify(quality, null, 2) : formatTable([title, subtitle], rowsOf(quality)),
  );
  console.error(`Plots: ${page}`);
}

export function register(command: Command): void {
  command
    .option('--code <name>', 'barker13, golay16, frank16, p4-25, mseq31, chirp, chirp-down, +++--+-, …')
    .addOption(new Option('--file <path>', 'your own chips').conflicts('code'))
    .option('--bandwidth-hz <hz>', 'the chip rate, or the sweep of a chirp', parsePositive, 10_000)
    .option('--pulse-s <s>', 'the length of a chirp', parsePositive)
    .addOption(
      new Option('--scheme <name>', 'the modulation (default: what suits the code)').choices(SCHEMES),
    )
    .addOption(
      new Option('--shaping <name>', 'the shape of a chip').choices(CHIP_SHAPES).default('rectangular'),
    )
    .option('--rolloff <share>', 'the excess bandwidth of the raised cosines', parseNumber)
    .option('--pulses <n>', 'sum a train coherently (default: one pulse or pair)', integerParser(1, 2 ** 24))
    .option('--prf-hz <hz>', 'the PRF of a train or a pair (default for a pair: 1/2T)', parsePositive)
    .option('--doppler-hz <hz>', 'also cut along range at this Doppler', parseNumber)
    .option('--max-doppler-hz <hz>', 'how far the plots reach', parsePositive)
    .option('--out <dir>', 'where ambiguity.html and ambiguity.json go', 'skywave-out/ambiguity')
    .option('--json', 'print the figures as JSON')
    .addHelpText('after', '\nExample:\n  skywave ambiguity --code chirp --pulse-s 0.002 --doppler-hz 100')
    .action((flags: Flags) => {
      try {
        report(flags);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        throw new InputError(inFlags([error.message, error.advice.suggestion].filter(Boolean).join('. ')));
      }
    });
}
