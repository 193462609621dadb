import { InputError } from '../errors.ts';
import { formatUtc } from '../formats/dates.ts';
import type { Sighting } from '../physics/link/ship-echo.ts';
import { suggestName } from '../suggest.ts';
import type { LoadedScenario } from './load.ts';

/** Nearer than this a ship has no bearing to speak of. */
export const LEAST_RANGE_KM = 1;

/** The ship that a link budget is for: by its name or number, or else the first that is present. */
export function chooseShip(
  { name, ships, time }: LoadedScenario,
  present: readonly Sighting[],
  wanted?: string,
): Sighting {
  if (ships.length === 0) throw new InputError(`${name}: it has no ships, and a link budget needs one.`);
  const ship =
    wanted === undefined
      ? (present[0]?.ship ?? ships[0])
      : (ships.find((any) => any.name === wanted) ?? ships[Number(wanted)]);
  if (!ship) {
    const advice = suggestName(
      String(wanted),
      ships.map((any) => any.name),
      `Give a name, or a number from 0 to ${ships.length - 1}.`,
    );
    throw new InputError(`--ship ${wanted}: there is no such ship. ${advice}`);
  }
  const sighting = present.find((any) => any.ship === ship);
  if (!sighting) {
    throw new InputError(
      `${name}: the track of ${ship.name} does not cover ${formatUtc(time)}. Set another time.`,
    );
  }
  if (sighting.groundRangeKm < LEAST_RANGE_KM) {
    throw new InputError(`${name}: ${ship.name} is at the radar itself.`);
  }
  return sighting;
}
