import { interpolateViridis } from 'd3-scale-chromatic';
import { encode } from 'fast-png';
import type { PlotAxis } from '../runtime/figures.ts';
import { PLOT_WIDTH, verticalAxis } from './frame.ts';
import { type Attributes, type Markup, tag } from './markup.ts';
import { fitScale } from './scales.ts';

const LEVELS = 255;
/** The level of NaN. The encoder needs a transparent colour to come first; the others are 1 to LEVELS. */
const BLANK = 0;
const BAR = { gap: 12, width: 12 };

const COLORS = Array.from({ length: LEVELS }, (_, level) => interpolateViridis(level / (LEVELS - 1)));
/** Red, green, blue and opacity, by level. */
export const PALETTE = [
  [0, 0, 0, 0],
  ...COLORS.map((hex) => [...[1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16)), 255]),
];

export interface ColorScale {
  level(value: number): number;
  color(value: number): string;
  readonly bar: Markup;
}

function base64(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + 8192));
  }
  return btoa(text);
}

/** An image of colour levels, from the top row down, stretched over `box` with sharp cell edges. */
export function levelImage(levels: Uint8Array, columns: number, box: Attributes): Markup {
  const image = { width: columns, height: levels.length / columns, data: levels };
  const png = encode({ ...image, channels: 1, palette: PALETTE }, { zlib: { level: 1 } });
  const href = `data:image/png;base64,${base64(png)}`;
  return tag('image', { ...box, preserveAspectRatio: 'none', style: 'image-rendering:pixelated', href });
}

/** Viridis, with its bar for a plot `height` high. Values beyond the domain take the colour of its end. */
export function fitColors(
  axis: PlotAxis,
  data: ArrayLike<number>,
  height: number,
  width = PLOT_WIDTH,
): ColorScale {
  const scale = fitScale(axis, [data], [height, 0]);
  const level = (value: number): number => {
    if (Number.isNaN(value)) return BLANK;
    return Math.max(1, Math.min(LEVELS, Math.ceil(LEVELS * (1 - scale.position(value) / height))));
  };
  const ramp = Uint8Array.from(COLORS, (_, row) => LEVELS - row);
  const bar = tag(
    'g',
    { transform: `translate(${width + BAR.gap + BAR.width} 0)` },
    levelImage(ramp, 1, { x: -BAR.width, width: BAR.width, height }),
    verticalAxis(scale, height, 1),
  );
  return { level, color: (value) => COLORS[level(value) - 1] ?? 'none', bar };
}
