/** Chooses settings that between them name every file of a sweep. */
import { LIMITS } from '../limits.ts';
import type { Design } from './design.ts';
import type { Settings } from './sweep.ts';
import { cellOf } from './variation.ts';

/** Up to here every point is looked at, whatever it names. */
const MOST_PROBED_POINTS = 200;
const PROBED_NUMBERS = 20;

/** A name may choose a file or a model. A time chooses only among the coefficient files. */
export function isName(value: unknown): boolean {
  const cell = cellOf(value);
  return typeof cell === 'string' && !/^\d{4}-\d\d-\d\d(T[\d:.]+Z?)?$/.test(cell);
}

function* combinations([first, ...others]: readonly (readonly Settings[])[]): Generator<Settings> {
  if (!first) yield {};
  else for (const step of first) for (const rest of combinations(others)) yield { ...step, ...rest };
}

/** Moves one variable at a time. If that shows a path to depend on a setting, every combination follows. */
export function* probesOf(design: Design, pathsVary: () => boolean): Generator<Settings> {
  const { pointCount } = design;
  const settingsAt = (point: number): Settings => design.trial({ point, trial: 0 }).settings;
  const choices = design.draws.flatMap(([name, draw]) =>
    draw.law === 'choice' ? [draw.choices.map((value) => ({ [name]: value }))] : [],
  );
  const isSmall = pointCount <= MOST_PROBED_POINTS;
  for (let point = 0; point < pointCount; point += isSmall ? 1 : pointCount - 1) yield settingsAt(point);
  const middle = settingsAt(pointCount >> 1);
  for (const axis of isSmall ? choices : [...design.axes, ...choices]) {
    const every = Math.ceil(axis.length / PROBED_NUMBERS);
    for (const [index, step] of axis.entries()) {
      if (index % every === 0 || Object.values(step).some(isName)) yield { ...middle, ...step };
    }
  }
  if (!pathsVary() || (isSmall && choices.length === 0)) return;
  let left = LIMITS.sweepPoints;
  for (const chosen of combinations(choices)) {
    for (let point = 0; point < pointCount; point++) yield { ...settingsAt(point), ...chosen };
    left -= pointCount;
    if (left <= 0) return;
  }
}
