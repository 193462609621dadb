/** What a user's act changes in a scenario file. A ship keeps the way in which the file gives its place. */

import type { JsonPath } from '../../../formats/json-document.ts';
import { bearingDeg, type GeoPoint, greatCircleDistanceKm, wrap360 } from '../../../physics/geometry.ts';
import { rounded } from '../../../quantities.ts';
import { foreignToWindow, rivalsOf } from '../../../scenario/fields/alternatives.ts';
import { nodeAt, parse, removeAt, setAt } from '../../document/json-text.ts';
import { isTracked, numberAt, type Scene, type SceneShip, valueAt } from './scene.ts';

/** Undefined removes the field. */
export type Change = readonly [path: JsonPath, value: unknown];

export interface Polar {
  readonly groundRangeKm: number;
  readonly bearingDeg: number;
}

const BEAM: JsonPath = ['antennas', 'azimuthDeg'];
const NEAREST_SHIP_KM = 10;
const FARTHEST_SHIP_KM = 20_000;
const FIRST_SHIP_KM = 1500;
const SHIP_GAP_KM = 200;

/** To about 100 m. */
export const roundedPlace = ({ latDeg, lonDeg }: GeoPoint): GeoPoint => ({
  latDeg: rounded(latDeg, 3),
  lonDeg: rounded(lonDeg, 3),
});

export function polarOf(site: GeoPoint, place: GeoPoint): Polar {
  const rangeKm = Math.max(NEAREST_SHIP_KM, Math.min(FARTHEST_SHIP_KM, greatCircleDistanceKm(site, place)));
  return { groundRangeKm: rounded(rangeKm, 1), bearingDeg: wrap360(rounded(bearingDeg(site, place), 2)) };
}

/** Sets fields of a section, and removes the other ways of saying the same, as `--set` does. */
export function setFields(section: JsonPath, values: object): Change[] {
  const entries = Object.entries(values);
  const rivals = entries.flatMap(([name, value]) => {
    if (name === 'window') return foreignToWindow(value ?? 'kaiser');
    return value === undefined ? [] : rivalsOf(String(section[0]), name);
  });
  return [
    ...entries.map(([name, value]): Change => [[...section, name], value]),
    ...rivals.map((name): Change => [[...section, name], undefined]),
  ];
}

/** Ships that lie along the beam get a bearing of their own, so that they stay where they are. */
export function pointBeam(
  { ships, beamAzimuthDeg }: Scene,
  azimuthDeg: number,
  follower?: SceneShip,
): Change[] {
  if (azimuthDeg === beamAzimuthDeg) return [];
  const pins = ships
    .filter(({ entry, fields }) => entry !== follower?.entry && isAlongBeam(fields))
    .map(({ entry }): Change => [['ships', entry, 'bearingDeg'], beamAzimuthDeg]);
  return [[BEAM, azimuthDeg], ...pins];
}

const isAlongBeam = (fields: SceneShip['fields']): boolean =>
  fields.groundRangeKm !== undefined && fields.bearingDeg === undefined;

/** A beam without an azimuth is on the first ship already. */
function follow(scene: Scene, ship: SceneShip, azimuthDeg: number): Change[] {
  const isAutomatic = valueAt(scene.fields, BEAM) === undefined && ship.entry === 0;
  return isAutomatic ? [] : pointBeam(scene, azimuthDeg, ship);
}

export function placeByRange(scene: Scene, ship: SceneShip, polar: Polar, beamFollows: boolean): Change[] {
  const staysInBeam = beamFollows || polar.bearingDeg === scene.beamAzimuthDeg;
  const needsNoBearing = isAlongBeam(ship.fields) && staysInBeam && valueAt(scene.fields, BEAM) !== undefined;
  return [
    ...setFields(['ships', ship.entry], needsNoBearing ? { groundRangeKm: polar.groundRangeKm } : polar),
    ...(beamFollows ? follow(scene, ship, polar.bearingDeg) : []),
  ];
}

