import type { Figure } from '../runtime/figures.ts';
import { drawFigure } from './figure.ts';
import { drawGraph, type GraphOutline } from './graph.ts';
import { type Content, Markup, tag } from './markup.ts';
import { FAINT, FONT, INK, MUTED, RULE } from './theme.ts';

export interface Page {
  readonly title: string;
  readonly subtitle?: string;
  /** A blank line starts a new paragraph. */
  readonly description?: string;
  readonly facts?: readonly (readonly [label: string, value: string | number])[];
  readonly warnings?: readonly string[];
  readonly figures: readonly Figure[];
  readonly graph?: GraphOutline;
}

/** A wide flowgraph shrinks this far, and then scrolls. */
const SMALLEST_GRAPH_SCALE = 0.75;

const HEAD = new Markup(`
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { max-width: 900px; margin: 0 auto; padding: 40px 24px 64px; background: #fff; color: ${INK};
  font: 15px/1.55 ${FONT}; overflow-wrap: break-word; }
h1 { margin: 0; font-size: 26px; line-height: 1.25; }
h2 { margin: 0 0 4px; font-size: 17px; }
p { margin: 12px 0; }
.subtitle, .caption { margin: 2px 0 12px; color: ${MUTED}; }
.caption { font-size: 14px; }
dl { display: flex; flex-wrap: wrap; gap: 10px 32px; margin: 20px 0; }
dl div { min-width: 0; }
dt { color: ${MUTED}; font-size: 12px; }
dd { margin: 0; }
.warning { padding: 8px 14px; border-left: 3px solid #e69f00; background: #fdf6e6; white-space: pre-wrap; }
section { margin-top: 28px; padding-top: 22px; border-top: 1px solid ${FAINT}; break-inside: avoid; }
.figure { overflow: auto; }
.figure > svg { display: block; max-width: 100%; min-width: 640px; height: auto; }
.graph > svg { display: block; max-width: 100%; height: auto; margin: auto; }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 12px; border-bottom: 1px solid ${FAINT}; text-align: left; }
th { position: sticky; top: 0; background: #fff; border-color: ${RULE}; color: ${MUTED}; font-weight: 600; }
.number { text-align: right; }
.note { color: ${MUTED}; }
@media screen { .table:has(tr:nth-child(20)) { max-height: 460px; } }
</style>
`);

const paragraph = (text?: string, kind?: string): Content =>
  text ? tag('p', { class: kind }, text) : undefined;

function figureSection(figure: Figure): Markup {
  return tag(
    'section',
    {},
    tag('h2', {}, figure.title),
    paragraph(figure.caption, 'caption'),
    tag('div', { class: `figure ${figure.kind}` }, drawFigure(figure)),
  );
}

/** Nobody reads a larger drawing, and its layout takes longer than the run, or overflows the stack. */
const MOST_DRAWN_PARTS = 500;

function graphSection(graph: GraphOutline): Markup {
  const { blocks, edges } = graph;
  if (blocks.length + edges.length > MOST_DRAWN_PARTS) {
    const note = `Its ${blocks.length} blocks and ${edges.length} connections are too many to draw.`;
    return tag('section', {}, tag('h2', {}, 'Flowgraph'), paragraph(note));
  }
  const { svg, width } = drawGraph(graph);
  const style = `min-width:${Math.round(width * SMALLEST_GRAPH_SCALE)}px`;
  const drawing = tag('div', { class: 'figure' }, tag('div', { class: 'graph', style }, svg));
  return tag('section', {}, tag('h2', {}, 'Flowgraph'), drawing);
}

/** One HTML file that needs no network and runs no script. */
export function renderPage(page: Page): string {
  const { title, subtitle, description = '', facts = [], warnings = [], figures, graph } = page;
  const factItems = facts.map(([label, value]) =>
    tag('div', {}, tag('dt', {}, label), tag('dd', {}, String(value))),
  );
  const body = [
    tag('h1', {}, title),
    paragraph(subtitle, 'subtitle'),
    description.split(/\n\s*\n/).map((text) => paragraph(text)),
    facts.length > 0 ? tag('dl', {}, factItems) : undefined,
    warnings.map((text) => paragraph(text, 'warning')),
    figures.map(figureSection),
    graph?.blocks.length ? graphSection(graph) : undefined,
  ];
  const html = tag(
    'html',
    { lang: 'en' },
    tag('head', {}, HEAD, tag('title', {}, title)),
    tag('body', {}, body),
  );
  return `<!doctype html>\n${html.source}\n`;
}
