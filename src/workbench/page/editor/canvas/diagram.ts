/** What is drawn of a flowgraph: a card for each block, and for each of its own ports, and the lines between. */
import { max } from 'd3-array';
import type { PortType } from '../../../document/block-type.ts';
import { typedFromNode } from '../../../document/field-text.ts';
import { membersOf, nodeAt } from '../../../document/json-text.ts';
import { type Link, linkName, type Outline, type Side } from '../../../document/outline.ts';
import { fileNameOf } from '../../../paths.ts';
import { type Box, LABEL_WIDTH, type Layout, layOut, type Point, type Size, zoomToFit } from './layout.ts';
import type { Placement } from './placement.ts';

export interface Card extends Box {
  readonly title: string;
  readonly subtitle: string;
  readonly role: 'block' | 'nested' | 'terminal';
  readonly ports: Readonly<Record<Side, readonly PortType[]>>;
  readonly params: readonly (readonly [name: string, value: string])[];
}

export interface Diagram {
  readonly cards: readonly Card[];
  readonly links: readonly Link[];
}

const HEAD_HEIGHT = 42;
const PORT_PITCH = 18;
const PARAM_PITCH = 15;
const PARAMS_WIDTH = 168;
const MOST_PARAMS = 4;
/** A block with many optional inputs shows only the next few. */
const MOST_SPARE_PORTS = 2;

const ruler = document.createElement('canvas').getContext('2d');

