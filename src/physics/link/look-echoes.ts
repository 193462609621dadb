/** The ships and the sea as one look meets them, ready for a channel to simulate. */
import { sort, sum } from 'd3-array';
import type { SeaSpectrum } from '../../dsp/channel/sea-spectrum.ts';
import { powerRatioToDb, roundTripToRangeKm, speedToDopplerHz } from '../../dsp/units.ts';
import { azimuthPatternDb } from '../antenna.ts';
import { sinDeg, wrap180 } from '../geometry.ts';
import type { ModePair } from './budget.ts';
import type { Scenario } from './scenario.ts';
import { type RangeSpan, type SeaPatch, seaClutterOf, spanOf } from './sea-clutter.ts';
import { type EchoPath, echoPathsOf, type Sighting, sightingOf } from './ship-echo.ts';
import { noiseOf, type Sky } from './sky.ts';
import type { Look } from './survey.ts';

/** How fast the reflecting height of each layer rises, in m/s. */
export type LayerMotion = Readonly<Record<'E' | 'F', number>>;

export interface ShipEchoes {
  readonly sighting: Sighting;
  /** Strongest first. There are none in the skip zone. */
  readonly paths: readonly (EchoPath & { readonly layerShiftHz: number })[];
}

/** Neighbouring patches of one path, so alike that they can share a spectrum. */
export interface SeaStretch {
  readonly name: string;
  readonly patches: readonly SeaPatch[];
  readonly spectrum: SeaSpectrum;
}

/** Tracing rays towards a ship that both beams together weaken by more is not worth its time. */
const FAINTEST_PATTERN_DB = -50;
/** Sea that stays under this share of the noise, with all its power in one cell of the map, is left out. */
const FAINTEST_SEA = 0.01;
const BRAGG_RATIO_STEP_DB = 1;

/** A mirror that rises at v lengthens each hop by 2v sin β a second. */
function layerShiftHz(modes: ModePair, motion: LayerMotion, frequencyHz: number): number {
  const closingKmh = -3.6 * sum(modes, ({ layer, elevationDeg }) => motion[layer] * sinDeg(elevationDeg));
  return speedToDopplerHz(closingKmh, frequencyHz);
}

/** Within the receive beam's main lobe; or in a search, where beams overlap, within its half-power points. */
export function isInBeam({ scenario: { receive }, step }: Look, { bearingDeg }: Sighting): boolean {
  return Math.abs(wrap180(bearingDeg - receive.azimuthDeg)) <= receive.azimuthBeamwidthDeg * (step ? 0.5 : 1);
}

export function shipEchoesOf(look: Look, sky: Sky, motion: LayerMotion): ShipEchoes[] {
  const { scenario, middleS } = look;
  const { site, ships, transmit, receive, frequencyHz } = scenario;
  const isHeard = (sighting: Sighting): boolean =>
    isInBeam(look, sighting) ||
    sum([transmit, receive], (antenna) => azimuthPatternDb(antenna, sighting.bearingDeg)) >=
      FAINTEST_PATTERN_DB;
  return ships
    .flatMap((ship) => sightingOf(site, ship, middleS) ?? [])
    .filter(isHeard)
    .map((sighting) => ({
      sighting,
      paths: echoPathsOf(scenario, sky, sighting)
        .map((path) => ({ ...path, layerShiftHz: layerShiftHz(path.modes, motion, frequencyHz) }))
        .sort((a, b) => b.powerW - a.powerW),
    }));
}

/** Lines that lie closer than their own spread, or than a tenth of a Doppler cell, cannot be told apart. */
function areAlike(a: SeaSpectrum, b: SeaSpectrum, { dwell }: Scenario): boolean {
  const apartHz = Math.abs(a.braggHz - b.braggHz) + Math.abs(a.currentHz - b.currentHz);
  return (
    apartHz <= Math.max(a.spreadHz, (0.1 * dwell.prfHz) / dwell.pulses) &&
    Math.abs(powerRatioToDb(a.braggRatio / b.braggRatio)) <= BRAGG_RATIO_STEP_DB
  );
}

function stretchesOf(patches: readonly SeaPatch[], scenario: Scenario): SeaStretch[] {
  const groups: SeaPatch[][] = [];
  for (const patch of patches) {
    const open = groups.at(-1);
    if (open && areAlike(open[0].spectrum, patch.spectrum, scenario)) open.push(patch);
    else groups.push([patch]);
  }
  return groups.map((own) => ({ name: own[0].name, patches: own, spectrum: own[own.length >> 1].spectrum }));
}

/** All the sea that can be heard along the receive beam, at any range. */
export function seaStretchesOf(scenario: Scenario, sky: Sky, motion: LayerMotion): SeaStretch[] {
  const { waveform, pulses } = scenario.dwell;
  const cellKm = roundTripToRangeKm(1 / waveform.bandwidthHz);
  const cellNoiseW = noiseOf(scenario, sky).densityWPerHz / (waveform.durationS * pulses);
  const isHeard = ({ powerW, fromRangeKm, toRangeKm }: SeaPatch): boolean =>
    (powerW * cellKm) / (toRangeKm - fromRangeKm) > FAINTEST_SEA * cellNoiseW;
  const shifted = (patch: SeaPatch): SeaPatch => {
    const currentHz = patch.spectrum.currentHz + layerShiftHz(patch.modes, motion, scenario.frequencyHz);
    return { ...patch, spectrum: { ...patch.spectrum, currentHz } };
  };
  return seaClutterOf(scenario, sky).flatMap(({ patches }) =>
    stretchesOf(patches.filter(isHeard).map(shifted), scenario),
  );
}

/**
 * The same sea in fewer stretches: a patch joins a stronger stretch of any path that has its range and its
 * spectrum. This holds while the sea is Gaussian and no path fades, for such echoes add up to one of their kind.
 */
export function pooledStretches(stretches: readonly SeaStretch[], scenario: Scenario): SeaStretch[] {
  const pools: (SeaStretch & RangeSpan & { patches: SeaPatch[] })[] = [];
  for (const stretch of sort(stretches, ({ patches }) => -sum(patches, ({ powerW }) => powerW))) {
    const left: SeaPatch[] = [];
    for (const patch of stretch.patches) {
      const pool = pools.find(
        ({ fromRangeKm, toRangeKm, spectrum }) =>
          patch.toRangeKm > fromRangeKm &&
          patch.fromRangeKm < toRangeKm &&
          areAlike(spectrum, patch.spectrum, scenario),
      );
      (pool?.patches ?? left).push(patch);
    }
    if (left.length > 0) pools.push({ ...stretch, ...spanOf(left), patches: left });
  }
  return pools;
}
