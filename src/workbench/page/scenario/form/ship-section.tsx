import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { GeoPoint } from '../../../../physics/geometry.ts';
import { rounded } from '../../../../quantities.ts';
import { IconButton } from '../../shell/icon-button.tsx';
import {
  type Change,
  type Polar,
  placeByCoordinates,
  placeByRange,
  roundedPlace,
  setFields,
} from '../changes.ts';
import { createShip, deleteShip, type EditContext, selectShip } from '../scenario-store.ts';
import { isTracked, type Scene, type SceneShip } from '../scene.ts';
import { Choice } from './entry.tsx';
import { Field, Section } from './field.tsx';
import { PlaceEntries } from './place-entries.tsx';

const TYPES = [
  ['fishing', 'Trawler, 30 m'],
  ['offshore', 'Supply, 64 m'],
  ['rcsDbsm', 'Given size'],
] as const;
const FIRST_RCS_DBSM = 30;
const FIRST_PLACE = { groundRangeKm: 1000, bearingDeg: 90 };

function atRange(typed: Partial<Polar>, { scene, ship, followed }: EditContext): Change[] {
  if (!ship) return [];
  const { fields, state = FIRST_PLACE } = ship;
  const polar = {
    groundRangeKm: fields.groundRangeKm ?? rounded(state.groundRangeKm, 1),
    bearingDeg: fields.bearingDeg ?? rounded(state.bearingDeg, 2),
  };
  return placeByRange(scene, ship, { ...polar, ...typed }, !!followed && typed.bearingDeg !== undefined);
}

function atCoordinate(typed: Partial<GeoPoint>, { scene, ship, followed }: EditContext): Change[] {
  if (!ship) return [];
  if (!ship.state) return setFields(['ships', ship.entry], typed);
  const { latDeg, lonDeg } = ship.fields.latDeg === undefined ? roundedPlace(ship.state) : ship.state;
  return placeByCoordinates(scene, ship, { latDeg, lonDeg, ...typed }, !!followed);
}

/** A file gives either speed and course, or a radial speed. Typing one takes the place of the other. */
function Motion({ ship }: { ship: SceneShip }): ReactNode {
  const { entry, fields, state } = ship;
  const at = ['ships', entry];
  const isRadial = fields.speedKmh === undefined;
  const sailing = {
    headingDeg: isRadial ? rounded(state?.courseDeg ?? 0, 1) : (fields.headingDeg ?? 0),
    speedKmh: fields.speedKmh ?? rounded(state?.speedKmh ?? 0, 1),
  };
  // A heading that was the course would otherwise stay behind, and turn the hull.
  const straight = isRadial ? {} : { headingDeg: undefined };
  const isDisabled = isTracked(ship);
  return (
    <>
      <Field
        label="Speed"
        path={[...at, 'speedKmh']}
        shown={sailing.speedKmh}
        isDisabled={isDisabled}
        changesFor={(speedKmh) => setFields(at, { ...sailing, speedKmh })}
      />
      <Field
        label="Course"
        path={[...at, 'headingDeg']}
        shown={sailing.headingDeg}
        isDisabled={isDisabled}
        changesFor={(headingDeg) => setFields(at, { ...sailing, headingDeg })}
      />
      <Field
        label="Radial speed"
        path={[...at, 'radialSpeedKmh']}
        implied={state && rounded(state.radialSpeedKmh, 1)}
        isDisabled={isDisabled}
        changesFor={(radialSpeedKmh) => setFields(at, { radialSpeedKmh, ...straight })}
      />
    </>
  );
}

function ShipFields({ ship }: { ship: SceneShip }): ReactNode {
  const { entry, fields, state } = ship;
  const at = ['ships', entry];
  const isDisabled = isTracked(ship);
  return (
    <>
      <PlaceEntries
        place={{ ...(state && roundedPlace(state)), ...fields }}
        isDisabled={isDisabled}
        changesFor={atCoordinate}
      />
      <Field
        label="Range"
        path={[...at, 'groundRangeKm']}
        implied={state && rounded(state.groundRangeKm, 1)}
        isDisabled={isDisabled}
        changesFor={(groundRangeKm, now) => atRange({ groundRangeKm }, now)}
      />
      <Field
        label="Bearing"
        path={[...at, 'bearingDeg']}
        implied={state && rounded(state.bearingDeg, 2)}
        isDisabled={isDisabled}
        changesFor={(bearingDeg, now) => atRange({ bearingDeg }, now)}
      />
      <Motion ship={ship} />
      <Choice
        label="Type"
        path={[...at, 'type']}
        value={String(fields.type ?? fields.rcsFile ?? (fields.rcsDbsm === undefined ? '' : 'rcsDbsm'))}
        options={TYPES}
        changesFor={(type) => setFields(at, type === 'rcsDbsm' ? { rcsDbsm: FIRST_RCS_DBSM } : { type })}
      />
      <Field
        label="Name"
        path={[...at, 'name']}
        placeholder={`ship ${entry + 1}`}
        isWide={fields.rcsDbsm === undefined}
      />
      {fields.rcsDbsm !== undefined && (
        <Field
          label="Cross-section"
          path={[...at, 'rcsDbsm']}
          changesFor={(rcsDbsm) => setFields(at, { rcsDbsm })}
        />
      )}
      {isDisabled && <p className="muted wide">Its place and motion come from {String(fields.track)}.</p>}
    </>
  );
}

export function ShipSection({
  scene: { ships },
  selected,
}: {
  scene: Scene;
  selected?: SceneShip;
}): ReactNode {
  return (
    <Section title="Ships" path={selected && ['ships', selected.entry]}>
      <div className="scenario-controls wide">
        <select
          aria-label="Selected ship"
          value={selected ? ships.indexOf(selected) : ''}
          disabled={!selected}
          onChange={({ target }) => selectShip(ships[Number(target.value)])}
        >
          {!selected && <option value="">No ships</option>}
          {ships.map(({ entry, member, name }, index) => (
            <option key={`${entry}.${member}`} value={index}>
              {name}
            </option>
          ))}
        </select>
        <IconButton
          label="Add a ship"
          title="Add a ship, or double-click the map"
          icon={Plus}
          onClick={() => createShip()}
        />
        <IconButton
          label="Remove the ship"
          title={
            selected && isTracked(selected) ? 'Remove all the ships of its track file' : 'Remove the ship'
          }
          icon={Trash2}
          disabled={!selected}
          onClick={() => selected && deleteShip(selected)}
        />
      </div>
      {selected && <ShipFields key={`${selected.entry}.${selected.member}`} ship={selected} />}
    </Section>
  );
}
