import { type Command, InvalidArgumentError } from 'commander';
import {
  type Conflict,
  designRadar,
  type RadarDesign,
  type Requirements,
} from '../dsp/waveform/radar-design.ts';
import { InputError } from '../errors.ts';
import { milliseconds, significant } from '../quantities.ts';
import { flagOf, parsePositive } from './options.ts';
import { formatTable } from './table.ts';

interface Flags extends Omit<Requirements, 'carrierHz' | 'speedResolutionKmh'> {
  readonly freqMhz: number;
  readonly speedResolutionKmh?: number;
  readonly json?: boolean;
}

function requirementsOf({ freqMhz, json: _, ...flags }: Flags): Requirements {
  if (flags.maxRangeKm <= flags.minRangeKm) {
    throw new InputError('--max-range-km must exceed --min-range-km.');
  }
  if ((flags.maxDutyCycle ?? 0) > 1) throw new InputError('--max-duty-cycle is a share, from 0 to 1.');
  if (freqMhz > 1e6) throw new InputError('--freq-mhz is in megahertz: 6 MHz is 6.');
  const { speedResolutionKmh = flags.maxSpeedKmh / 20 } = flags;
  return { carrierHz: 1e6 * freqMhz, ...flags, speedResolutionKmh };
}

function formatDesign(design: RadarDesign): string {
  const figure = (value: number): number => significant(value, 4);
  const codes = design.codes.length > 0 ? `a chirp, or ${design.codes.join(', ')}` : 'one plain pulse';
  const blind = design.blindSpeedsKmh.map((speed) => (speed === 0 ? 0 : `±${figure(speed)}`)).join(', ');
  return formatTable(
    ['Quantity', 'Value', ''],
    [
      ['Bandwidth', `${design.bandwidthHz} Hz`, `range cell ${figure(design.rangeCellKm)} km`],
      ['Pulse length', milliseconds(design.pulseS), `minimum range ${figure(design.minRangeKm)} km`],
      ['Chips', String(design.chips), codes],
      [
        'PRF',
        `${significant(design.prfHz, 7)} Hz`,
        `unambiguous to ${figure(design.unambiguousRangeKm)} km and ±${figure(design.unambiguousSpeedKmh)} km/h`,
      ],
      ['Usable PRFs', `${figure(design.lowestPrfHz)} to ${figure(design.highestPrfHz)} Hz`, ''],
      [
        'Pulses',
        String(design.pulses),
        `Doppler cell ${figure(design.dopplerCellHz)} Hz or ${figure(design.speedCellKmh)} km/h, without a window`,
      ],
      ['Dwell', `${figure(design.dwellS)} s`, `duty cycle ${figure(100 * design.dutyCycle)} %`],
      ['Processing gain', `${design.processingGainDb.toFixed(1)} dB`, 'chips × pulses'],
      ['Blind speeds', `${blind} km/h`, 'Doppler at a multiple of the PRF'],
      ['Bragg speeds', `±${figure(design.braggSpeedKmh)} km/h`, 'hidden by the sea’s two lines'],
    ],
  );
}

function explain({ requirement, reason, achievable }: Conflict, needs: Requirements): string {
  return `${flagOf(requirement)} ${needs[requirement]} cannot be met: ${reason}. ${achievable} can be.`;
}

/** Far beyond any radar either way, and well within what float64 can design for. */
function parseRequirement(text: string): number {
  const value = parsePositive(text);
  if (value >= 1e-9 && value <= 1e12) return value;
  throw new InvalidArgumentError('Give a number from 1e-9 to 1e12.');
}

export function register(command: Command): void {
  command
    .requiredOption('--freq-mhz <mhz>', 'the carrier', parseRequirement)
    .requiredOption('--min-range-km <km>', 'the near edge of the range window', parseRequirement)
    .requiredOption('--max-range-km <km>', 'its far edge', parseRequirement)
    .requiredOption('--range-resolution-km <km>', 'the largest range cell, c/2B', parseRequirement)
    .requiredOption(
      '--max-speed-kmh <kmh>',
      'the fastest radial speed to measure unambiguously',
      parseRequirement,
    )
    .option(
      '--speed-resolution-kmh <kmh>',
      'the largest speed cell (default: 1/20 of the fastest)',
      parseRequirement,
    )
    .option('--max-bandwidth-hz <hz>', 'the widest channel there is', parseRequirement)
    .option('--max-dwell-s <s>', 'the longest time to integrate', parseRequirement)
    .option(
      '--max-duty-cycle <share>',
      'the most that the transmitter may be on, from 0 to 1',
      parseRequirement,
    )
    .option('--json', 'print JSON')
    .addHelpText(
      'after',
      '\nExample:\n  skywave design --freq-mhz 6 --min-range-km 1100 --max-range-km 1600 ' +
        '--range-resolution-km 15 --max-speed-kmh 60',
    )
    .action((flags: Flags) => {
      const requirements = requirementsOf(flags);
      const outcome = designRadar(requirements);
      if (flags.json) console.log(JSON.stringify({ requirements, ...outcome }, null, 2));
      else if (outcome.feasible) console.log(formatDesign(outcome.design));
      if (outcome.feasible) return;
      throw new InputError(outcome.conflicts.map((conflict) => explain(conflict, requirements)).join('\n'));
    });
}
