/** The drawing of a plot, which takes the pointer and the keys. */
import {
  type MouseEvent,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import { PALETTE } from '../../../report/colors.ts';
import type { Navigator } from './navigator.ts';
import { pressKey } from './plot-keys.ts';
import type { Drawing } from './plot-model.ts';
import type { Plot } from './use-plot.ts';
import { type AxisName, isInView, type Point } from './view.ts';

const CLICK_PIXELS = 4;
const ZOOM_PER_WHEEL_PIXEL = 0.003;
const WHEEL_LINE_PIXELS = 32;
const PIXEL_COLORS = new Uint32Array(Uint8Array.from(PALETTE.flat()).buffer);

/** Told how many pixels from a click, or from the cursor, any place lies. */
export type OnPick = (distanceTo: (place: Point) => number) => void;

/** A canvas, since an image in the SVG would flicker while it is decoded. */
function Cells({ cells: { levels, columns, box } }: { cells: NonNullable<Drawing['cells']> }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const rows = levels.length / columns;
  useLayoutEffect(() => {
    const image = new ImageData(columns, rows);
    const pixels = new Uint32Array(image.data.buffer);
    for (let at = 0; at < levels.length; at++) pixels[at] = PIXEL_COLORS[levels[at]];
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [levels, columns, rows]);
  return <canvas ref={canvas} width={columns} height={rows} style={box} />;
}

function isInScroller(element: HTMLElement): boolean {
  const parent = element.parentElement;
  if (!parent) return false;
  const scrolls =
    parent.scrollHeight > parent.clientHeight && /auto|scroll/.test(getComputedStyle(parent).overflowY);
  return scrolls || isInScroller(parent);
}

interface Drag {
  readonly from: Point;
  readonly to: Point;
  /** As the plot was when the drag began. */
  readonly start: Navigator;
  readonly isBox: boolean;
  readonly hasMoved: boolean;
}

interface Props {
  readonly plot: Plot;
  readonly label: string;
  readonly mark?: Point;
  readonly onPick?: OnPick;
}

export function PlotSurface({ plot, label, mark, onPick }: Props): ReactNode {
  const { element, navigator, reading } = plot;
  const [drag, setDrag] = useState<Drag>();
  const pixelOf = ({ clientX, clientY }: MouseEvent | WheelEvent): Point => {
    const { left = 0, top = 0 } = element.current?.getBoundingClientRect() ?? {};
    return { x: clientX - left, y: clientY - top };
  };
  const pick = (at: Point): void => {
    if (!navigator) return;
    const here = navigator.toPixel(at);
    onPick?.((place) => Math.hypot(navigator.toPixel(place).x - here.x, navigator.toPixel(place).y - here.y));
  };

  const turnWheel = useEffectEvent((event: WheelEvent, surface: HTMLElement) => {
    // In a list of plots the wheel scrolls, until one of them is clicked.
    if (!navigator || (!event.ctrlKey && document.activeElement !== surface && isInScroller(surface))) return;
    event.preventDefault();
    const [pixel, { box }] = [pixelOf(event), navigator.drawing];
    let axes: AxisName[] | undefined;
    if (pixel.x < box.left) axes = ['y'];
    else if (pixel.y > box.top + box.height) axes = ['x'];
    const turn = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PIXELS);
    plot.setView(navigator.zoomed(Math.exp(ZOOM_PER_WHEEL_PIXEL * turn), navigator.toPlane(pixel), axes));
  });
  useEffect(() => {
    const surface = element.current;
    const listening = new AbortController();
    // React's own listener is passive, and could not keep the page from scrolling.
    surface?.addEventListener('wheel', (event) => turnWheel(event, surface), {
      passive: false,
      signal: listening.signal,
    });
    return () => listening.abort();
  }, [element]);

  function move(to: Point): void {
    if (!drag) {
      plot.setCursor(navigator?.toPlane(to));
      return;
    }
    const { from, start } = drag;
    const hasMoved = drag.hasMoved || Math.hypot(to.x - from.x, to.y - from.y) > CLICK_PIXELS;
    setDrag({ ...drag, to, hasMoved });
    if (!hasMoved || drag.isBox) return;
    const { width, height } = start.drawing.box;
    plot.setView(start.panned({ x: (from.x - to.x) / width, y: (to.y - from.y) / height }));
  }

  function release(): void {
    setDrag(undefined);
    if (!drag) return;
    const { from, to, start } = drag;
    if (!drag.hasMoved) pick(start.toPlane(from));
    else if (drag.isBox) plot.setView(start.boxed(start.toPlane(from), start.toPlane(to)));
  }

  const { box, cells, svg = '', view } = navigator?.drawing ?? {};
  const placeOf = (point?: Point): Point | undefined =>
    point && view && isInView(view, point) ? navigator?.toPixel(point) : undefined;
  const [cursorAt, markAt] = [placeOf(reading?.point), placeOf(mark)];
  const isOnMark =
    cursorAt && markAt && Math.hypot(cursorAt.x - markAt.x, cursorAt.y - markAt.y) < CLICK_PIXELS;
  return (
    <div
      ref={element}
      className="plot-surface"
      role="application"
      aria-roledescription="plot"
      aria-label={label}
      aria-description="Arrows move the cursor, P finds the peak, plus and minus zoom, and 0 goes back."
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the keys that zoom and move the cursor
      tabIndex={0}
      data-dragging={drag?.hasMoved && !drag.isBox ? '' : undefined}
      onPointerDown={(event) => {
        if (event.button !== 0 || !navigator) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        const from = pixelOf(event);
        setDrag({ from, to: from, start: navigator, isBox: event.shiftKey, hasMoved: false });
      }}
      onPointerMove={(event) => move(pixelOf(event))}
      onPointerUp={release}
      onPointerCancel={() => setDrag(undefined)}
      onPointerLeave={() => plot.setCursor(mark)}
      onDoubleClick={() => plot.setView(undefined)}
      onKeyDown={(event) => {
        if (event.key === 'Enter' && !event.ctrlKey && !event.metaKey && reading) pick(reading.point);
        else if (!navigator || !pressKey(event, plot, navigator)) return;
        event.preventDefault();
        event.stopPropagation();
      }}
    >
      <div className="plot-area" style={box}>
        {cells && <Cells cells={cells} />}
      </div>
      <div className="plot-drawing" dangerouslySetInnerHTML={{ __html: svg }} />
      <div className="plot-area" style={box}>
        {cursorAt && !isOnMark && (
          <div className="plot-cursor" style={{ left: cursorAt.x, top: cursorAt.y }} />
        )}
        {markAt && <div className="plot-mark" style={{ left: markAt.x, top: markAt.y }} />}
      </div>
      {drag?.isBox && (
        <div
          className="plot-rubber"
          style={{
            left: Math.min(drag.from.x, drag.to.x),
            top: Math.min(drag.from.y, drag.to.y),
            width: Math.abs(drag.to.x - drag.from.x),
            height: Math.abs(drag.to.y - drag.from.y),
          }}
        />
      )}
    </div>
  );
}
