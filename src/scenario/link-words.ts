/** A link analysis in sentences. */
import { greatest } from 'd3-array';
import { dopplerToSpeedKmh, rangeToRoundTripS } from '../dsp/units.ts';
import { formatPoint } from '../formats/coordinates.ts';
import { azimuthPatternDb } from '../physics/antenna.ts';
import { cosDeg } from '../physics/geometry.ts';
import { type ModeResult, type PathResult, strongest } from '../physics/link/assessment.ts';
import type { CarrierAnalysis, LinkAnalysis } from '../physics/link/link-analysis.ts';
import type { Scenario } from '../physics/link/scenario.ts';

/** Two-way, which is each antenna's half-power edge. */
const BEAM_EDGE_DB = -6;

export const inMhz = (frequencyHz: number): string => `${Number((frequencyHz / 1e6).toFixed(3))} MHz`;
const aboutMhz = (frequencyHz: number): string => `${(frequencyHz / 1e6).toFixed(1)} MHz`;

/** With no minus sign before a zero. */
export const fixed = (value: number, decimals = 1): string =>
  (Number(value.toFixed(decimals)) + 0).toFixed(decimals);

/** The radial speeds, receding and approaching, at which a ship has the Doppler of a Bragg line. */
export function blindSpeedsKmh(
  { braggHz, currentShiftHz, grazingDeg }: ModeResult,
  frequencyHz: number,
): number[] {
  return [-braggHz, braggHz].map(
    (hz) => dopplerToSpeedKmh(currentShiftHz + hz, frequencyHz) / cosDeg(grazingDeg),
  );
}

export function linkFacts({ frequencyHz }: Scenario, link: LinkAnalysis): [label: string, text: string][] {
  const { sighting, mufHz, lufHz, usableElevationsDeg } = link;
  const { ship, groundRangeKm, bearingDeg, radialSpeedKmh, aspectDeg } = sighting;
  const motion = `${radialSpeedKmh < -0.05 ? 'receding' : 'approaching'} at ${fixed(Math.abs(radialSpeedKmh))} km/h`;
  return [
    ['Ship', `${ship.name}, ${motion}, aspect ${Math.round(aspectDeg) % 360}°`],
    [
      'Position',
      `${formatPoint(sighting)}: ${fixed(groundRangeKm)} km on a bearing of ${fixed(bearingDeg)}°`,
    ],
    ['Frequency', inMhz(frequencyHz)],
    ['MUF', mufHz ? aboutMhz(mufHz) : 'none: the ship is beyond one hop'],
    ['LUF', lufHz ? aboutMhz(lufHz) : 'none: no frequency lifts the echo far enough above the noise'],
    [
      'Usable elevations',
      usableElevationsDeg?.map((deg) => `${fixed(deg)}°`).join(' to ') ?? 'none: every ray escapes',
    ],
  ];
}

const ratios = ({ snrDb, scrDb }: PathResult): string =>
  `SNR ${fixed(snrDb)} dB, signal-to-clutter ${fixed(scrDb)} dB`;

function whatHides({ snrDb, scrDb }: PathResult, requiredSnrDb: number): string {
  if (snrDb < requiredSnrDb && scrDb >= requiredSnrDb) return 'noise hides it';
  return snrDb >= requiredSnrDb && scrDb < requiredSnrDb
    ? 'sea clutter hides it'
    : 'noise and sea clutter hide it';
}

export function presentVerdict({ frequencyHz }: Scenario, link: CarrierAnalysis): string {
  const { detectable, requiredSnrDb, mufHz, aboveMuf } = link;
  const path = strongest([...link.modes, ...link.mixedPaths]);
  const opening = `The ship is ${detectable ? '' : 'not '}detectable at ${inMhz(frequencyHz)}`;
  if (!path) {
    if (aboveMuf && mufHz) return `${opening}: it is in the skip zone, above the MUF of ${aboutMhz(mufHz)}.`;
    return `${opening}: no ray reaches it in one hop.`;
  }
  const figures = `${ratios(path)}, where ${fixed(requiredSnrDb)} dB is needed`;
  if (detectable) return `${opening}, with Pd ${path.pd.toFixed(2)} by ${path.name}: ${figures}.`;
  return `${opening}: ${whatHides(path, requiredSnrDb)} (${figures}).`;
}