export function placeByCoordinates(
  scene: Scene,
  ship: SceneShip,
  place: GeoPoint,
  beamFollows: boolean,
): Change[] {
  return [
    ...setFields(['ships', ship.entry], place),
    ...(beamFollows && scene.site ? follow(scene, ship, polarOf(scene.site, place).bearingDeg) : []),
  ];
}

export function moveShip(scene: Scene, ship: SceneShip, place: GeoPoint, beamFollows: boolean): Change[] {
  return ship.fields.groundRangeKm !== undefined && scene.site
    ? placeByRange(scene, ship, polarOf(scene.site, place), beamFollows)
    : placeByCoordinates(scene, ship, roundedPlace(place), beamFollows);
}

/** The ships stay where they are on the Earth. The beam stays on `followed`, if that is given. */
export function moveSite(scene: Scene, to: Partial<GeoPoint>, followed?: SceneShip): Change[] {
  const own = setFields(['site'], to);
  if (!scene.site) return own;
  const site = { ...scene.site, ...to };
  const turns = followed?.state && !(numberAt(scene.fields, BEAM) === undefined && followed.entry === 0);
  const ships = scene.ships.flatMap(({ entry, fields, state }) => {
    if (!state || fields.groundRangeKm === undefined) return [];
    const polar = polarOf(site, state);
    const needsNoBearing = turns && entry === followed.entry && isAlongBeam(fields);
    return setFields(['ships', entry], needsNoBearing ? { groundRangeKm: polar.groundRangeKm } : polar);
  });
  const beam: Change[] = turns ? [[BEAM, polarOf(site, followed.state).bearingDeg]] : [];
  return [...own, ...ships, ...beam];
}

export const entryCount = ({ ships }: Scene): number => (ships.at(-1)?.entry ?? -1) + 1;

/** Without a place it goes along the beam, where a run can see it, beyond the last ship. */
export function addShip(scene: Scene, place?: GeoPoint): Change[] {
  const { ships, beamAzimuthDeg = 90 } = scene;
  let number = entryCount(scene) + 1;
  while (ships.some(({ name }) => name === `ship ${number}`)) number++;
  const lastKm = ships.findLast((ship) => !isTracked(ship))?.state?.groundRangeKm;
  const groundRangeKm = lastKm ? Math.min(FARTHEST_SHIP_KM, Math.round(lastKm) + SHIP_GAP_KM) : FIRST_SHIP_KM;
  const position = place ? roundedPlace(place) : { groundRangeKm, bearingDeg: rounded(beamAzimuthDeg, 2) };
  const ship = { name: `ship ${number}`, type: 'offshore', ...position, radialSpeedKmh: 30 };
  return [[['ships', entryCount(scene)], ship]];
}

/** A beam that had its direction from the ship keeps it. */
export function removeShip({ fields, beamAzimuthDeg }: Scene, { entry }: SceneShip): Change[] {
  const losesAim = entry === 0 && valueAt(fields, BEAM) === undefined && beamAzimuthDeg !== undefined;
  const aim: Change[] = losesAim ? [[BEAM, rounded(beamAzimuthDeg, 2)]] : [];
  return [[['ships', entry], undefined], ...aim];
}

/** As people write scenarios: an object on one line, and megahertz as 14e6. */
function sourceOf(value: unknown): string {
  if (typeof value === 'number' && value >= 1e6) return `${rounded(value / 1e6, 9)}e6`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const members = Object.entries(value).map(([name, member]) => `"${name}": ${sourceOf(member)}`);
  return `{ ${members.join(', ')} }`;
}

/** A value that stays the same keeps its spelling. */
export function applyChanges(original: string, changes: readonly Change[]): string {
  return changes.reduce((text, [path, value]) => {
    if (value === undefined) return removeAt(text, path);
    return nodeAt(parse(text), path)?.value === value ? text : setAt(text, path, sourceOf(value));
  }, original);
}
