/** Where the names of markers go, so that none covers another. */
import { textWidth } from '../../../../report/theme.ts';
import type { Pixel } from './camera.ts';

export interface Label {
  readonly text: string;
  /** From the marker down to the baseline. */
  readonly offsetPx: number;
}

const LONGEST_LABEL = 24;
const LINE_PX = 14;
/** Under the marker, or else above it and the number of its detection. */
const OFFSETS_PX = [30, -25];

/** Earlier names come first. One that finds no room has no label. */
export function placeLabels(names: readonly { name: string; at: Pixel }[]): (Label | undefined)[] {
  const taken: { x: number; y: number; width: number }[] = [];
  return names.map(({ name, at: [x, y] }) => {
    const text = name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name;
    const width = textWidth(text);
    const offsetPx = OFFSETS_PX.find((down) =>
      taken.every(
        (other) =>
          Math.abs(other.y - y - down) > LINE_PX || Math.abs(other.x - x) > (other.width + width) / 2,
      ),
    );
    if (offsetPx === undefined) return undefined;
    taken.push({ x, y: y + offsetPx, width });
    return { text, offsetPx };
  });
}
