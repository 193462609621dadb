import '@xyflow/react/dist/base.css';
import './canvas.css';
import {
  Background,
  type Connection,
  type EdgeChangeset,
  type FinalConnectionState,
  type NodeChangeset,
  ReactFlow,
  ReactFlowProvider,
  useReactFlow,
} from '@xyflow/react';
import { type DragEvent, type ReactNode, useMemo, useRef, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';

import { type Link, linkName } from '../../../document/outline.ts';
import { attempt } from '../../store.ts';
import { NOTHING, select, shownOutline, useEditor } from '../editor-store.ts';
import { enterBlock } from '../file-actions.ts';
import { useFindings } from '../findings.ts';
import { addOffer, connectAny, linkFault } from '../graph-actions.ts';
import { offersOf } from '../offers.ts';
import { OFFER_MEDIA_TYPE } from '../palette.tsx';
import { type BlockNode, BlockNodeView } from './block-node.tsx';
import { automaticDrawing, type Drawing, drawingByHand, isLoose } from './diagram.ts';
import { edgesOf, nodesOf } from './elements.ts';
import type { Size } from './layout.ts';
import { place, rememberPlacement, usePlacement } from './placement.ts';
import { type StreamEdge, StreamEdgeView } from './stream-edge.tsx';
import { useFraming, useRoom, ViewButtons } from './viewport.tsx';

const NODE_TYPES = { block: BlockNodeView };
const EDGE_TYPES = { stream: StreamEdgeView };

const linkOf = ({ source, sourceHandle, target, targetHandle }: Connection | StreamEdge): Link => ({
  from: { block: source, port: sourceHandle ?? '' },
  to: { block: target, port: targetHandle ?? '' },
});

function useDrawing(room: Size): Drawing {
  const outline = useEditor(shownOutline);
  const placement = usePlacement();
  const placed = usePlacement(useShallow(({ positions }) => positions.map(([id]) => id)));
  const automatic = useMemo(
    () => (placement.isByHand ? undefined : automaticDrawing(outline, room, placed)),
    [outline, room, placed, placement.isByHand],
  );
  return useMemo(() => {
    if (!automatic) return drawingByHand(outline, placement);
    const dropped = placement.positions.filter(([id]) => isLoose(automatic, id));
    return { ...automatic, positions: new Map([...automatic.positions, ...dropped]) };
  }, [outline, automatic, placement]);
}

function changeNodes(changes: NodeChangeset<BlockNode>, drawing: Drawing): void {
  const { selection } = useEditor.getState();
  const picks = changes.getByType('select');
  const picked = picks.filter(({ selected }) => selected).map(({ id }) => id);
  const kept = selection.blocks.filter((id) => !picks.some((pick) => pick.id === id));
  if (picks.length > 0)
    select({ blocks: [...kept, ...picked], link: picked.length > 0 ? undefined : selection.link });
  for (const { id, position, dragging } of changes.getByType('position')) {
    if (!usePlacement.getState().isByHand && !isLoose(drawing, id)) {
      const { positions, routes, showsParams } = drawing;
      usePlacement.setState({ isByHand: true, positions: [...positions], routes: [...routes], showsParams });
    }
    if (position) place(id, position);
    if (!dragging) rememberPlacement();
  }
}

function changeEdges(changes: EdgeChangeset<StreamEdge>): void {
  const { selection } = useEditor.getState();
  const picks = changes.getByType('select');
  const picked = picks.find(({ selected }) => selected);
  if (picked) select({ blocks: [], link: picked.id });
  else if (picks.some(({ id }) => id === selection.link)) select({ blocks: selection.blocks });
}

/** The id of the block or the connection under the pointer. */
function idAt(
  { clientX, clientY }: { clientX: number; clientY: number },
  kind: 'node' | 'edge',
): string | undefined {
  return document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>(`.react-flow__${kind}`)?.dataset
    .id;
}

/** A line that is let go anywhere on a block finds its own port, or the user is told why there is none. */
function endConnection(
  event: MouseEvent | TouchEvent,
  { isValid, fromHandle, toHandle }: FinalConnectionState,
  moved?: string,
): void {
  const block = toHandle?.nodeId ?? idAt('changedTouches' in event ? event.changedTouches[0] : event, 'node');
  if (isValid || !fromHandle || block === undefined || block === fromHandle.nodeId) return;
  const own = { block: fromHandle.nodeId, port: fromHandle.id ?? '' };
  const isForward = fromHandle.type === 'source';
  const ports = shownOutline().typeOf(block)?.[isForward ? 'inputs' : 'outputs'] ?? [];
  connectAny(
    ports.map(({ name: port }) =>
      isForward ? { from: own, to: { block, port } } : { from: { block, port }, to: own },
    ),
    moved,
  );
}

interface CanvasProps {
  /** Takes the buttons that zoom, so that they hide no block. */
  readonly bar: HTMLElement | null;
  readonly children?: ReactNode;
}

function Flow({ room, bar, children }: CanvasProps & { room: Size }): ReactNode {
  const state = useEditor();
  const findings = useFindings();
  const drawing = useDrawing(room);
  const { fit, hold } = useFraming(drawing, room);
  const { screenToFlowPosition } = useReactFlow();
  const movedLink = useRef<string>(undefined);
  const [linkUnderDrag, setLinkUnderDrag] = useState<string>();
  const isDrawingBox = useRef(false);
  const nodes = useMemo(() => nodesOf(drawing, state, findings), [drawing, state, findings]);
  const edges = useMemo(() => edgesOf(drawing, state, linkUnderDrag), [drawing, state, linkUnderDrag]);

  const drop = (event: DragEvent): void => {
    const offer = offersOf(state).find(({ key }) => key === event.dataTransfer.getData(OFFER_MEDIA_TYPE));
    event.preventDefault();
    setLinkUnderDrag(undefined);
    if (!offer) return;
    const link = shownOutline().links.find((candidate) => linkName(candidate) === idAt(event, 'edge'));
    const at = screenToFlowPosition({ x: event.clientX - 40, y: event.clientY - 20 });
    attempt(() => addOffer(offer, { link, at }));
  };

  return (
    <ReactFlow<BlockNode, StreamEdge>
      nodes={nodes}
      edges={edges}
      nodeTypes={NODE_TYPES}
      edgeTypes={EDGE_TYPES}
      onNodesChange={(changes) => changeNodes(changes, drawing)}
      // A box drawn round blocks would take in their connections too.
      onEdgesChange={(changes) => isDrawingBox.current || changeEdges(changes)}
      onSelectionStart={() => {
        isDrawingBox.current = true;
      }}
      onSelectionEnd={() => {
        isDrawingBox.current = false;
      }}
      onPaneClick={() => select(NOTHING)}
      onNodeDoubleClick={(_, { id }) => attempt(() => enterBlock(id))}
      isValidConnection={(connection) => !linkFault(shownOutline(), linkOf(connection))}
      onConnect={(connection) => connectAny([linkOf(connection)])}
      onConnectEnd={(event, connection) => endConnection(event, connection, movedLink.current)}
      onReconnect={({ id }, connection) => connectAny([linkOf(connection)], id)}
      onReconnectStart={(_, { id }) => {
        movedLink.current = id;
      }}
      onReconnectEnd={() => {
        movedLink.current = undefined;
      }}
      onMove={(event) => event && hold()}
      onDragOver={(event) => {
        event.preventDefault();
        setLinkUnderDrag(idAt(event, 'edge'));
      }}
      onDragLeave={() => setLinkUnderDrag(undefined)}
      onDrop={drop}
      deleteKeyCode={null}
      panActivationKeyCode={null}
      zoomOnDoubleClick={false}
      zIndexMode="manual"
      nodeDragThreshold={5}
      minZoom={0.15}
      forceColorMode="light"
      attributionPosition="top-right"
    >
      <Background gap={20} color="#c3ccd6" />
      <ViewButtons fit={fit} hold={hold} bar={bar} />
      {children}
    </ReactFlow>
  );
}

export function Canvas(props: CanvasProps): ReactNode {
  const [ref, room] = useRoom();
  return (
    <section ref={ref} className="canvas" aria-label="Diagram" tabIndex={-1}>
      {room && (
        <ReactFlowProvider>
          <Flow room={room} {...props} />
        </ReactFlowProvider>
      )}
    </section>
  );
}
