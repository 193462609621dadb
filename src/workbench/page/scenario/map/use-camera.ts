/** Panning and zooming, by pointer, wheel and keyboard. */
import { type DOMAttributes, type MouseEvent, type RefObject, useEffect, useRef, useState } from 'react';
import { create } from 'zustand';
import { cosDeg, type GeoPoint, sinDeg } from '../../../../physics/geometry.ts';
import type { Scene } from '../scene.ts';
import { type Camera, fitted, type Pixel, panned, type Size, zoomed } from './camera.ts';
import { ARROW_BEARINGS_DEG } from './marker.tsx';

export const ZOOM_STEP = 1.5;
const PAN_STEP_PX = 60;
const WHEEL_PX_PER_DOUBLING = 300;
const WHEEL_PX_PER_LINE = 33;
const SETTLE_MS = 200;

export const useCamera = create<Camera>(() => fitted([]));

export function fitCamera({ site, ships }: Scene): void {
  useCamera.setState(
    fitted([site, ...ships.map(({ state }) => state)].filter((place): place is GeoPoint => !!place)),
  );
}

export function pixelUnder({ clientX, clientY, currentTarget }: MouseEvent | WheelEvent): Pixel {
  const { left, top } = (currentTarget as Element).getBoundingClientRect();
  return [clientX - left, clientY - top];
}

interface Controls {
  readonly handlers: DOMAttributes<SVGSVGElement>;
  readonly isMoving: boolean;
}

export function useCameraControls(map: RefObject<SVGSVGElement | null>, size: Size): Controls {
  const grip = useRef<Pixel>(undefined);
  const [isMoving, setMoving] = useState(false);

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout>;
    const unsubscribe = useCamera.subscribe(() => {
      setMoving(true);
      clearTimeout(timer);
      timer = setTimeout(setMoving, SETTLE_MS, false);
    });
    return () => {
      unsubscribe();
      clearTimeout(timer);
    };
  }, []);

  // React's own wheel listener is passive, and could not keep a pinch from zooming the whole page.
  useEffect(() => {
    const element = map.current;
    const zoom = (event: WheelEvent): void => {
      event.preventDefault();
      const px = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_PX_PER_LINE);
      useCamera.setState((camera) =>
        zoomed(camera, size, 2 ** (-px / WHEEL_PX_PER_DOUBLING), pixelUnder(event)),
      );
    };
    element?.addEventListener('wheel', zoom, { passive: false });
    return () => element?.removeEventListener('wheel', zoom);
  }, [map, size]);

  const pan = (by: Pixel): void => useCamera.setState((camera) => panned(camera, size, by));
  const handlers: Controls['handlers'] = {
    onPointerDown({ button, clientX, clientY, currentTarget, pointerId }) {
      if (button !== 0) return;
      currentTarget.setPointerCapture(pointerId);
      grip.current = [clientX, clientY];
    },
    onPointerMove({ clientX, clientY }) {
      if (!grip.current) return;
      pan([clientX - grip.current[0], clientY - grip.current[1]]);
      grip.current = [clientX, clientY];
    },
    onLostPointerCapture() {
      grip.current = undefined;
    },
    onKeyDown(event) {
      const { key, ctrlKey, metaKey, altKey } = event;
      if (ctrlKey || metaKey || altKey) return;
      if (key in ARROW_BEARINGS_DEG) {
        pan([-PAN_STEP_PX * sinDeg(ARROW_BEARINGS_DEG[key]), PAN_STEP_PX * cosDeg(ARROW_BEARINGS_DEG[key])]);
      } else if (['+', '=', '-'].includes(key)) {
        useCamera.setState((camera) => zoomed(camera, size, key === '-' ? 1 / ZOOM_STEP : ZOOM_STEP));
      } else return;
      event.preventDefault();
    },
  };
  return { handlers, isMoving };
}
