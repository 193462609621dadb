/** The echo of the sea under the beam, range by range and mode by mode. */
import { group, max, min, range, sum } from 'd3-array';
import type { SeaSpectrum } from '../../dsp/channel/sea-spectrum.ts';
import { dbToPowerRatio } from '../../dsp/units.ts';
import { twoWayBeamwidthDeg } from '../antenna.ts';
import { EARTH_RADIUS_KM, toRadians } from '../geometry.ts';
import { backscatterSeen } from '../polarisation.ts';
import { seaEcho } from '../sea.ts';
import { echoPowerW, type ModePair, pairMean, pairName, pairRangeKm, pairsOf } from './budget.ts';
import type { Mode, ModeFinder } from './radial.ts';
import { LONGEST_HOP_KM } from './ray-fan.ts';
import type { Scenario } from './scenario.ts';
import { azimuthOnwardDeg } from './ship.ts';
import type { Sky } from './sky.ts';

/** An interval of c × delay / 2. */
export interface RangeSpan {
  readonly fromRangeKm: number;
  readonly toRangeKm: number;
}

/** A few kilometres of sea across the whole beam, seen by one pair of modes. */
export interface SeaPatch extends RangeSpan {
  readonly name: string;
  readonly modes: ModePair;
  readonly groundRangeKm: number;
  readonly sigma0: number;
  /** The mean at the receiving antenna, spread evenly over the span. */
  readonly powerW: number;
  readonly spectrum: SeaSpectrum;
}

/** All the sea that one pair of modes sees. Its span starts beyond that pair's skip zone. */
export interface ClutterStrip extends RangeSpan {
  readonly name: string;
  /** In order of ground range. */
  readonly patches: readonly SeaPatch[];
}

const EVERY_RANGE = { fromRangeKm: 0, toRangeKm: Infinity };
const PATCH_KM = 5;
/** No ray's group path exceeds its ground range by more, short of grazing a peak. */
export const MOST_DETOUR_KM = 1000;

/** Group path per km of ground. It has no limit at the skip distance, where a patch's own width sets one. */
function stretchOf({ groupSlopeKmPerDeg, rangeSlopeKmPerDeg }: Mode): number {
  return Math.min(3, Math.max(0.05, groupSlopeKmPerDeg / rangeSlopeKmPerDeg || 1));
}

/** The patch where two modes land, under a two-way beam of this width. */
export function seaPatchOf(scenario: Scenario, modes: ModePair, beamwidthDeg: number): SeaPatch {
  const { site, sea, receive } = scenario;
  const { groundRangeKm } = modes[0];
  const echo = seaEcho(sea, {
    frequencyHz: scenario.frequencyHz,
    grazingDeg: pairMean(modes, (mode) => mode.grazingDeg),
    rayAzimuthDeg: azimuthOnwardDeg(site, receive.azimuthDeg, groundRangeKm),
  });
  const sigma0 =
    sea.sigma0Db === undefined
      ? backscatterSeen(scenario.polarisation, echo.sigma0)
      : dbToPowerRatio(sea.sigma0Db);
  const areaM2 =
    1e6 * PATCH_KM * toRadians(beamwidthDeg) * EARTH_RADIUS_KM * Math.sin(groundRangeKm / EARTH_RADIUS_KM);
  const rangeKm = pairRangeKm(modes);
  const depthKm = PATCH_KM * pairMean(modes, stretchOf);
  const continuumRatio = dbToPowerRatio(sea.continuumDb);
  return {
    name: pairName(modes),
    modes,
    groundRangeKm,
    fromRangeKm: rangeKm - depthKm / 2,
    toRangeKm: rangeKm + depthKm / 2,
    sigma0,
    powerW: echoPowerW(scenario, modes, sigma0 * areaM2 * (1 + continuumRatio)),
    spectrum: {
      braggHz: echo.braggHz,
      spreadHz: sea.braggSpreadHz,
      braggRatio: dbToPowerRatio(echo.braggRatioDb),
      currentHz: echo.currentShiftHz,
      continuumRatio,
    },
  };
}

/** The sea whose echo falls within a span of range, by default any. Land is not told from sea. */
export function seaClutterOf(scenario: Scenario, sky: Sky, span: RangeSpan = EVERY_RANGE): ClutterStrip[] {
  return seaClutterBy(scenario, sky.along(scenario.receive.azimuthDeg).traced(scenario.frequencyHz), span);
}

export function seaClutterBy(
  scenario: Scenario,
  modesTo: ModeFinder,
  { fromRangeKm, toRangeKm }: RangeSpan,
): ClutterStrip[] {
  const beamwidthDeg = twoWayBeamwidthDeg(scenario.transmit, scenario.receive);
  const isNear = (modes: ModePair): boolean => {
    const rangeKm = pairRangeKm(modes);
    return rangeKm > fromRangeKm - 2 * PATCH_KM && rangeKm < toRangeKm + 2 * PATCH_KM;
  };
  const first = Math.floor(Math.max(0, fromRangeKm - MOST_DETOUR_KM) / PATCH_KM);
  const patches = range(first, Math.min(toRangeKm, LONGEST_HOP_KM) / PATCH_KM).flatMap((index) =>
    pairsOf(modesTo((index + 0.5) * PATCH_KM, fromRangeKm - 2 * PATCH_KM))
      .filter(isNear)
      .map((modes) => seaPatchOf(scenario, modes, beamwidthDeg)),
  );
  return [...group(patches, (patch) => patch.name)].map(([name, own]) => ({
    name,
    ...spanOf(own),
    patches: own,
  }));
}

/** The least span that holds them all. */
export function spanOf(spans: readonly RangeSpan[]): RangeSpan {
  return {
    fromRangeKm: min(spans, (span) => span.fromRangeKm) ?? 0,
    toRangeKm: max(spans, (span) => span.toRangeKm) ?? 0,
  };
}

/** The part of a patch's power that falls within a span, such as a range cell. */
export function patchPowerW(patch: SeaPatch, { fromRangeKm, toRangeKm }: RangeSpan): number {
  const overlapKm = Math.min(toRangeKm, patch.toRangeKm) - Math.max(fromRangeKm, patch.fromRangeKm);
  return (patch.powerW * Math.max(0, overlapKm)) / (patch.toRangeKm - patch.fromRangeKm);
}

export function clutterPowerW({ patches }: Pick<ClutterStrip, 'patches'>, span: RangeSpan): number {
  return sum(patches, (patch) => patchPowerW(patch, span));
}
