import { BaseEdge, type Edge, type EdgeProps } from '@xyflow/react';
import type { ReactNode } from 'react';
import { type StreamDescription, summarizeStream } from '../../../../runtime/streams.ts';
import { streamLabel } from '../words.ts';
import type { Point } from './layout.ts';

export type StreamEdge = Edge<
  { corners: readonly Point[]; stream?: StreamDescription; hasRoomBelow: boolean },
  'stream'
>;

const CORNER_RADIUS = 7;

/** A step from a corner towards its neighbour. */
function towards(corner: Point, { x, y }: Point): string {
  const distance = Math.hypot(x - corner.x, y - corner.y);
  const share = distance && Math.min(0.5, CORNER_RADIUS / distance);
  return `${corner.x + (x - corner.x) * share} ${corner.y + (y - corner.y) * share}`;
}

function roundedPath(corners: readonly Point[]): string {
  return corners
    .map((corner, i) => {
      const at = `${corner.x} ${corner.y}`;
      if (i === 0 || i === corners.length - 1) return (i === 0 ? 'M' : 'L') + at;
      return `L${towards(corner, corners[i - 1])}Q${at} ${towards(corner, corners[i + 1])}`;
    })
    .join('');
}

export function StreamEdgeView({ data }: EdgeProps<StreamEdge>): ReactNode {
  if (!data) return null;
  const { corners, stream, hasRoomBelow } = data;
  const [path, { x, y }] = [roundedPath(corners), corners[corners.length - 1]];
  const [above, below] = stream ? streamLabel(stream) : [];
  return (
    <>
      {stream && <title>{summarizeStream(stream)}</title>}
      <path className="edge-halo" d={path} />
      <BaseEdge path={path} interactionWidth={12} />
      <text className="edge-label" x={x - 9} y={y - 5}>
        {above}
      </text>
      {hasRoomBelow && (
        <text className="edge-label minor" x={x - 9} y={y + 12}>
          {below}
        </text>
      )}
    </>
  );
}
