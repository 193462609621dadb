/** Zooming, panning and the cursor, as moves from one drawing of a plot. */
import type { Interval } from '../../../report/scales.ts';
import type { Drawing, PlotModel } from './plot-model.ts';
import {
  type AxisName,
  isInView,
  middleOf,
  type Point,
  reaching,
  scaled,
  shifted,
  spanOf,
  type View,
  within,
} from './view.ts';

export const ZOOM_STEP = 2;
const BOTH: readonly AxisName[] = ['x', 'y'];

export class Navigator {
  constructor(
    readonly model: PlotModel,
    readonly drawing: Drawing,
    /** The axes that are not left to the data. */
    readonly chosen: Partial<View>,
  ) {}

  /** From pixels of the whole drawing. */
  toPlane(pixel: Point): Point {
    const { view, box } = this.drawing;
    return {
      x: view.x[0] + (spanOf(view.x) * (pixel.x - box.left)) / box.width,
      y: view.y[1] - (spanOf(view.y) * (pixel.y - box.top)) / box.height,
    };
  }

  /** In pixels of the data area. */
  toPixel(point: Point): Point {
    const { view, box } = this.drawing;
    return {
      x: (box.width * (point.x - view.x[0])) / spanOf(view.x),
      y: (box.height * (view.y[1] - point.y)) / spanOf(view.y),
    };
  }

  zoomed(factor: number, about?: Point, axes = this.model.zoomed): Partial<View> {
    const { view } = this.drawing;
    const anchor = about ?? { x: middleOf(view.x), y: middleOf(view.y) };
    return this.#changed(axes, (axis) =>
      scaled(view[axis], factor, anchor[axis], this.model.leastSpan[axis]),
    );
  }

  /** By fractions of the view. */
  panned(by: Point): Partial<View> {
    const { view } = this.drawing;
    return this.#changed(this.#movable(), (axis) => shifted(view[axis], by[axis] * spanOf(view[axis])));
  }

  boxed(corner: Point, opposite: Point): Partial<View> {
    return this.#changed(BOTH, (axis) => {
      const middle = (corner[axis] + opposite[axis]) / 2;
      const half = Math.max(Math.abs(corner[axis] - opposite[axis]), this.model.leastSpan[axis]) / 2;
      return [middle - half, middle + half];
    });
  }

  /** Undefined if it is in view already. */
  showing(point: Point): Partial<View> | undefined {
    const { view } = this.drawing;
    if (isInView(view, point)) return undefined;
    return this.#changed(this.#movable(), (axis) => reaching(view[axis], point[axis]));
  }

  #movable(): AxisName[] {
    return BOTH.filter((axis) => this.model.zoomed.includes(axis) || this.chosen[axis]);
  }

  #changed(axes: readonly AxisName[], change: (axis: AxisName) => Interval): Partial<View> {
    const changes = axes.map((axis) => [axis, within(change(axis), this.model.extent[axis])]);
    return { ...this.chosen, ...Object.fromEntries(changes) };
  }
}
