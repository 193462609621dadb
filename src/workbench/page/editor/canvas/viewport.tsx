/** Which part of the diagram is in view. */
import { useReactFlow } from '@xyflow/react';
import { extent } from 'd3-array';
import { Scan, WandSparkles, ZoomIn, ZoomOut } from 'lucide-react';
import { type ReactNode, type RefCallback, useCallback, useLayoutEffect, useRef, useState } from 'react';
import { createPortal } from 'react-dom';
import { IconButton } from '../../shell/icon-button.tsx';
import { shownPath, useEditor } from '../editor-store.ts';
import { cornersOf, type Drawing } from './diagram.ts';
import { type Size, zoomToFit } from './layout.ts';
import { arrangeAutomatically, usePlacement } from './placement.ts';

const MARGIN = 22;
const MOST_ZOOM = 1.15;

/** The size that a diagram may take in an element. */
export function useRoom(): [RefCallback<HTMLElement>, Size | undefined] {
  const [room, setRoom] = useState<Size>();
  const ref = useCallback((element: HTMLElement) => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setRoom({
        width: Math.max(100, contentRect.width - 2 * MARGIN),
        height: Math.max(60, contentRect.height - 2 * MARGIN),
      }),
    );
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [ref, room];
}

function framingOf(drawing: Drawing, room: Size): { x: number; y: number; zoom: number } {
  const corners = drawing.cards.flatMap(({ id, width, height }) => {
    const { x = 0, y = 0 } = drawing.positions.get(id) ?? {};
    return [
      { x, y },
      { x: x + width, y: y + height },
    ];
  });
  const points = [...corners, ...drawing.links.flatMap((link) => cornersOf(link, drawing))];
  const [left = 0, right = 1] = extent(points, ({ x }) => x);
  const [top = 0, bottom = 1] = extent(points, ({ y }) => y);
  const zoom = Math.max(
    0.15,
    Math.min(MOST_ZOOM, zoomToFit({ width: right - left, height: bottom - top }, room)),
  );
  const centred = (length: number, from: number, to: number): number =>
    Math.round(MARGIN + (length - (from + to) * zoom) / 2);
  return { x: centred(room.width, left, right), y: centred(room.height, top, bottom), zoom };
}

interface Framing {
  fit(): void;
  /** Leaves the view to the user. */
  hold(): void;
}

/** Keeps the whole diagram in view, until the user moves the view or a block. */
export function useFraming(drawing: Drawing, room: Size): Framing {
  const { setViewport, viewportInitialized } = useReactFlow();
  const path = useEditor(shownPath);
  const isPlaced = usePlacement(
    ({ isByHand, positions }) =>
      isByHand ||
      positions.some(
        ([id, point]) => drawing.positions.get(id) === point && drawing.cards.some((card) => card.id === id),
      ),
  );
  const isHeld = useRef(false);
  const occasion = JSON.stringify([path, room, viewportInitialized]);
  const last = useRef({ path, occasion: '' });
  const { x, y, zoom } = framingOf(drawing, room);
  useLayoutEffect(() => {
    if (last.current.path !== path) isHeld.current = false;
    const isWanted = !isHeld.current && (!isPlaced || last.current.occasion !== occasion);
    last.current = { path, occasion };
    if (isWanted) void setViewport({ x, y, zoom });
  }, [x, y, zoom, path, occasion, isPlaced, setViewport]);
  return {
    fit() {
      isHeld.current = false;
      void setViewport({ x, y, zoom });
    },
    hold() {
      isHeld.current = true;
    },
  };
}

export function ViewButtons({ fit, hold, bar }: Framing & { bar: HTMLElement | null }): ReactNode {
  const { zoomIn, zoomOut } = useReactFlow();
  const isByHand = usePlacement((placement) => placement.isByHand);
  const zoom = (step: () => unknown) => (): void => {
    hold();
    step();
  };
  const arrange = (): void => {
    fit();
    arrangeAutomatically();
  };
  return (
    bar &&
    createPortal(
      <>
        {isByHand && (
          <button
            type="button"
            className="quiet"
            title="Lay the blocks out automatically again"
            onClick={arrange}
          >
            <WandSparkles /> Arrange
          </button>
        )}
        <IconButton label="Zoom in" icon={ZoomIn} onClick={zoom(zoomIn)} />
        <IconButton label="Zoom out" icon={ZoomOut} onClick={zoom(zoomOut)} />
        <IconButton label="Show all" icon={Scan} onClick={fit} />
      </>,
      bar,
    )
  );
}
