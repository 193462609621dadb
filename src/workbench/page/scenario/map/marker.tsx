/** A thing on the map that the pointer drags and the arrow keys move. */
import type { GeoProjection } from 'd3-geo';
import { type KeyboardEvent, type PointerEvent, type ReactNode, useRef } from 'react';
import { destinationPoint, type GeoPoint } from '../../../../physics/geometry.ts';
import { newGesture } from '../scenario-store.ts';
import { type Pixel, pixelOf, placeAt } from './camera.ts';
import type { Label } from './labels.ts';
import { HALO } from './layers.tsx';

/** A click that slips by less moves nothing. */
const SLIP_PX = 3;
const STEP_KM = { plain: 10, shifted: 100 };

export const ARROW_BEARINGS_DEG: Readonly<Record<string, number>> = {
  ArrowUp: 0,
  ArrowRight: 90,
  ArrowDown: 180,
  ArrowLeft: 270,
};

interface MarkerProps {
  readonly projection: GeoProjection;
  readonly place: GeoPoint;
  readonly name: string;
  readonly label?: Label;
  readonly isSelected?: boolean;
  readonly children: ReactNode;
  /** All the moves of one drag, or of one held key, have the same `gesture`. */
  onMove?(to: GeoPoint, gesture: string): void;
  onSelect?(): void;
  onRemove?(): void;
}

export function Marker(props: MarkerProps): ReactNode {
  const { projection, place, name, label, isSelected, children, onMove, onSelect, onRemove } = props;
  const [x, y] = pixelOf(projection, place);
  const drag = useRef<{ pointer: Pixel; marker: Pixel; hasMoved: boolean }>(undefined);
  const gesture = useRef('');

  function press(event: PointerEvent): void {
    if (event.button !== 0) return;
    event.stopPropagation();
    event.currentTarget.setPointerCapture(event.pointerId);
    drag.current = { pointer: [event.clientX, event.clientY], marker: [x, y], hasMoved: false };
    gesture.current = newGesture();
    onSelect?.();
  }

  function move({ clientX, clientY }: PointerEvent): void {
    if (!drag.current) return;
    const { pointer, marker } = drag.current;
    const [right, down] = [clientX - pointer[0], clientY - pointer[1]];
    drag.current.hasMoved ||= Math.hypot(right, down) > SLIP_PX;
    if (drag.current.hasMoved)
      onMove?.(placeAt(projection, [marker[0] + right, marker[1] + down]), gesture.current);
  }

  function takeKey(event: KeyboardEvent): void {
    const { key, shiftKey, repeat, ctrlKey, metaKey, altKey } = event;
    if (ctrlKey || metaKey || altKey) return;
    if (!repeat) gesture.current = newGesture();
    if (key in ARROW_BEARINGS_DEG) {
      onSelect?.();
      const stepKm = shiftKey ? STEP_KM.shifted : STEP_KM.plain;
      onMove?.(destinationPoint(place, ARROW_BEARINGS_DEG[key], stepKm), gesture.current);
    } else if (key === 'Delete' || key === 'Backspace') onRemove?.();
    else if (key === 'Enter' || key === ' ') onSelect?.();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    // biome-ignore lint/a11y/useSemanticElements: SVG has no button
    <g
      className={onMove ? 'map-marker movable' : 'map-marker'}
      transform={`translate(${x.toFixed(1)} ${y.toFixed(1)})`}
      role="button"
      tabIndex={0}
      aria-label={name}
      aria-pressed={isSelected}
      onPointerDown={press}
      onPointerMove={move}
      onLostPointerCapture={() => {
        drag.current = undefined;
      }}
      onDoubleClick={(event) => event.stopPropagation()}
      onKeyDown={takeKey}
    >
      <title>
        {onMove ? `${name}: drag it, or use the arrow keys` : `${name}: its track file places it`}
      </title>
      <circle className="map-grip" r={14} fill="none" pointerEvents="all" />
      {children}
      {label && (
        <text
          y={label.offsetPx}
          textAnchor="middle"
          fontWeight={isSelected ? 600 : 400}
          pointerEvents="none"
          {...HALO}
        >
          {label.text}
        </text>
      )}
    </g>
  );
}
