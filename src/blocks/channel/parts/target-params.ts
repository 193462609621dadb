import { type Fluctuation, fluctuatingGain } from '../../../dsp/channel/fluctuation.ts';
import type { Medium } from '../../../dsp/channel/medium.ts';
import type { Path } from '../../../dsp/channel/path.ts';
import { type PointEcho, PointEchoes } from '../../../dsp/channel/point-echo.ts';
import type { Arena } from '../../../dsp/kernels/arena.ts';
import type { Random } from '../../../dsp/random.ts';
import {
  dbToPowerRatio,
  dopplerToSpeedKmh,
  rangeToRoundTripS,
  speedToDopplerHz,
} from '../../../dsp/units.ts';
import { LIMITS } from '../../../limits.ts';
import { Refusal, type Warn } from '../../../runtime/block.ts';
import { type ParamValues, param } from '../../../runtime/params.ts';
import type { SamplesDescription } from '../../../runtime/streams.ts';
import type { Truth } from '../../facts.ts';
import { warnOfDoppler, warnOfRange } from './echo-warnings.ts';
import { fluctuationOf, fluctuationParams } from './fluctuation-params.ts';
import {
  fourDigits,
  propagatingMediumOf,
  requireCarrier,
  requireReachable,
  requireTiming,
} from './medium.ts';

/** 100 km/s. Beyond it, a slowly changing delay is no longer a fair picture of the echo. */
const MOST_SPEED_KMH = 360_000;

export const RCS_BOUNDS = { unit: 'dBsm', minimum: -200, maximum: 200 } as const;

const targetFields = {
  name: param.text({
    description: 'Its name in the truth. Without one it is “target 1”, and so on.',
    optional: true,
  }),
  rangeKm: param.number({ description: 'Its range at the start of its first scan.', unit: 'km', minimum: 0 }),
  radialSpeedKmh: param.number({
    description: 'Positive when it approaches. Give this or dopplerHz; with neither it stands still.',
    unit: 'km/h',
    minimum: -MOST_SPEED_KMH,
    maximum: MOST_SPEED_KMH,
    optional: true,
  }),
  dopplerHz: param.number({
    description: 'Its Doppler, from which its speed follows.',
    unit: 'Hz',
    optional: true,
  }),
  rcsDbsm: param.number({ description: 'Its mean radar cross-section.', ...RCS_BOUNDS, default: 0 }),
  firstScan: param.integer({
    description: 'The first scan in which it is there, from 0.',
    minimum: 0,
    optional: true,
  }),
  lastScan: param.integer({ description: 'The last scan in which it is there.', minimum: 0, optional: true }),
  ...fluctuationParams,
};

export const targetsParam = param.list(param.object(targetFields, { description: 'A point target.' }), {
  description: 'Point targets, each moving at a steady radial speed.',
  maxItems: LIMITS.targets,
  default: [],
});

type TargetValues = ParamValues<typeof targetFields>;

export interface Target {
  readonly name: string;
  readonly rangeKm: number;
  readonly radialSpeedKmh: number;
  readonly dopplerHz: number;
  readonly rcsDbsm: number;
  readonly firstScan: number;
  readonly lastScan: number;
  readonly fluctuation?: Fluctuation;
}

/** Without a carrier, a Doppler says nothing of speed, and the target stays where it is. */
function motionOf(
  values: TargetValues,
  medium: Medium,
  prefix: string,
): Pick<Target, 'radialSpeedKmh' | 'dopplerHz'> {
  const { radialSpeedKmh = 0, dopplerHz } = values;
  if (dopplerHz === undefined) {
    if (radialSpeedKmh !== 0) requireCarrier(medium, 'the Doppler of a speed', `${prefix}radialSpeedKmh`);
    return { radialSpeedKmh, dopplerHz: speedToDopplerHz(radialSpeedKmh, medium.carrierHz) };
  }
  const param = `${prefix}dopplerHz`;
  if (values.radialSpeedKmh !== undefined) {
    throw new Refusal('a target has a speed or a Doppler, not both', {
      param,
      suggestion: 'Remove one of them.',
    });
  }
  const speedKmh = medium.carrierHz > 0 ? dopplerToSpeedKmh(dopplerHz, medium.carrierHz) : 0;
  if (Math.abs(speedKmh) > MOST_SPEED_KMH) {
    throw new Refusal(`${dopplerHz} Hz on this carrier means more than 100 km/s`, { param });
  }
  return { radialSpeedKmh: speedKmh, dopplerHz };
}

