import type { ReactNode } from 'react';
import { parseLatitudeDeg, parseLongitudeDeg } from '../../../../formats/coordinates.ts';
import type { GeoPoint } from '../../../../physics/geometry.ts';
import type { Change } from '../changes.ts';
import type { EditContext } from '../scenario-store.ts';
import { Entry } from './entry.tsx';

const COORDINATES = [
  {
    name: 'latDeg',
    label: 'Latitude',
    unit: '°N',
    read: parseLatitudeDeg,
    example: '-42.28, 42.28 S or 42°16′48″S',
  },
  {
    name: 'lonDeg',
    label: 'Longitude',
    unit: '°E',
    read: parseLongitudeDeg,
    example: '-63.4, 63.4 W or 296.6',
  },
] as const;

interface Props {
  /** What the file has, or else what follows from it. */
  readonly place: Partial<Record<keyof GeoPoint, unknown>>;
  readonly isDisabled?: boolean;
  changesFor(coordinate: Partial<GeoPoint>, now: EditContext): Change[];
}

export function PlaceEntries({ place, isDisabled, changesFor }: Props): ReactNode {
  return COORDINATES.map(({ name, label, unit, read, example }) => (
    <Entry
      key={name}
      label={label}
      help={`Such as ${example}`}
      unit={typeof place[name] === 'string' ? undefined : unit}
      value={String(place[name] ?? '')}
      isDisabled={isDisabled}
      changesFor={(typed, now) => changesFor({ [name]: Number(read(typed).toFixed(7)) }, now)}
    />
  ));
}
