/** The state of an interactive plot, which outlasts the frames of a live one. */
import { type RefObject, useEffect, useEffectEvent, useMemo, useRef, useState } from 'react';
import type { HeatmapFigure, LinesFigure } from '../../../runtime/figures.ts';
import { heatmapModel } from './heatmap-model.ts';
import { linesModel } from './lines-model.ts';
import { Navigator } from './navigator.ts';
import type { Reading } from './plot-model.ts';
import { useSize } from './use-size.ts';
import { isInView, type Point, type View, within } from './view.ts';

export interface PlotOptions {
  /** What is in view at first. */
  readonly home?: Partial<View>;
  /** A place to single out. The view moves to it. */
  readonly mark?: Point;
}

export interface Plot {
  readonly element: RefObject<HTMLDivElement | null>;
  /** Undefined until the plot has a size. */
  readonly navigator?: Navigator;
  readonly reading?: Reading;
  /** Undefined goes home, and {} shows everything. */
  setView(view: Partial<View> | undefined): void;
  setCursor(point: Point | undefined): void;
}

const EVERYTHING = {};

export function usePlot(figure: LinesFigure | HeatmapFigure, { home = EVERYTHING, mark }: PlotOptions): Plot {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  const model = useMemo(
    () => (figure.kind === 'lines' ? linesModel(figure) : heatmapModel(figure)),
    [figure],
  );
  // A view means nothing on other axes.
  const axes = `${figure.kind} ${figure.x.label} ${figure.y.label}`;
  const [kept, keep] = useState<{ axes: string; view?: Partial<View> }>({ axes });
  const [cursor, setCursor] = useState<Point>();
  const view = kept.axes === axes ? kept.view : undefined;
  const setView = (next: Partial<View> | undefined): void => keep({ axes, view: next });

  const navigator = useMemo(() => {
    const { x, y } = view ?? home;
    const chosen = { ...(x && { x: within(x, model.extent.x) }), ...(y && { y: within(y, model.extent.y) }) };
    return size && new Navigator(model, model.draw(chosen, size), chosen);
  }, [model, view, home, size]);
  const reading = useMemo(() => {
    const drawing = navigator?.drawing;
    return cursor && drawing && isInView(drawing.view, cursor) ? drawing.read(cursor) : undefined;
  }, [navigator, cursor]);

  const reveal = useEffectEvent((point: Point) => {
    const moved = navigator?.showing(point);
    if (moved) setView(moved);
    setCursor(point);
  });
  const { x, y } = mark ?? {};
  useEffect(() => {
    if (x !== undefined && y !== undefined) reveal({ x, y });
  }, [x, y]);
  return { element, navigator, reading, setView, setCursor };
}
