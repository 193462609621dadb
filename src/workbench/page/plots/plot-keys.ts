import type { KeyboardEvent } from 'react';
import { type Navigator, ZOOM_STEP } from './navigator.ts';
import type { Plot } from './use-plot.ts';
import { type AxisName, middleOf, type Point } from './view.ts';

const PAN_STEP = 0.2;

const ARROWS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowDown: { x: 0, y: -1 },
  ArrowUp: { x: 0, y: 1 },
};

const ZOOMS: Readonly<Record<string, readonly [factor: number, axes?: AxisName[]]>> = {
  '+': [1 / ZOOM_STEP],
  '=': [1 / ZOOM_STEP],
  '-': [ZOOM_STEP],
  x: [1 / ZOOM_STEP, ['x']],
  X: [ZOOM_STEP, ['x']],
  y: [1 / ZOOM_STEP, ['y']],
  Y: [ZOOM_STEP, ['y']],
};

export const PLOT_HELP: readonly (readonly [action: string, pointer: string, keys: string])[] = [
  ['Read a value', 'Point', 'Arrows; further with Shift'],
  ['Go to the peak', '', 'P'],
  ['Zoom', 'Wheel, or Shift and drag', '+ and −'],
  ['Zoom one axis', 'Wheel on that axis', 'X or Y; out with Shift'],
  ['Pan', 'Drag', 'Ctrl and arrows'],
  ['Show all', '', 'A'],
  ['First view', 'Double-click', '0'],
  ['Select a detection', 'Click', 'Enter'],
];

/** Says whether the key was the plot's. */
export function pressKey(event: KeyboardEvent, plot: Plot, navigator: Navigator): boolean {
  const { key, shiftKey } = event;
  const { drawing } = navigator;
  const cursor = plot.reading?.point;
  const moveTo = (point?: Point): void => {
    const moved = point && navigator.showing(point);
    if (moved) plot.setView(moved);
    plot.setCursor(point);
  };
  const [arrow, zoom] = [ARROWS[key], ZOOMS[key]];
  const hasControl = event.ctrlKey || event.metaKey;
  if (event.altKey || (hasControl && !arrow)) return false;
  if (arrow && hasControl) plot.setView(navigator.panned({ x: PAN_STEP * arrow.x, y: PAN_STEP * arrow.y }));
  else if (arrow && cursor) moveTo(drawing.step(cursor, arrow, shiftKey));
  else if (arrow) moveTo({ x: middleOf(drawing.view.x), y: middleOf(drawing.view.y) });
  else if (zoom) plot.setView(navigator.zoomed(zoom[0], cursor, zoom[1]));
  else if (key.toLowerCase() === 'p') moveTo(drawing.peak());
  else if (key.toLowerCase() === 'a') plot.setView({});
  else if (key === '0' || key === 'Home') plot.setView(undefined);
  else if (key === 'Escape' && cursor) plot.setCursor(undefined);
  else return false;
  return true;
}
