/** A flowgraph from top to bottom: a long chain then keeps its text at full size. */
import { graphlib, layout } from '@dagrejs/dagre';
import { curveBasis, line } from 'd3-shape';
import { type Markup, tag } from './markup.ts';
import { MUTED, svgDocument, textWidth } from './theme.ts';

export interface GraphOutline {
  readonly blocks: readonly { readonly id: string; readonly type: string }[];
  /** `from` and `to` are block ids. */
  readonly edges: readonly { readonly from: string; readonly to: string; readonly label?: string }[];
}

interface Position {
  x: number;
  y: number;
}

/** The layout fills in the centre. */
interface Box extends Position {
  width: number;
  height: number;
}

const MARGIN = 8;
const BLOCK_HEIGHT = 28;
const LINE_HEIGHT = 13;
const LABEL_SCALE = 11 / 12;

const wrap = (label: string): string[] =>
  label.split(/ (?=\()|\n/).flatMap((part) => part.match(/\S.{0,30}(?=\s|$)|\S+/g) ?? []);

function drawBlock(id: string, type: string, { x, y, width, height }: Box): Markup {
  const outline = { x: x - width / 2, y: y - height / 2, width, height, rx: 6 };
  return tag(
    'g',
    {},
    tag('rect', { ...outline, fill: '#eef4f9', stroke: '#7da7c4' }),
    tag(
      'text',
      { x, y: y + 4, 'text-anchor': 'middle' },
      tag('tspan', { 'font-weight': 600 }, id),
      id === type ? undefined : tag('tspan', { dx: 8, fill: MUTED }, type),
    ),
  );
}

function drawArrow(points: readonly Position[]): Markup[] {
  const [before, tip] = points.slice(-2);
  const angleDeg = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  const d = line().curve(curveBasis).digits(1)(points.map(({ x, y }) => [x, y])) ?? '';
  const transform = `translate(${tip.x.toFixed(1)} ${tip.y.toFixed(1)}) rotate(${angleDeg.toFixed(0)})`;
  return [
    tag('path', { d, fill: 'none', stroke: '#8b97a3' }),
    tag('path', { d: 'M0 0l-7-3.5v7z', fill: MUTED, transform }),
  ];
}

/** The white edge keeps it legible where an arrow passes behind. */
function drawLabel(lines: readonly string[], { x, y, width, height }: Box): Markup {
  return tag(
    'g',
    { fill: MUTED, 'font-size': 11, stroke: '#fff', 'stroke-width': 4, 'paint-order': 'stroke' },
    lines.map((text, row) =>
      tag('text', { x: x - width / 2, y: y - height / 2 + 10 + row * LINE_HEIGHT }, text),
    ),
  );
}

export function drawGraph({ blocks, edges }: GraphOutline): { svg: Markup; width: number } {
  const graph = new graphlib.Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'TB', ranksep: 18, nodesep: 20, edgesep: 14, marginx: MARGIN, marginy: MARGIN });
  // The layout keeps nodes in plain objects, where an id such as "constructor" would go astray.
  const nodeOf = new Map(blocks.map(({ id }, index) => [id, `block ${index}`]));
  const boxes = blocks.map(({ id, type }) => {
    const width = 28 + 1.1 * textWidth(id) + (id === type ? 0 : textWidth(type));
    const box = { x: 0, y: 0, width, height: BLOCK_HEIGHT };
    graph.setNode(nodeOf.get(id) as string, box);
    return box;
  });
  const links = edges.flatMap(({ from, to, label = '' }, index) => {
    const [source, target] = [nodeOf.get(from), nodeOf.get(to)];
    if (!source || !target) return [];
    // A stream that fans out is labelled once.
    const isFirst = edges.findIndex((edge) => edge.from === from && edge.label === label) === index;
    const lines = isFirst ? wrap(label) : [];
    const width = LABEL_SCALE * Math.max(0, ...lines.map(textWidth));
    const box = {
      x: 0,
      y: 0,
      width,
      height: lines.length * LINE_HEIGHT,
      labeloffset: 8,
      points: [] as Position[],
    };
    graph.setEdge(source, target, box, String(index));
    return [{ lines, box }];
  });
  layout(graph);
  // The size that the layout reports leaves out edges that bend around the blocks.
  const bends = links.flatMap(({ box }) => box.points.map(({ x }) => x));
  const left = Math.min(MARGIN, ...bends) - MARGIN;
  const width = Math.max(graph.graph().width ?? 0, ...bends.map((x) => x + MARGIN)) - left;
  const content = [
    links.map(({ box }) => drawArrow(box.points)),
    links.map(({ lines, box }) => drawLabel(lines, box)),
    blocks.map(({ id, type }, index) => drawBlock(id, type, boxes[index])),
  ];
  const drawing = tag('g', { transform: `translate(${-left} 0)` }, content);
  return { svg: svgDocument('Flowgraph', width, graph.graph().height ?? 0, drawing), width };
}