export function bestVerdict({ frequencyHz }: Scenario, { best, requiredSnrDb, modes }: LinkAnalysis): string {
  if (!best) {
    return modes.length > 0
      ? 'None of the allowed channels reaches it.'
      : 'No allowed channel reaches it either.';
  }
  if (best.frequencyHz === frequencyHz) return 'This is the best of the allowed channels.';
  const outcome = best.detectable
    ? `with Pd ${best.pd.toFixed(2)}`
    : `but even there ${whatHides(best, requiredSnrDb)}`;
  return `Of the allowed channels it would do best at ${inMhz(best.frequencyHz)} (${ratios(best)}), ${outcome}.`;
}

export function verdictOf(scenario: Scenario, link: LinkAnalysis): string {
  return `${presentVerdict(scenario, link)} ${bestVerdict(scenario, link)}`;
}

function blindSpeedWarning(mode: ModeResult, { frequencyHz }: Scenario): string | undefined {
  if (!mode.atBlindSpeed) return undefined;
  const speeds = blindSpeedsKmh(mode, frequencyHz).map((kmh) => fixed(kmh));
  return (
    `The ship sits at a Bragg blind speed: its Doppler of ${fixed(mode.dopplerHz, 3)} Hz is not resolved from a ` +
    `Bragg line. The lines move like ships at ${speeds.join(' and ')} km/h. A longer dwell or a lighter window narrows them.`
  );
}

function timingWarning({ rangeKm }: ModeResult, { dwell }: Scenario): string | undefined {
  const delayS = rangeToRoundTripS(rangeKm);
  const { durationS } = dwell.waveform;
  if (delayS > 1 / dwell.prfHz) {
    return `The echo returns after the next pulse, so its range is ambiguous. Keep prfHz under ${fixed(1 / (delayS + durationS))}.`;
  }
  if (delayS >= durationS && delayS + durationS <= 1 / dwell.prfHz) return undefined;
  return 'The echo overlaps a transmitted pulse. The budget does not count what a blanked receiver would lose.';
}

function aliasWarning({ dopplerHz }: ModeResult, { dwell }: Scenario): string | undefined {
  if (Math.abs(dopplerHz) <= dwell.prfHz / 2) return undefined;
  return `The ship's Doppler of ${fixed(dopplerHz, 2)} Hz is beyond half the PRF, and will be aliased.`;
}

function beamWarning(
  { transmit, receive }: Scenario,
  { sighting: { bearingDeg } }: CarrierAnalysis,
): string | undefined {
  const patternDb = azimuthPatternDb(transmit, bearingDeg) + azimuthPatternDb(receive, bearingDeg);
  if (patternDb >= BEAM_EDGE_DB) return undefined;
  return `The ship bears ${fixed(bearingDeg)}°, outside the beam at ${fixed(receive.azimuthDeg)}°, which costs ${fixed(-patternDb)} dB.`;
}

function tableWarning({ frequencyHz }: Scenario, { sighting }: CarrierAnalysis): string | undefined {
  const { vertical, horizontal } = sighting.ship.table ?? {};
  const frequenciesHz = (vertical ?? horizontal)?.frequenciesHz ?? [frequencyHz];
  const nearestHz = Math.min(
    Math.max(frequencyHz, frequenciesHz[0]),
    frequenciesHz[frequenciesHz.length - 1],
  );
  if (nearestHz === frequencyHz) return undefined;
  return `The ship's cross-section table does not reach ${inMhz(frequencyHz)}. Its values at ${inMhz(nearestHz)} are used.`;
}

export function linkWarnings(scenario: Scenario, link: CarrierAnalysis): string[] {
  const mode = greatest(link.modes, ({ snrDb }) => snrDb);
  const ofMode = mode
    ? [blindSpeedWarning, timingWarning, aliasWarning].map((check) => check(mode, scenario))
    : [];
  return [...ofMode, beamWarning(scenario, link), tableWarning(scenario, link)].filter(
    (text) => text !== undefined,
  );
}
