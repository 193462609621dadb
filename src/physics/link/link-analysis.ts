/** Everything about one ship: its budget at the scenario's frequency, and what other frequencies would give. */
import { range } from 'd3-array';
import { braggFrequencyHz } from '../../dsp/units.ts';
import { remembered } from '../../remembered.ts';
import { Assessor, type ModeResult, type PathResult } from './assessment.ts';
import type { Scenario } from './scenario.ts';
import type { Sighting } from './ship-echo.ts';
import { noiseOf, type ReceiverNoise, type Sky } from './sky.ts';

/** The path that does best at a frequency. */
export interface ChannelResult extends PathResult {
  readonly frequencyHz: number;
  readonly detectable: boolean;
}

/** What holds at the scenario's own frequency. */
export interface CarrierAnalysis {
  readonly sighting: Sighting;
  readonly noise: ReceiverNoise;
  /** At grazing incidence, in still water. */
  readonly braggHz: number;
  readonly processingGainDb: number;
  readonly windowLossDb: number;
  readonly requiredSnrDb: number;
  /** In order of elevation. */
  readonly modes: readonly ModeResult[];
  readonly mixedPaths: readonly PathResult[];
  /** Where no ray arrives, P.533's allowance for scatter and for days with a higher MUF. It detects nothing. */
  readonly aboveMuf?: ModeResult;
  readonly detectable: boolean;
  readonly mufHz?: number;
}

export interface LinkAnalysis extends CarrierAnalysis {
  /** The lowest frequency at which the echo is far enough above the noise. */
  readonly lufHz?: number;
  /** The lowest and highest elevation from which a ray returns at the scenario's frequency. */
  readonly usableElevationsDeg?: readonly [number, number];
  /** The allowed channels that reach the ship, estimated from the profile at the middle of the path. */
  readonly channels: readonly ChannelResult[];
  /** The best of them, worked out again with traced rays. */
  readonly best?: ChannelResult;
}

const LOWEST_FREQUENCY_HZ = 2e6;
const LUF_STEP_HZ = 0.5e6;
const LUF_PRECISION_HZ = 10e3;
const MOST_FINALISTS = 8;

/** A channel that detects the ship wins, by its margin. Among the others the echo's height over the noise counts. */
function byMerit(a: ChannelResult, b: ChannelResult): number {
  if (a.detectable !== b.detectable) return a.detectable ? -1 : 1;
  return a.detectable ? b.sinrDb - a.sinrDb : b.snrDb - a.snrDb;
}

function channelOf(assessor: Assessor, frequencyHz: number, paths: readonly PathResult[]): ChannelResult[] {
  const results = paths.map((path) => ({ frequencyHz, ...path, detectable: assessor.isDetectable(path) }));
  return results.sort(byMerit).slice(0, 1);
}

/**
 * The first estimates leave out the clutter of other modes, and so flatter a channel. Channels are therefore
 * worked out in full from the top, until the rest could not win. The winner's rays are then traced.
 */
function bestChannel(assessor: Assessor, channels: readonly ChannelResult[]): ChannelResult[] {
  const inFull = (frequencyHz: number, rays: 'traced' | 'estimated'): ChannelResult[] => {
    const { modes, mixedPaths } = assessor.together(frequencyHz, rays);
    return channelOf(assessor, frequencyHz, [...modes, ...mixedPaths]);
  };
  const finalists: ChannelResult[] = [];
  for (const channel of channels.toSorted(byMerit).slice(0, MOST_FINALISTS)) {
    if (finalists.length > 1 && byMerit(finalists[0], channel) <= 0) break;
    finalists.push(...inFull(channel.frequencyHz, 'estimated'));
    finalists.sort(byMerit);
  }
  // Just under the estimated MUF a traced ray can fail, and the next channel is tried.
  for (const { frequencyHz } of finalists) {
    const traced = inFull(frequencyHz, 'traced');
    if (traced.length > 0) return traced;
  }
  return [];
}

function lowestUsableHz(isUsable: (frequencyHz: number) => boolean, mufHz: number): number | undefined {
  let usableHz = [...range(LOWEST_FREQUENCY_HZ, mufHz, LUF_STEP_HZ), mufHz].find(isUsable);
  if (usableHz === undefined) return undefined;
  for (
    let lowHz = Math.max(LOWEST_FREQUENCY_HZ, usableHz - LUF_STEP_HZ);
    usableHz - lowHz > LUF_PRECISION_HZ;
  ) {
    const middleHz: number = (lowHz + usableHz) / 2;
    if (isUsable(middleHz)) usableHz = middleHz;
    else lowHz = middleHz;
  }
  return usableHz;
}

export function analyseCarrier(scenario: Scenario, sky: Sky, sighting: Sighting): CarrierAnalysis {
  const { frequencyHz } = scenario;
  const { groundRangeKm, bearingDeg } = sighting;
  const radial = sky.along(bearingDeg);
  const assessor = new Assessor(scenario, sky, sighting);
  const { gainDb, windowLossDb, requiredSnrDb } = assessor.gain;
  const { modes, mixedPaths } = assessor.together(frequencyHz, 'traced');
  const scatter = modes.length === 0 ? radial.aboveMufMode(frequencyHz, groundRangeKm) : undefined;
  return {
    sighting,
    noise: noiseOf(scenario, sky),
    braggHz: braggFrequencyHz(frequencyHz),
    processingGainDb: gainDb,
    windowLossDb,
    requiredSnrDb,
    modes,
    mixedPaths,
    aboveMuf: scatter && assessor.alone(frequencyHz, scatter),
    detectable: [...modes, ...mixedPaths].some((path) => assessor.isDetectable(path)),
    mufHz: radial.muf(groundRangeKm)?.frequencyHz,
  };
}

/** The slower half of `analyseLink`. */
export function completeAnalysis(scenario: Scenario, sky: Sky, carrier: CarrierAnalysis): LinkAnalysis {
  const { frequencyHz } = scenario;
  const { sighting, modes, mixedPaths, mufHz, requiredSnrDb } = carrier;
  const { groundRangeKm, bearingDeg } = sighting;
  const radial = sky.along(bearingDeg);
  const assessor = new Assessor(scenario, sky, sighting);
  const estimate = remembered((hz: number) =>
    radial
      .estimated(
        hz,
        groundRangeKm,
      )(groundRangeKm)
      .map((mode) => assessor.alone(hz, mode)),
  );
  const present = channelOf(assessor, frequencyHz, [...modes, ...mixedPaths]);
  const channels = scenario.channelsHz
    .filter((hz) => hz <= (mufHz ?? 0))
    .flatMap((hz) => channelOf(assessor, hz, estimate(hz)));
  return {
    ...carrier,
    lufHz: mufHz && lowestUsableHz((hz) => estimate(hz).some((mode) => mode.snrDb >= requiredSnrDb), mufHz),
    usableElevationsDeg: radial.usableElevationsDeg(frequencyHz),
    channels,
    best: [
      ...bestChannel(assessor, channels),
      ...(scenario.channelsHz.includes(frequencyHz) ? present : []),
    ].sort(byMerit)[0],
  };
}

export function analyseLink(scenario: Scenario, sky: Sky, sighting: Sighting): LinkAnalysis {
  return completeAnalysis(scenario, sky, analyseCarrier(scenario, sky, sighting));
}
