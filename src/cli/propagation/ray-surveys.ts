/** The two questions that `trace` answers: where do these rays go, and which rays reach this point? */
import { range, tickStep } from 'd3-array';
import { InputError } from '../../errors.ts';
import { formatPoint } from '../../formats/coordinates.ts';
import {
  bearingDeg,
  destinationPoint,
  type GeoPoint,
  greatCircleDistanceKm,
} from '../../physics/geometry.ts';
import { checkWithin } from '../../physics/limits.ts';
import { obliqueIonogram } from '../../physics/rays/ionogram.ts';
import { findModes, type Mode } from '../../physics/rays/modes.ts';
import type { Ray, Wave } from '../../physics/rays/ray.ts';
import { maximumUsableFrequencyMhz, skipDistanceKm, usableElevationsDeg } from '../../physics/rays/reach.ts';
import { traceFan } from '../../physics/rays/tracer.ts';
import type { Figure } from '../../runtime/figures.ts';
import { fanFigure } from '../../scenario/fan-figure.ts';
import type { Setting } from './ionosphere-options.ts';
import type { Fact } from './output.ts';
import { landingFigure, obliqueIonogramFigure } from './ray-figures.ts';

export interface Aim {
  readonly elevationDeg?: number[];
  readonly azimuthDeg?: number;
  readonly hops?: number;
  readonly rangeKm?: number;
  readonly toLat?: number;
  readonly toLon?: number;
}

interface Survey {
  readonly rays: readonly Ray[];
  readonly facts: readonly Fact[];
  /** The facts, for JSON. */
  readonly summary: object;
  /** Why there is nothing to show. */
  readonly remark?: string;
  plot(): { figures: Figure[]; ionogram?: Mode[] };
}

const FAN_RAYS = 25;
const IONOGRAM_POINTS = 50;

export function targetOf(
  { point, isPlaced }: Setting,
  { rangeKm, azimuthDeg = 0, toLat, toLon }: Aim,
): GeoPoint | undefined {
  if (rangeKm !== undefined) {
    checkWithin('the range', rangeKm, 0, 20_000, ' km');
    return destinationPoint(point, azimuthDeg, rangeKm);
  }
  if (toLat === undefined && toLon === undefined) return undefined;
  if (toLat !== undefined && toLon !== undefined && isPlaced) return { latDeg: toLat, lonDeg: toLon };
  throw new InputError('a path between two places needs --lat, --lon, --to-lat and --to-lon.');
}

/** Round numbers, up to just past the steepest ray that comes down. */
function defaultFanDeg(highestDeg = 30): number[] {
  const stepDeg = tickStep(0, highestDeg, FAN_RAYS);
  const count = Math.min(Math.floor(highestDeg / stepDeg) + 2, Math.floor(90 / stepDeg));
  return range(1, count + 1).map((i) => Number((i * stepDeg).toFixed(10)));
}

function reachOf(
  { ionosphere }: Setting,
  wave: Wave,
  azimuthDeg: number,
): Pick<Survey, 'facts' | 'summary'> & { highestDeg?: number } {
  const skipKm = skipDistanceKm(ionosphere, { ...wave, azimuthDeg });
  const usableDeg = usableElevationsDeg(ionosphere, { ...wave, azimuthDeg });
  const summary = { azimuthDeg, skipDistanceKm: skipKm ?? null, usableElevationsDeg: usableDeg ?? null };
  if (skipKm === undefined || !usableDeg) {
    return { summary, facts: [['Usable elevations', 'none: every ray passes through']] };
  }
  const facts: Fact[] = [
    ['Skip distance', skipKm < 0.5 ? 'none: even a vertical ray comes back' : `${skipKm.toFixed(0)} km`],
    ['Usable elevations', usableDeg.map((deg) => `${deg.toFixed(2)}°`).join(' to ')],
  ];
  return { summary, facts, highestDeg: usableDeg[1] };
}

export function fanSurvey(setting: Setting, wave: Wave, { elevationDeg, azimuthDeg = 0, hops }: Aim): Survey {
  const { facts, summary, highestDeg } = reachOf(setting, wave, azimuthDeg);
  const elevationsDeg = elevationDeg ?? defaultFanDeg(highestDeg);
  const rays = traceFan(setting.ionosphere, { ...wave, azimuthDeg, elevationsDeg, hops, keepPath: true });
  const hasCurve = rays.filter(({ outcome }) => outcome === 'ground').length > 2;
  const plot: Survey['plot'] = () => ({
    figures: [fanFigure(setting, azimuthDeg, rays), ...(hasCurve ? [landingFigure(rays)] : [])],
  });
  return { rays, facts, summary, plot };
}

function whyNoMode(frequencyMhz: number, mufMhz: number | undefined): string {
  if (mufMhz !== undefined && frequencyMhz > mufMhz) {
    return 'No ray reaches the target: the frequency is above the MUF.';
  }
  return 'No ray reaches the target: it is too far for so few hops. Raise --hops.';
}

export function linkSurvey(setting: Setting, wave: Wave, to: GeoPoint, { hops = 1 }: Aim): Survey {
  const { ionosphere, point, isPlaced } = setting;
  const [rangeKm, azimuthDeg] = [greatCircleDistanceKm(point, to), bearingDeg(point, to)];
  const link = { ...wave, to, maxHops: hops };
  const rays = findModes(ionosphere, { ...link, keepPath: true });
  const mufsMhz = range(1, hops + 1).flatMap(
    (count) => maximumUsableFrequencyMhz(ionosphere, { ...link, hops: count }) ?? [],
  );
  const mufMhz = mufsMhz.length > 0 ? Math.max(...mufsMhz) : undefined;
  const reach = reachOf(setting, wave, azimuthDeg);
  const path = `${rangeKm.toFixed(1)} km on azimuth ${(Number(azimuthDeg.toFixed(1)) % 360).toFixed(1)}°`;
  return {
    rays,
    facts: [
      ['Target', isPlaced ? `${formatPoint(to)}, ${path}` : path],
      ['MUF', mufMhz === undefined ? 'none' : `${mufMhz.toFixed(2)} MHz`],
      ...reach.facts,
    ],
    summary: {
      target: { ...(isPlaced && to), groundRangeKm: rangeKm },
      mufMhz: mufMhz ?? null,
      ...reach.summary,
    },
    remark: rays.length > 0 ? undefined : whyNoMode(wave.frequencyMhz, mufMhz),
    plot: () => {
      // The steps shrink towards the MUF, where the traces turn quickly.
      const shares = range(IONOGRAM_POINTS).map((i) => 0.999 - 0.87 * (1 - i / (IONOGRAM_POINTS - 1)) ** 1.5);
      const frequenciesMhz = mufMhz ? shares.map((share) => Number((share * mufMhz).toFixed(3))) : [];
      const ionogram = obliqueIonogram(ionosphere, { ...link, frequenciesMhz });
      const shown = rays.length > 0 ? rays : fanSurvey(setting, wave, { azimuthDeg, hops }).rays;
      return {
        figures: [
          fanFigure(setting, azimuthDeg, shown),
          ...(mufMhz ? [obliqueIonogramFigure(ionogram)] : []),
        ],
        ionogram,
      };
    },
  };
}
