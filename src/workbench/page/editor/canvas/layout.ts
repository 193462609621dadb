/**
 * Lays a flowgraph out from left to right, and wraps it like a line of text so that it stays legible. dagre
 * finds the columns. Within them a block sits level with what feeds it, and all connections from one output
 * share one lane.
 */
import { graphlib, layout as layOutWithDagre } from '@dagrejs/dagre';
import { group, max, min, range } from 'd3-array';
import { portName } from '../../../../runtime/graph.ts';
import { type Link, linkName } from '../../../document/outline.ts';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Box extends Size {
  readonly id: string;
  /** How far below the top each port is. */
  readonly inputs: ReadonlyMap<string, number>;
  readonly outputs: ReadonlyMap<string, number>;
}

export interface Layout extends Size {
  readonly positions: ReadonlyMap<string, Point>;
  /** The corners of each connection, by `linkName`. One that closes a cycle has none. */
  readonly routes: ReadonlyMap<string, readonly Point[]>;
}

/** The room before an input for the label of its connection. */
export const LABEL_WIDTH = 70;
const TRACK_PITCH = 8;
const BOX_GAP = 26;
const LANE_GAP = 12;
const ROW_GAP = 24;
const MOST_COLUMNS_IN_ROW = 14;

interface Columns {
  readonly columns: readonly (readonly Box[])[];
  readonly columnOf: ReadonlyMap<string, number>;
  /** Only those that lead to the right. */
  readonly links: readonly Link[];
  /** Blocks without a connection. */
  readonly loose: readonly Box[];
  /** The number of blocks in the longest chain that starts at each. */
  readonly reach: ReadonlyMap<string, number>;
}

function findColumns(boxes: readonly Box[], all: readonly Link[]): Columns {
  const graph = new graphlib.Graph().setGraph({});
  const indexOf = new Map(boxes.map(({ id }, i) => [id, String(i)]));
  const nodeOf = (id: string): string => indexOf.get(id) ?? '';
  for (const { from, to } of all.filter((link) => link.from.block !== link.to.block)) {
    const [source, target] = [nodeOf(from.block), nodeOf(to.block)];
    graph
      .setNode(source, { width: 1, height: 1 })
      .setNode(target, { width: 1, height: 1 })
      .setEdge(source, target, {});
  }
  if (graph.nodeCount() > 0) layOutWithDagre(graph);
  const isLinked = ({ id }: Box): boolean => graph.hasNode(nodeOf(id));
  const ranks = group(boxes.filter(isLinked), ({ id }) => Number(graph.node(nodeOf(id)).y));
  const columns = [...ranks].sort(([a], [b]) => a - b).map(([, column]) => column);
  const columnOf = new Map(columns.flatMap((column, i) => column.map(({ id }) => [id, i] as const)));
  const links = all.filter(({ from, to }) => (columnOf.get(from.block) ?? 0) < (columnOf.get(to.block) ?? 0));
  const leaving = group(links, ({ from }) => from.block);
  const reach = new Map<string, number>();
  for (const { id } of columns.flat().reverse()) {
    reach.set(id, 1 + (max(leaving.get(id) ?? [], ({ to }) => reach.get(to.block)) ?? 0));
  }
  return { columns, columnOf, links, loose: boxes.filter((box) => !isLinked(box)), reach };
}

/** The connections from one output that have not arrived yet, and their way so far. */
interface Lane {
  readonly links: readonly Link[];
  readonly way: readonly Point[];
  /** Where it runs down the left margin, past a row that has no use for it. */
  readonly marginX?: number;
}

const levelOf = ({ way }: Lane): number => way[way.length - 1].y;

/** Places one column after another, and keeps the lanes that lead on from it. */
class Sheet {
  readonly positions = new Map<string, Point>();
  readonly routes = new Map<string, Point[]>();
  width = 0;
  bottom = 0;
  #lanes: Lane[] = [];
  #inMargin: Lane[] = [];
  #x = 0;
  #top = 0;

  constructor(readonly graph: Columns) {}

