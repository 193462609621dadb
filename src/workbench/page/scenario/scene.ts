/** Where things are, read from the text in the page, so that the map follows an edit without waiting. */
import { parse } from 'jsonc-parser';
import { InputError } from '../../../errors.ts';
import type { JsonPath } from '../../../formats/json-document.ts';
import { type GeoPoint, wrap180 } from '../../../physics/geometry.ts';
import type { ShipState } from '../../../physics/link/ship.ts';
import { type RelativeState, relativeState } from '../../../physics/link/ship-echo.ts';
import type { ShipFields } from '../../../scenario/fields/ship.ts';
import { placeOf, voyageOf } from '../../../scenario/voyages.ts';
import type { Setting, ShipId } from '../../server/scenario/messages.ts';

export interface SceneShip extends ShipId {
  readonly name: string;
  /** As the file has them, so they are not yet checked. */
  readonly fields: Partial<ShipFields>;
  /** Undefined if the fields do not say where it is. */
  readonly state?: RelativeState;
}

export interface Scene {
  /** What the text holds, right or wrong. */
  readonly fields: unknown;
  readonly site?: GeoPoint;
  readonly beamAzimuthDeg?: number;
  readonly ships: readonly SceneShip[];
}

export const isTracked = ({ fields }: SceneShip): boolean => fields.track !== undefined;

export const isSameShip = (a?: ShipId, b?: ShipId): boolean =>
  a?.entry === b?.entry && a?.member === b?.member;

export function valueAt(fields: unknown, path: JsonPath): unknown {
  return path.reduce((value, key) => (Object(value) as Record<string, unknown>)[key], fields);
}

export function numberAt(fields: unknown, path: JsonPath): number | undefined {
  const value = valueAt(fields, path);
  return typeof value === 'number' ? value : undefined;
}

/** Between the half-power points of the receive beam. */
export function isInBeam({ fields, beamAzimuthDeg = 0 }: Scene, { state }: SceneShip): boolean {
  const widthOf = (antenna: string): number | undefined =>
    numberAt(fields, ['antennas', antenna, 'azimuthBeamwidthDeg']);
  const widthDeg = widthOf('receive') ?? widthOf('transmit') ?? 0;
  return state !== undefined && Math.abs(wrap180(state.bearingDeg - beamAzimuthDeg)) <= widthDeg / 2;
}

/** Undefined for bad input, which the server's check explains. */
export function ifValid<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError || error instanceof TypeError) return undefined;
    throw error;
  }
}

function seenFrom(site: GeoPoint | undefined, state?: ShipState): SceneShip['state'] {
  if (
    !site ||
    !state ||
    ![state.latDeg, state.lonDeg, state.courseDeg, state.headingDeg, state.speedKmh].every(Number.isFinite)
  )
    return undefined;
  return relativeState(site, state);
}

/** Only the server can read track files: their ships come in `setting`. */
export function sceneOf(text: string, setting?: Setting): Scene {
  const fields: unknown = parse(text, [], { allowTrailingComma: true });
  const site = ifValid(() => placeOf(valueAt(fields, ['site']) as GeoPoint));
  const beamAzimuthDeg = numberAt(fields, ['antennas', 'azimuthDeg']);
  const entries = valueAt(fields, ['ships']);
  const ships = (Array.isArray(entries) ? entries : []).flatMap((given, entry): SceneShip[] => {
    const own: Partial<ShipFields> = Object(given);
    const ship = {
      entry,
      member: 0,
      name: typeof own.name === 'string' ? own.name : `ship ${entry + 1}`,
      fields: own,
    };
    if (own.track === undefined) {
      const state = site && ifValid(() => voyageOf(own, { site, beamAzimuthDeg })(0));
      return [{ ...ship, state: seenFrom(site, state) }];
    }
    const members = setting?.tracked.filter((tracked) => tracked.entry === entry) ?? [];
    if (members.length === 0) return [ship];
    return members.map(({ member, name, state }) => ({
      ...ship,
      member,
      name,
      state: seenFrom(site, state),
    }));
  });
  const firstBearingDeg = ships.find(({ state }) => state)?.state?.bearingDeg;
  return { fields, site, ships, beamAzimuthDeg: beamAzimuthDeg ?? firstBearingDeg };
}
