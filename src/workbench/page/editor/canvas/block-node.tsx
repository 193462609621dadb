import { Handle, type Node, type NodeProps, Position, useConnection } from '@xyflow/react';
import { Layers } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { summarizePort } from '../../../../runtime/ports.ts';
import type { PortType } from '../../../document/block-type.ts';
import type { Side } from '../../../document/outline.ts';
import { shownOutline } from '../editor-store.ts';
import type { ShownFinding } from '../findings.ts';
import { linkFault } from '../graph-actions.ts';
import { kindClass, valueWords } from '../words.ts';
import type { Card } from './diagram.ts';

export type BlockNode = Node<
  { card: Card; findings: readonly ShownFinding[]; values?: Readonly<Record<string, unknown>> },
  'block'
>;

function Port({
  card,
  side,
  port,
  isFirst,
}: {
  card: Card;
  side: Side;
  port: PortType;
  isFirst: boolean;
}): ReactNode {
  const isInput = side === 'inputs';
  const dragged = useConnection((connection) => connection.fromHandle);
  const [own, other] = [
    { block: card.id, port: port.name },
    dragged && { block: dragged.nodeId, port: dragged.id ?? '' },
  ];
  const isTarget =
    other &&
    (dragged?.type === 'source') === isInput &&
    !linkFault(shownOutline(), isInput ? { from: other, to: own } : { from: own, to: other });
  const top = card[side].get(port.name);
  return (
    <>
      <Handle
        id={port.name}
        type={isInput ? 'target' : 'source'}
        position={isInput ? Position.Left : Position.Right}
        className={`port ${kindClass(port)} ${port.optional ? 'optional' : ''} ${other ? (isTarget ? 'welcoming' : 'refusing') : ''}`}
        style={{ top }}
        isConnectable={card.role !== 'terminal'}
        title={`${isInput ? 'Input' : 'Output'} ${card.title}.${port.name}: ${summarizePort(port)}${port.optional ? ', optional' : ''}`}
      />
      {!isFirst && (
        <span className={`port-name ${side}`} style={{ top }}>
          {port.name}
        </span>
      )}
    </>
  );
}

export function BlockNodeView({ data: { card, findings, values } }: NodeProps<BlockNode>): ReactNode {
  const [first] = findings;
  return (
    <div className={`card ${card.role} ${first?.severity ?? ''}`}>
      <div
        className="card-title"
        title={card.role === 'nested' ? 'A flowgraph. Double-click to open it.' : undefined}
      >
        {card.role === 'nested' && <Layers />}
        <span>{card.title}</span>
      </div>
      <div className="card-subtitle">{card.subtitle}</div>
      {card.params.length > 0 && (
        <dl className="card-params">
          {card.params.map(([name, value]) => (
            <div key={name} title={`${name} ${value}`}>
              <dt>{name}</dt>
              {value.startsWith('=') ? (
                <dd className="expression">{values ? valueWords(values[name]) : value}</dd>
              ) : (
                <dd>{value}</dd>
              )}
            </div>
          ))}
        </dl>
      )}
      {(['inputs', 'outputs'] as const).map((side) => (
        <Fragment key={side}>
          {card.ports[side].map((port, i) => (
            <Port key={port.name} card={card} side={side} port={port} isFirst={i === 0} />
          ))}
        </Fragment>
      ))}
      {first && (
        <>
          <span className="card-badge" role="img" aria-label={first.severity}>
            {findings.length > 1 ? findings.length : '!'}
          </span>
          <div className="card-fault">{first.brief}</div>
        </>
      )}
    </div>
  );
}
