/** A drawing as the nodes and edges of xyflow. */
import { type NodeHandle, Position } from '@xyflow/react';
import { portName } from '../../../../runtime/graph.ts';
import { linkName } from '../../../document/outline.ts';
import { type EditorState, shownOutline, shownPrefix } from '../editor-store.ts';
import type { ShownFinding } from '../findings.ts';
import { kindClass } from '../words.ts';
import type { BlockNode } from './block-node.tsx';
import { type Card, cornersOf, type Drawing } from './diagram.ts';
import type { StreamEdge } from './stream-edge.tsx';

/** As the style sheet has it. */
const PORT_SIZE = 10;

function handlesOf({ inputs, outputs, width }: Card): NodeHandle[] {
  const at = (x: number, y: number): Pick<NodeHandle, 'x' | 'y' | 'width' | 'height'> => ({
    x: x - PORT_SIZE / 2,
    y: y - PORT_SIZE / 2,
    width: PORT_SIZE,
    height: PORT_SIZE,
  });
  return [
    ...[...inputs].map(
      ([id, y]): NodeHandle => ({ id, type: 'target', position: Position.Left, ...at(0, y) }),
    ),
    ...[...outputs].map(
      ([id, y]): NodeHandle => ({ id, type: 'source', position: Position.Right, ...at(width, y) }),
    ),
  ];
}

export function nodesOf(
  { cards, positions }: Drawing,
  state: EditorState,
  findings: readonly ShownFinding[],
): BlockNode[] {
  return cards.map((card) => {
    const { id, width, height, role } = card;
    const selected = state.selection.blocks.includes(id);
    const own = findings.filter(({ owner }) => owner === id);
    return {
      id,
      type: 'block',
      position: positions.get(id) ?? { x: 0, y: 0 },
      width,
      height,
      measured: { width, height },
      handles: handlesOf(card),
      data: { card, findings: own, values: Object(state.report?.values.blocks)[shownPrefix(state) + id] },
      selected,
      selectable: role !== 'terminal',
      focusable: role !== 'terminal',
      zIndex: selected ? 4 : own.length > 0 ? 3 : 2,
      ariaLabel: role === 'terminal' ? undefined : `Block ${id}`,
    };
  });
}

/** `targeted` names the connection that a dragged block would go into. */
export function edgesOf(drawing: Drawing, state: EditorState, targeted?: string): StreamEdge[] {
  const outline = shownOutline(state);
  return drawing.links.map((link) => {
    const { from, to } = link;
    const stream =
      state.report?.streams[shownPrefix(state) + portName(from)] ??
      state.report?.inputs[shownPrefix(state) + portName(to)];
    const isInner = outline.blocks.has(from.block) && outline.blocks.has(to.block);
    const inputs = drawing.cards.find(({ id }) => id === to.block)?.ports.inputs ?? [];
    const selected = state.selection.link === linkName(link);
    return {
      id: linkName(link),
      type: 'stream',
      source: from.block,
      sourceHandle: from.port,
      target: to.block,
      targetHandle: to.port,
      data: { corners: cornersOf(link, drawing), stream, hasRoomBelow: inputs[0]?.name === to.port },
      className: `${kindClass(stream ?? outline.portOf(from, 'outputs') ?? outline.portOf(to, 'inputs'))} ${outline.fits(link) ? '' : 'mismatched'} ${targeted === linkName(link) ? 'targeted' : ''}`,
      selected,
      selectable: isInner,
      focusable: isInner,
      reconnectable: isInner && selected && 'target',
      zIndex: selected ? 1 : 0,
      ariaLabel: linkName(link),
    };
  });
}