function targetOf(values: TargetValues, position: number, medium: Medium): Target {
  const prefix = `targets.${position}.`;
  const { name = `target ${position + 1}`, rangeKm, rcsDbsm } = values;
  const { firstScan = 0, lastScan = Number.POSITIVE_INFINITY } = values;
  requireReachable(medium, rangeKm, `${prefix}rangeKm`);
  for (const limit of ['firstScan', 'lastScan'] as const) {
    if (values[limit] !== undefined) requireTiming(medium, limit, prefix + limit);
  }
  if (lastScan < firstScan) {
    throw new Refusal(`lastScan ${lastScan} comes before firstScan ${firstScan}`, {
      param: `${prefix}lastScan`,
    });
  }
  const fluctuation = fluctuationOf(values, medium, prefix);
  return { name, rangeKm, rcsDbsm, firstScan, lastScan, fluctuation, ...motionOf(values, medium, prefix) };
}

export function targetsOf(list: readonly TargetValues[], medium: Medium): Target[] {
  const targets = list.map((values, position) => targetOf(values, position, medium));
  const names = new Set<string>();
  for (const [position, { name }] of targets.entries()) {
    if (names.has(name)) {
      throw new Refusal(`two targets are named "${name}"`, {
        param: `targets.${position}.name`,
        suggestion: 'Give each its own name.',
      });
    }
    names.add(name);
  }
  return targets;
}

/** `scans` counts from the start of the stream, and may be fractional. */
function rangeAfterKm(target: Target, scans: number, medium: Medium): number {
  return target.rangeKm - (target.radialSpeedKmh / 3600) * (scans - target.firstScan) * medium.scanS;
}

/** Checks the targets, and warns of each that the radar will not see where it is. */
export function checkTargets(list: readonly TargetValues[], input: SamplesDescription, warn: Warn): void {
  const medium = propagatingMediumOf(input);
  const { length = Number.POSITIVE_INFINITY } = input;
  const scans = medium.scansWithin(length);
  for (const [position, target] of targetsOf(list, medium).entries()) {
    const prefix = `targets.${position}.`;
    const what = list[position].name === undefined ? target.name : `target "${target.name}"`;
    if (target.firstScan >= Math.max(1, scans)) {
      warn(
        `${what} never appears: it starts in scan ${target.firstScan}, and the last scan is ${scans - 1}`,
        {
          param: `${prefix}firstScan`,
          suggestion: 'Scans count from 0.',
        },
      );
      continue;
    }
    const endScan = Math.min(scans, target.lastScan + 1);
    const stayS = medium.timing ? (endScan - target.firstScan) * medium.scanS : medium.timeS(length);
    const endKm = target.rangeKm - (Number.isFinite(stayS) ? (target.radialSpeedKmh / 3600) * stayS : 0);
    if (endKm < 0) {
      const arrivalS = (3600 * target.rangeKm) / target.radialSpeedKmh;
      warn(`${what} reaches the radar after ${fourDigits(arrivalS)} s, and has no echo from then on`, {
        param: `${prefix}rangeKm`,
        suggestion: 'Start it farther away.',
      });
    } else if (!warnOfRange(input, what, target.rangeKm, `${prefix}rangeKm`, warn)) {
      warnOfRange(input, `in the end, ${what}`, endKm, `${prefix}rangeKm`, warn);
    }
    const motion = list[position].dopplerHz === undefined ? 'radialSpeedKmh' : 'dopplerHz';
    warnOfDoppler(medium, what, target.dopplerHz, prefix + motion, warn);
  }
}

const isPresent = (target: Target, scan: number): boolean =>
  scan >= target.firstScan && scan <= target.lastScan;

export function targetsPath(
  targets: readonly Target[],
  lossDb: number,
  medium: Medium,
  random: Random,
  arena: Arena,
): Path {
  const points = targets.map((target) => {
    const gainIn = fluctuatingGain(target.fluctuation, random.fork(target.name));
    return {
      delayS: rangeToRoundTripS(target.rangeKm),
      epochS: target.firstScan * medium.scanS,
      delayRate: rangeToRoundTripS(-target.radialSpeedKmh / 3600),
      dopplerHz: target.dopplerHz,
      powerGain: dbToPowerRatio(target.rcsDbsm - lossDb),
      gainIn: (burst) => (isPresent(target, Math.max(0, burst.scan)) ? gainIn(burst) : undefined),
    } satisfies PointEcho;
  });
  return new PointEchoes(medium, points, arena);
}

/** The Doppler is that of the echo, with the ionosphere's `shiftHz`. The speed is the target's own. */
export function truthOf(targets: readonly Target[], scan: number, shiftHz: number, medium: Medium): Truth[] {
  return targets
    .filter((target) => isPresent(target, scan))
    .map((target) => ({
      target: target.name,
      scan,
      rangeKm: rangeAfterKm(target, scan + 0.5, medium),
      dopplerHz: target.dopplerHz + shiftHz,
      radialSpeedKmh: target.radialSpeedKmh,
    }))
    .filter(({ rangeKm }) => rangeKm >= 0);
}
