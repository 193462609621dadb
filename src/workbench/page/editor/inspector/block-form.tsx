import { ArrowLeftRight, Copy, Layers, MapIcon, Trash2 } from 'lucide-react';
import { type ReactNode, useContext, useId } from 'react';
import { portName } from '../../../../runtime/graph.ts';
import { summarizePort } from '../../../../runtime/ports.ts';
import { summarizeStream } from '../../../../runtime/streams.ts';
import { blockNameFault } from '../../../document/block-edits.ts';
import type { PortType } from '../../../document/block-type.ts';
import { connect, disconnect } from '../../../document/link-edits.ts';
import { isSameEnd } from '../../../document/outline.ts';
import { fileNameOf } from '../../../paths.ts';
import { openScenario } from '../../scenario/scenario-files.ts';
import { showDialog } from '../../shell/dialog.tsx';
import { IconButton } from '../../shell/icon-button.tsx';
import { attempt } from '../../store.ts';
import { edit, endGesture, shownOutline, shownPrefix, useEditor } from '../editor-store.ts';
import { enterBlock, pageNameOf } from '../file-actions.ts';
import { deleteSelection, duplicateSelection, rename, replaceWithOffer } from '../graph-actions.ts';
import { type Offer, offersOf } from '../offers.ts';
import { KindMark, OfferList } from '../palette.tsx';
import { NameInput } from './controls.tsx';
import { Findings, Members, Prose } from './fields.tsx';
import { FindingsContext } from './form-context.ts';

/** Those that take what the block takes come first, and the user's own before them. */
async function chooseType(id: string): Promise<void> {
  const current = shownOutline().typeOf(id);
  const isAlike = ({ known, family }: Offer): boolean =>
    family === 'plug-ins' ||
    (known?.inputs[0]?.kind === current?.inputs[0]?.kind && known?.family === current?.family);
  const others = offersOf(useEditor.getState()).filter(({ known }) => !known || known !== current);
  const offers = [...others.filter(isAlike), ...others.filter((offer) => !isAlike(offer))];
  const offer = await showDialog<Offer>(`Replace ${id} with`, (close) => (
    <OfferList offers={offers} label="Search the types" choose={close} />
  ));
  if (offer) await replaceWithOffer(id, offer);
}

/** Connects without a mouse. */
function InputField({ block, port }: { block: string; port: PortType }): ReactNode {
  const id = useId();
  const outline = useEditor(shownOutline);
  const to = { block, port: port.name };
  const feed = outline.links.find((link) => isSameEnd(link.to, to))?.from;
  const exposed = outline.exposed('inputs').find(({ end }) => isSameEnd(end, to));
  const downstream = outline.downstreamOf(block);
  const possible = [...outline.blocks.keys()]
    .filter((other) => !downstream.has(other))
    .flatMap(
      (other) => outline.typeOf(other)?.outputs.map(({ name }) => ({ block: other, port: name })) ?? [],
    )
    .filter((from) => outline.fits({ from, to }));
  const sources = new Map([...possible, ...(feed ? [feed] : [])].map((from) => [portName(from), from]));
  const choose = (name: string): void => {
    const from = sources.get(name);
    edit(
      (current) =>
        from ? connect(current, { from, to }) : disconnect(current, (link) => isSameEnd(link.to, to)),
      { gesture: id },
    );
  };
  return (
    <div className="field">
      <label htmlFor={id} title={summarizePort(port)}>
        <KindMark port={port} /> {port.name}
      </label>
      <select
        id={id}
        aria-label={`Source of ${port.name}`}
        aria-invalid={!feed && !exposed && !port.optional}
        className={feed ? '' : 'unset'}
        value={feed ? portName(feed) : ''}
        onChange={({ target }) => choose(target.value)}
        onBlur={endGesture}
      >
        <option value="">{exposed ? `input ${exposed.name}` : 'not connected'}</option>
        {[...sources].map(([name, from]) => (
          <option key={name} value={name}>
            {outline.spell(from, 'outputs')}
          </option>
        ))}
      </select>
    </div>
  );
}

function Output({ block, port }: { block: string; port: PortType }): ReactNode {
  const stream = useEditor(
    (state) => state.report?.streams[shownPrefix(state) + portName({ block, port: port.name })],
  );
  return (
    <p className="output">
      <span>
        <KindMark port={port} /> {port.name}
      </span>{' '}
      <span className="muted">{stream ? summarizeStream(stream) : summarizePort(port)}</span>
    </p>
  );
}

/** Leads to the scenario view, where the block names a scenario that the workbench may open. */
function ScenarioButton({ block }: { block: string }): ReactNode {
  const path = useEditor((state) =>
    pageNameOf(Object(state.report?.values.blocks)[shownPrefix(state) + block]?.scenario),
  );
  return (
    path && (
      <button type="button" title={`Open ${path}`} onClick={() => attempt(() => openScenario(path))}>
        <MapIcon /> Map
      </button>
    )
  );
}

export function BlockForm({ id }: { id: string }): ReactNode {
  const outline = useEditor(shownOutline);
  const type = outline.typeOf(id);
  const path = ['blocks', id];
  // The fields show their own, and that they are missing.
  const findings = useContext(FindingsContext).filter(
    ({ owner, here = [], brief }) =>
      owner === id &&
      !(here[0] === 'blocks' && here.length > 2 && here[2] !== 'type') &&
      !/^Parameter ".*" is missing/.test(brief),
  );
  const { inputs = [], outputs = [], params = {} } = type ?? {};
  return (
    <>
      <header className="form-head">
        <NameInput
          label="Block name"
          name={id}
          faultOf={(name) => blockNameFault(outline, name)}
          commit={(name) => rename(id, name)}
        />
        <IconButton label="Duplicate" keys="Ctrl+D" icon={Copy} onClick={duplicateSelection} />
        <IconButton label="Delete" keys="Delete" icon={Trash2} onClick={deleteSelection} />
      </header>
      <div className="type-row">
        <b title={outline.blocks.get(id)}>{fileNameOf(outline.blocks.get(id) ?? '')}</b>
        <button
          type="button"
          title="Replace the type, and keep the connections"
          onClick={() => attempt(() => chooseType(id))}
        >
          <ArrowLeftRight /> Replace…
        </button>
        <ScenarioButton block={id} />
        {type?.flowgraph && (
          <button type="button" onClick={() => attempt(() => enterBlock(id))}>
            <Layers /> Open
          </button>
        )}
      </div>
      {type?.details ? (
        <details className="help">
          <summary>
            <Prose text={type.summary} />
          </summary>
          <Prose text={type.details} />
        </details>
      ) : (
        <p className="help">
          <Prose text={type?.summary} />
        </p>
      )}
      <Findings findings={findings} />
      {inputs.length > 0 && <h3>Inputs</h3>}
      {inputs.map((port) => (
        <InputField key={port.name} block={id} port={port} />
      ))}
      {Object.keys(params.properties ?? {}).length > 0 && <h3>Parameters</h3>}
      <Members path={path} schema={params} except="type" />
      {outputs.length > 0 && <h3>Outputs</h3>}
      {outputs.map((port) => (
        <Output key={port.name} block={id} port={port} />
      ))}
    </>
  );
}