function textWidth(text: string, font: string): number {
  if (!ruler) return 8 * text.length;
  ruler.font = `${font} ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width;
}

function sized(card: Omit<Card, keyof Box> & { id: string }): Card {
  const { title, subtitle, ports, params, role } = card;
  const levels = (side: Side): Map<string, number> =>
    new Map(
      ports[side].map(({ name }, i) => [name, i === 0 ? HEAD_HEIGHT / 2 : HEAD_HEIGHT - 6 + i * PORT_PITCH]),
    );
  const rows = Math.max(1, ports.inputs.length, ports.outputs.length) - 1;
  const text = Math.max(
    textWidth(title, '600 13px') + (role === 'nested' ? 18 : 0),
    textWidth(subtitle, '11px'),
  );
  return {
    ...card,
    width: Math.min(220, Math.max(params.length > 0 ? PARAMS_WIDTH : 84, Math.ceil(text) + 26)),
    height:
      HEAD_HEIGHT + (rows && rows * PORT_PITCH + 6) + (params.length && params.length * PARAM_PITCH + 10),
    inputs: levels('inputs'),
    outputs: levels('outputs'),
  };
}

/** Those of its type, and any others that a connection names. */
function portsOf(outline: Outline, id: string, side: Side, links: readonly Link[]): PortType[] {
  const used = new Set(
    links
      .map((link) => (side === 'inputs' ? link.to : link.from))
      .filter(({ block }) => block === id)
      .map(({ port }) => port),
  );
  const declared = outline.typeOf(id)?.[side] ?? [];
  const hidden = declared.filter(({ name, optional }) => optional && !used.has(name)).slice(MOST_SPARE_PORTS);
  const unknown = [...used].filter((port) => !declared.some(({ name }) => name === port));
  const shown = declared.filter((port) => !hidden.includes(port));
  return [
    ...shown.map((port) => ({ ...port, optional: port.optional && !used.has(port.name) })),
    ...unknown.map((name) => ({ name, optional: false })),
  ];
}

function paramsOf({ text, root }: Outline, id: string): [string, string][] {
  const given = [...membersOf(nodeAt(root, ['blocks', id]))].filter(([name]) => name !== 'type');
  const lines = given.map(([name, node]): [string, string] => [
    name,
    node.children
      ? node.type === 'array'
        ? `[${node.children.length}]`
        : '{…}'
      : typedFromNode(text, node, {}),
  ]);
  return lines.length > MOST_PARAMS
    ? [...lines.slice(0, MOST_PARAMS - 1), [`and ${lines.length - MOST_PARAMS + 1} more`, '']]
    : lines;
}

export function diagramOf(outline: Outline, showsParams: boolean): Diagram {
  const { links } = outline;
  const terminals = new Map<string, Card>();
  for (const side of ['inputs', 'outputs'] as const) {
    for (const { name, end } of outline.exposed(side).filter((port) => outline.blocks.has(port.end.block))) {
      // No block's name has a dot.
      const outer = { block: `${side}.${name}`, port: name };
      const own = [{ ...outline.portOf(end, side), name, optional: false }];
      const ports = side === 'inputs' ? { inputs: [], outputs: own } : { inputs: own, outputs: [] };
      terminals.set(
        outer.block,
        sized({
          id: outer.block,
          title: name,
          subtitle: side.slice(0, -1),
          role: 'terminal',
          ports,
          params: [],
        }),
      );
      links.push(side === 'inputs' ? { from: outer, to: end } : { from: end, to: outer });
    }
  }
  const cards = [...outline.blocks].map(([id, type]) =>
    sized({
      id,
      title: id,
      subtitle: fileNameOf(type),
      role: outline.typeOf(id)?.flowgraph ? 'nested' : 'block',
      ports: {
        inputs: portsOf(outline, id, 'inputs', links),
        outputs: portsOf(outline, id, 'outputs', links),
      },
      params: showsParams ? paramsOf(outline, id) : [],
    }),
  );
  return { cards: [...cards, ...terminals.values()], links };
}

export interface Drawing extends Diagram, Pick<Layout, 'positions' | 'routes'> {
  readonly showsParams: boolean;
}

const lastLayouts = new Map<boolean, { key: string; layout: Layout }>();

/** Most keystrokes change no card's size. */
function layOutIfChanged({ cards, links }: Diagram, room: Size, showsParams: boolean): Layout {
  const shapes = cards.map(({ id, width, height, inputs, outputs }) => [
    id,
    width,
    height,
    [...inputs],
    [...outputs],
  ]);
  const key = JSON.stringify([shapes, links, room]);
  const last = lastLayouts.get(showsParams);
  const layout = last?.key === key ? last.layout : layOut(cards, links, room);
  lastLayouts.set(showsParams, { key, layout });
  return layout;
}

export const isLoose = ({ links }: Diagram, id: string): boolean =>
  !links.some(({ from, to }) => from.block === id || to.block === id);

/** Cards show their parameters where there is room for that at full size. `dropped` ones take none while loose. */
export function automaticDrawing(outline: Outline, room: Size, dropped: readonly string[]): Drawing {
  const draw = (showsParams: boolean): Drawing & Size => {
    const diagram = diagramOf(outline, showsParams);
    const cards = diagram.cards.filter(({ id }) => !(dropped.includes(id) && isLoose(diagram, id)));
    return { ...diagram, ...layOutIfChanged({ ...diagram, cards }, room, showsParams), showsParams };
  };
  const full = outline.blocks.size <= 50 ? draw(true) : undefined;
  return full && zoomToFit(full, room) >= 0.95 ? full : draw(false);
}

const overlap = (a: Point & Size, b: Point & Size): boolean =>
  a.x < b.x + b.width + 20 &&
  b.x < a.x + a.width + 20 &&
  a.y < b.y + b.height + 20 &&
  b.y < a.y + a.height + 20;

/** A block that has no place yet takes the first free one after what feeds it. */
export function drawingByHand(outline: Outline, { showsParams, ...placement }: Placement): Drawing {
  const { cards, links } = diagramOf(outline, showsParams);
  const positions = new Map(placement.positions);
  const placed = cards.flatMap((card) =>
    positions.has(card.id) ? [{ ...card, ...(positions.get(card.id) as Point) }] : [],
  );
  for (const card of cards.filter(({ id }) => !positions.has(id))) {
    const feed = placed.find(({ id }) =>
      links.some(({ from, to }) => from.block === id && to.block === card.id),
    );
    const spot = feed
      ? { ...card, x: feed.x + feed.width + LABEL_WIDTH + 10, y: feed.y }
      : { ...card, x: placed[0]?.x ?? 0, y: (max(placed, ({ y, height }) => y + height) ?? 0) + 40 };
    while (placed.some((other) => overlap(spot, other))) spot.y += 10;
    placed.push(spot);
    positions.set(card.id, { x: spot.x, y: spot.y });
  }
  return { cards, links, positions, routes: new Map(placement.routes), showsParams };
}

/** The corners of a connection: those of the layout while its blocks stand where that put them. */
export function cornersOf(link: Link, { cards, positions, routes }: Drawing): readonly Point[] {
  const [source, target] = [link.from, link.to].map(({ block }) => ({
    ...(cards.find(({ id }) => id === block) as Card),
    ...(positions.get(block) as Point),
  }));
  const start = { x: source.x + source.width, y: source.y + (source.outputs.get(link.from.port) ?? 0) };
  const end = { x: target.x, y: target.y + (target.inputs.get(link.to.port) ?? 0) };
  const route = routes.get(linkName(link));
  const isAt = (a: Point | undefined, b: Point): boolean => a?.x === b.x && a.y === b.y;
  if (route && isAt(route[0], start) && isAt(route.at(-1), end)) return route;
  const right = start.x + 16 + 8 * [...source.outputs.keys()].reverse().indexOf(link.from.port);
  if (end.x > right + 8) return [start, { x: right, y: start.y }, { x: right, y: end.y }, end];
  const below = source.y + source.height + 14;
  const y =
    target.y > below + 8 ? Math.max(below, target.y - 22) : Math.max(below, target.y + target.height + 14);
  const left = end.x - LABEL_WIDTH - 6;
  return [start, { x: right, y: start.y }, { x: right, y }, { x: left, y }, { x: left, y: end.y }, end];
}
