/** The radar with its beams, the ships, and the detections of a run. */
import { max } from 'd3-array';
import type { GeoProjection } from 'd3-geo';
import type { ReactNode } from 'react';
import { destinationPoint, toDegrees } from '../../../../physics/geometry.ts';
import { INK } from '../../../../report/theme.ts';
import { moveShip, moveSite, pointBeam, polarOf, roundedPlace } from '../changes.ts';
import type { RunResults } from '../run-results.ts';
import { deleteShip, edit, selectShip } from '../scenario-store.ts';
import { isSameShip, isTracked, numberAt, type Scene, type SceneShip } from '../scene.ts';
import { pixelOf } from './camera.ts';
import { type Label, placeLabels } from './labels.ts';
import { Beam, RangeRings } from './layers.tsx';
import { Marker } from './marker.tsx';

const SHIP_COLOR = '#d55e00';
const HULL = 'M0-10C4-6 4.5-2 4.5 8H-4.5C-4.5-2-4-6 0-10Z';
/** Of more ships, the rest show their names when they are selected. */
const MOST_LABELS = 20;

interface Props {
  readonly projection: GeoProjection;
  readonly scene: Scene;
  readonly selected?: SceneShip;
  readonly label?: Label;
}

function Radar({ projection, scene, label }: Props): ReactNode {
  const { site, beamAzimuthDeg: azimuthDeg, ships, fields } = scene;
  if (!site) return null;
  const farKm = Math.min(6000, Math.max(2500, 1.2 * (max(ships, ({ state }) => state?.groundRangeKm) ?? 0)));
  return (
    <>
      <g pointerEvents="none">
        <RangeRings projection={projection} site={site} />
        {['transmit', 'receive'].map((antenna) => {
          const widthDeg = numberAt(fields, ['antennas', antenna, 'azimuthBeamwidthDeg']) ?? 0;
          if (azimuthDeg === undefined || widthDeg <= 0) return null;
          return <Beam key={antenna} {...{ projection, site, azimuthDeg, widthDeg, farKm }} />;
        })}
      </g>
      <Marker
        projection={projection}
        place={site}
        name="Radar"
        label={label}
        onMove={(to, gesture) => edit((now) => moveSite(now.scene, roundedPlace(to), now.followed), gesture)}
      >
        <circle r={9} fill={INK} stroke="#fff" strokeWidth={1.5} />
        <path
          d="M0 5V-1M-4.5-4Q0 3 4.5-4"
          fill="none"
          stroke="#fff"
          strokeWidth={1.5}
          strokeLinecap="round"
        />
      </Marker>
      {azimuthDeg !== undefined && (
        <Marker
          projection={projection}
          place={destinationPoint(site, azimuthDeg, farKm)}
          name="Beam"
          onMove={(to, gesture) => edit((now) => pointBeam(now.scene, polarOf(site, to).bearingDeg), gesture)}
        >
          <circle r={5} fill="#fff" stroke={INK} strokeWidth={1.5} />
        </Marker>
      )}
    </>
  );
}

function Ship({ projection, selected, ship, label }: Props & { ship: SceneShip }): ReactNode {
  const { state, name } = ship;
  if (!state) return null;
  const isSelected = isSameShip(ship, selected);
  // Away from the centre of the map, north is not up.
  const [[x, y], [aheadX, aheadY]] = [0, 1].map((km) =>
    pixelOf(projection, destinationPoint(state, state.headingDeg, km)),
  );
  const turnDeg = toDegrees(Math.atan2(aheadX - x, y - aheadY));
  return (
    <Marker
      projection={projection}
      place={state}
      name={`Ship ${name}`}
      label={label}
      isSelected={isSelected}
      onSelect={() => selectShip(ship)}
      onMove={
        isTracked(ship)
          ? undefined
          : (to, gesture) =>
              edit((now) => (now.ship ? moveShip(now.scene, now.ship, to, !!now.followed) : []), gesture)
      }
      onRemove={() => deleteShip(ship)}
    >
      <path
        d={HULL}
        transform={`rotate(${turnDeg.toFixed(1)})`}
        fill={isSelected ? SHIP_COLOR : '#fff'}
        stroke={isSelected ? '#fff' : SHIP_COLOR}
        strokeWidth={1.5}
      />
    </Marker>
  );
}

export function Actors(props: Props): ReactNode {
  const { projection, scene, selected } = props;
  const named = [...new Set([...(selected ? [selected] : []), ...scene.ships.slice(0, MOST_LABELS)])];
  const [radarLabel, ...labels] = placeLabels(
    [{ name: 'Radar', state: scene.site }, ...named].map(({ name, state }) => ({
      name,
      at: state ? pixelOf(projection, state) : [-Infinity, 0],
    })),
  );
  return (
    <>
      <Radar {...props} label={radarLabel} />
      {scene.ships.map((ship) => (
        <Ship
          key={`${ship.entry}.${ship.member}`}
          {...props}
          ship={ship}
          label={labels[named.indexOf(ship)]}
        />
      ))}
    </>
  );
}

/** A ring leaves the ship in it visible. That of a false alarm is small, and has no number. */
export function Detections({
  projection,
  results,
}: {
  projection: GeoProjection;
  results: RunResults;
}): ReactNode {
  return results.findings.toReversed().map(({ number, place, truth }) => {
    const [x, y] = pixelOf(projection, place);
    const radius = truth ? 14 : 4;
    return (
      <g
        key={number}
        className={truth ? 'map-hit' : undefined}
        transform={`translate(${x.toFixed(1)} ${y.toFixed(1)})`}
        pointerEvents="none"
      >
        <circle r={radius} fill="none" stroke="#fff" strokeWidth={4} />
        <circle r={radius} fill="none" stroke={INK} strokeWidth={1.8} />
        {truth && (
          <>
            <circle cx={13} cy={-13} r={7.5} fill={INK} stroke="#fff" />
            <text x={13} y={-9.5} textAnchor="middle" fontSize={10} fontWeight={600} fill="#fff">
              {number}
            </text>
          </>
        )}
      </g>
    );
  });
}

/** Where the ships were during a run, for when they have been moved since. */
export function Truths({
  projection,
  results,
}: {
  projection: GeoProjection;
  results: RunResults;
}): ReactNode {
  const crosses = results.truths.map(
    (truth) => `M${pixelOf(projection, truth).map((at) => at - 4)}l8 8m0-8l-8 8`,
  );
  return <path d={crosses.join('')} stroke={INK} strokeWidth={1.5} pointerEvents="none" />;
}