  /** Leads the lanes round the end of the row and back beneath it, the highest outermost so that none cross. */
  wrap(nextRow: readonly Box[]): void {
    const lanes = this.#lanes.toSorted((a, b) => levelOf(b) - levelOf(a));
    const turned = lanes.map((lane, i): Lane => {
      const [x, y] = [this.#x + 16 + i * TRACK_PITCH, this.bottom + ROW_GAP + i * TRACK_PITCH];
      return { ...lane, way: [...lane.way, { x, y: levelOf(lane) }, { x, y }] };
    });
    const isUsed = ({ links }: Lane): boolean =>
      links.some(({ to }) => nextRow.some(({ id }) => id === to.block));
    const leftmost = min(this.#inMargin, ({ marginX }) => marginX) ?? 0;
    const unused = turned.filter((lane) => !isUsed(lane)).reverse();
    this.#lanes = [...turned, ...this.#inMargin].filter(isUsed);
    this.#inMargin = [
      ...this.#inMargin.filter((lane) => !isUsed(lane)),
      ...unused.map((lane, i) => ({ ...lane, marginX: leftmost - (i + 1) * TRACK_PITCH })),
    ];
    this.width = Math.max(this.width, this.#x + 16 + lanes.length * TRACK_PITCH);
    this.#top = this.bottom + 2 * ROW_GAP + (lanes.length - 1) * TRACK_PITCH;
    this.#x = 0;
  }

  addColumn(boxes: readonly Box[]): void {
    const isHere = ({ to }: Link): boolean => boxes.some(({ id }) => id === to.block);
    const passing = this.#lanes.filter(({ links }) => !links.every(isHere));
    const tops = this.#stack(boxes, passing);
    const inputLevel = ({ to }: Link): number => {
      const box = boxes.find(({ id }) => id === to.block);
      return (box && (tops.get(box) ?? 0) + (box.inputs.get(to.port) ?? 0)) ?? 0;
    };
    const tracks = this.#tracks((lane) => [
      ...lane.links.filter(isHere).map(inputLevel),
      tops.get(lane) ?? levelOf(lane),
    ]);
    const left =
      this.#lanes.length === 0
        ? this.#x
        : this.#x + (this.#x > 0 ? 10 : 0) + tracks.size * TRACK_PITCH + LABEL_WIDTH;
    const wayTo = (lane: Lane, y: number): Point[] => {
      const x = lane.marginX ?? tracks.get(lane);
      return x === undefined || y === levelOf(lane)
        ? [...lane.way]
        : [...lane.way, { x, y: levelOf(lane) }, { x, y }];
    };
    for (const lane of this.#lanes) {
      for (const link of lane.links.filter(isHere)) {
        this.routes.set(linkName(link), [...wayTo(lane, inputLevel(link)), { x: left, y: inputLevel(link) }]);
      }
    }
    this.#lanes = passing.map((lane) => ({
      links: lane.links.filter((link) => !isHere(link)),
      way: wayTo(lane, tops.get(lane) ?? 0),
    }));
    for (const box of boxes) this.#put(box, { x: left, y: tops.get(box) ?? 0 });
    this.#x = left + (max(boxes, ({ width }) => width) ?? 0);
  }

  /** Beneath all else, in rows. */
  addLoose(boxes: readonly Box[], width: number): void {
    let x = Infinity;
    for (const box of boxes) {
      if (x + box.width > width) [x, this.#top] = [0, this.bottom && this.bottom + 2 * ROW_GAP];
      this.#put(box, { x, y: this.#top });
      x += box.width + LABEL_WIDTH + 10;
    }
  }

  #put(box: Box, { x, y }: Point): void {
    this.positions.set(box.id, { x, y });
    this.width = Math.max(this.width, x + box.width);
    this.bottom = Math.max(this.bottom, y + box.height);
    const leaving = this.graph.links.filter(({ from }) => from.block === box.id);
    for (const links of group(leaving, ({ from }) => portName(from)).values()) {
      this.#lanes.push({
        links,
        way: [{ x: x + box.width, y: y + (box.outputs.get(links[0].from.port) ?? 0) }],
      });
    }
  }

  /** The top of each box and the level of each lane. Each stays level with its feed unless it is pushed down. */
  #stack(boxes: readonly Box[], passing: readonly Lane[]): Map<Box | Lane, number> {
    const feeds = this.#lanes.flatMap((lane) => lane.links.map(({ to }) => ({ to, level: levelOf(lane) })));
    const wishes = boxes.map((box) => {
      const own = feeds
        .filter(({ to }) => to.block === box.id)
        .map(({ to, level }) => ({ level, offset: box.inputs.get(to.port) ?? 0 }));
      const [first] = own.sort((a, b) => a.offset - b.offset);
      return {
        item: box,
        level: first?.level,
        top: first ? first.level - first.offset : 0,
        reach: this.graph.reach.get(box.id) ?? 0,
      };
    });
    const lanes = passing.map((item) => ({ item, level: levelOf(item), top: levelOf(item), reach: 0 }));
    // The way back to the start of a row has turned the lanes upside down.
    const rankOf = (level?: number): number =>
      level === undefined ? Number.MAX_VALUE : this.#x === 0 ? -level : level;
    const tops = new Map<Box | Lane, number>();
    let [boxTop, laneTop] = [this.#top, this.#top];
    for (const { item, top } of [...wishes, ...lanes].sort(
      (a, b) => rankOf(a.level) - rankOf(b.level) || b.reach - a.reach,
    )) {
      const y = Math.max(top, 'way' in item ? laneTop : boxTop);
      const end = 'way' in item ? y : y + item.height;
      tops.set(item, y);
      [boxTop, laneTop] = [end + ('way' in item ? LANE_GAP + 4 : BOX_GAP), end + LANE_GAP];
      this.bottom = Math.max(this.bottom, end);
    }
    return tops;
  }

  /** Where each lane turns up or down. Of two that go down the lower turns first, to clear the other's way. */
  #tracks(levelsOf: (lane: Lane) => number[]): Map<Lane, number> {
    const free = this.#lanes.filter(({ marginX }) => marginX === undefined);
    const down = free.filter((lane) => levelsOf(lane).some((y) => y > levelOf(lane)));
    const up = free.filter((lane) => !down.includes(lane) && levelsOf(lane).some((y) => y < levelOf(lane)));
    const turning = [
      ...down.sort((a, b) => levelOf(b) - levelOf(a)),
      ...up.sort((a, b) => levelOf(a) - levelOf(b)),
    ];
    // At the start of a row they come from the right, so there the highest turns last.
    if (this.#x === 0) turning.reverse();
    // A lane must have left its level before another arrives at it.
    for (const lane of [...turning]) {
      const rival = turning.findIndex(
        (other) => other === lane || levelsOf(other).some((y) => Math.abs(y - levelOf(lane)) < 5),
      );
      turning.splice(rival, 0, ...turning.splice(turning.indexOf(lane), 1));
    }
    return new Map(turning.map((lane, i) => [lane, this.#x + (this.#x > 0 ? 14 : 0) + i * TRACK_PITCH]));
  }
}

function inRowsOf(graph: Columns, perRow: number, room: Size): Layout {
  const sheet = new Sheet(graph);
  for (const [i, column] of graph.columns.entries()) {
    if (i > 0 && i % perRow === 0) sheet.wrap(graph.columns.slice(i, i + perRow).flat());
    sheet.addColumn(column);
  }
  sheet.addLoose(graph.loose, Math.max(sheet.width, room.width));
  return { positions: sheet.positions, routes: sheet.routes, width: sheet.width, height: sheet.bottom };
}

export const zoomToFit = ({ width, height }: Size, room: Size): number =>
  Math.min(room.width / width, room.height / height);

/** With the fewest rows that show it at about its full size, or else as large as can be. */
export function layOut(boxes: readonly Box[], links: readonly Link[], room: Size): Layout {
  const graph = findColumns(boxes, links);
  const count = Math.max(1, graph.columns.length);
  const candidates = range(Math.min(count, MOST_COLUMNS_IN_ROW), 0, -1).map((perRow) => {
    const layout = inRowsOf(graph, perRow, room);
    return { layout, merit: Math.min(1, zoomToFit(layout, room)) * 0.95 ** Math.ceil(count / perRow) };
  });
  return candidates.reduce((best, next) => (next.merit > best.merit ? next : best)).layout;
}
