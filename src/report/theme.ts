import { type Content, type Markup, tag } from './markup.ts';

export const INK = '#1f2933';
export const MUTED = '#5f6b78';
export const RULE = '#c9d0d8';
export const FAINT = '#e9edf1';
export const FONT = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";
const FONT_SIZE = 12;

/** Okabe and Ito's colours, which readers with any common colour blindness can tell apart. */
export const SERIES_COLORS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
/** Those of them that stand out on the heat map's own colours. */
export const OVERLAY_COLORS = ['#d55e00', '#000000', '#cc79a7', '#e69f00', '#56b4e9', '#0072b2'];

/** A generous guess, since no font can be measured without a DOM. */
export function textWidth(text: string): number {
  const wide = text.match(/[\u2e80-\uffff]/g)?.length ?? 0;
  return (text.length + wide) * 0.58 * FONT_SIZE;
}

/** A drawing that needs no style sheet. */
export function svgDocument(title: string, width: number, height: number, ...content: Content[]): Markup {
  const size = { width, height, viewBox: `0 0 ${Math.ceil(width)} ${Math.ceil(height)}` };
  const text = { 'font-family': FONT, 'font-size': FONT_SIZE, fill: INK };
  const identity = { xmlns: 'http://www.w3.org/2000/svg', role: 'img', 'aria-label': title };
  return tag('svg', { ...identity, ...size, ...text }, content);
}
