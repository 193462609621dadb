/** From the sections of a scenario file to what the physics takes. Each throws an InputError if it must. */
import { chirpDirection, cycleOfName, MOST_CHIPS } from '../dsp/waveform/codes.ts';
import { modulate } from '../dsp/waveform/modulate.ts';
import type { Waveform } from '../dsp/waveform/waveform.ts';
import { InputError } from '../errors.ts';
import type { Antenna } from '../physics/antenna.ts';
import { wrap360 } from '../physics/geometry.ts';
import type { Dwell, Processing, Scenario, SearchArea } from '../physics/link/scenario.ts';
import { PUBLISHED_SIGMA0_DB, windSpeedOfSeaState } from '../physics/sea.ts';
import { foreignToWindow } from './fields/alternatives.ts';
import type { AntennaFields } from './fields/radar.ts';
import type { ScenarioFields } from './schema.ts';

const DEFAULT_SEA_STATE = 3;
const DEFAULT_SECTOR_DEG = 90;

export function antennaOf(fields: AntennaFields, azimuthDeg: number): Antenna {
  const { elevationDeg, elevationBeamwidthDeg: beamwidthDeg, elevationPattern, ...beam } = fields;
  const hasBeam = elevationDeg !== undefined && beamwidthDeg !== undefined;
  if (!hasBeam && (elevationDeg ?? beamwidthDeg) !== undefined) {
    throw new InputError('a beam in elevation needs both elevationDeg and elevationBeamwidthDeg.');
  }
  const points = elevationPattern?.toSorted((a, b) => a.elevationDeg - b.elevationDeg);
  const repeated = points?.find((point, index) => point.elevationDeg === points[index - 1]?.elevationDeg);
  if (repeated) throw new InputError(`elevationPattern gives ${repeated.elevationDeg}° twice.`);
  return {
    ...beam,
    azimuthDeg,
    elevationBeam: hasBeam ? { elevationDeg, beamwidthDeg } : undefined,
    elevationPattern: points && {
      elevationsDeg: points.map((point) => point.elevationDeg),
      gainsDb: points.map((point) => point.relativeDb),
    },
  };
}

function waveformOf({ code: name, bandwidthHz, pulseS }: ScenarioFields['waveform']): Waveform {
  const direction = chirpDirection(name);
  if (!direction) {
    const waveform = modulate({ name, bandwidthHz, cycle: cycleOfName(name) });
    if (pulseS === undefined || Math.abs(pulseS / waveform.durationS - 1) < 1e-6) return waveform;
    throw new InputError(
      `${name} lasts ${waveform.durationS} s at this bandwidth. Remove pulseS, which is for chirps.`,
    );
  }
  if (pulseS === undefined) throw new InputError('a chirp needs pulseS, such as 0.002 for 2 ms.');
  if (bandwidthHz * pulseS < 1 || bandwidthHz * pulseS > MOST_CHIPS) {
    throw new InputError(
      `bandwidthHz × pulseS must be from 1 to ${MOST_CHIPS}, not ${bandwidthHz * pulseS}.`,
    );
  }
  return modulate({ name, bandwidthHz, cycle: [{ kind: 'chirp', direction, durationS: pulseS }] });
}

export function dwellOf(fields: ScenarioFields['waveform']): Dwell {
  const { prfHz, pulses } = fields;
  const waveform = waveformOf(fields);
  if (waveform.durationS * prfHz <= 1 + 1e-9) return { waveform, prfHz, pulses };
  throw new InputError(
    `a pulse of ${waveform.durationS} s does not fit between pulses at ${prfHz} Hz. Lower prfHz.`,
  );
}

export function processingOf(given: ScenarioFields['processing'], pulses: number): Processing {
  const { windowSidelobeDb, ...fields } = given;
  const { window } = fields;
  const foreign = foreignToWindow(window).find((name) => given[name] !== undefined);
  if (foreign) throw new InputError(`${foreign} does not apply to the ${window} window. Remove it.`);
  if (pulses === 2 && window !== 'rectangular') {
    throw new InputError('two pulses take only the rectangular window.');
  }
  return { ...fields, sidelobeDb: windowSidelobeDb };
}

export function seaOf({
  state = DEFAULT_SEA_STATE,
  scattering,
  ...fields
}: ScenarioFields['sea']): Scenario['sea'] {
  const { currentMPerS, currentTowardDeg, windSpeedMPerS } = fields;
  const isTabulated = scattering === 'published-table';
  if (isTabulated && windSpeedMPerS !== undefined) {
    throw new InputError('the published table needs a state, not a wind speed.');
  }
  if (currentMPerS > 0 && currentTowardDeg === undefined) {
    throw new InputError('a current needs currentTowardDeg.');
  }
  return {
    ...fields,
    windSpeedMPerS: windSpeedMPerS ?? windSpeedOfSeaState(state),
    sigma0Db: isTabulated ? PUBLISHED_SIGMA0_DB[state] : fields.sigma0Db,
    currentTowardDeg: currentTowardDeg ?? 0,
  };
}

export function searchAreaOf(
  { referenceRcsDbsm, ...fields }: ScenarioFields['plan'],
  beamAzimuthDeg: number,
): SearchArea {
  const {
    fromAzimuthDeg = beamAzimuthDeg - DEFAULT_SECTOR_DEG / 2,
    toAzimuthDeg = beamAzimuthDeg + DEFAULT_SECTOR_DEG / 2,
  } = fields;
  if (fields.minGroundRangeKm >= fields.maxGroundRangeKm) {
    throw new InputError('minGroundRangeKm must be less than maxGroundRangeKm.');
  }
  if (fromAzimuthDeg === toAzimuthDeg) {
    throw new InputError('the sector has no width. For a full circle give 0 and 360.');
  }
  const fromDeg = wrap360(fromAzimuthDeg);
  const widthDeg = wrap360(toAzimuthDeg - fromAzimuthDeg) || 360;
  return { ...fields, fromAzimuthDeg: fromDeg, toAzimuthDeg: fromDeg + widthDeg, rcsDbsm: referenceRcsDbsm };
}
