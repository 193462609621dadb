import './palette.css';
import { group } from 'd3-array';
import { Search } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { summarizePort } from '../../../runtime/ports.ts';
import type { PortType } from '../../document/block-type.ts';
import { moveThroughItems } from '../shell/arrow-keys.ts';
import { attempt } from '../store.ts';
import { shownOutline, useEditor } from './editor-store.ts';
import { addOffer, joinOf, selectedAnchor } from './graph-actions.ts';
import { type Offer, search, useOffers } from './offers.ts';
import { kindClass } from './words.ts';

export const OFFER_MEDIA_TYPE = 'application/x-skywave-block';

export function KindMark({ port }: { port?: PortType }): ReactNode {
  return <span className={`kind-mark ${port ? kindClass(port) : ''}`} title={port && summarizePort(port)} />;
}

/** What adding it would do, given what is selected. */
function outcomeOf({ known }: Offer): string | undefined {
  const join = known && joinOf(shownOutline(), known, selectedAnchor());
  if (!join) return undefined;
  return join.through
    ? `Goes between ${join.from.block} and ${join.through.to.block}.`
    : `Goes after ${join.from.block}.`;
}

interface OfferListProps {
  readonly offers: readonly Offer[];
  readonly label: string;
  readonly isDraggable?: boolean;
  noteOn?(offer: Offer): string | undefined;
  choose(offer: Offer): void;
}

/** A search field and the types that match it, by family until something is typed. */
export function OfferList({ offers, label, isDraggable, noteOn, choose }: OfferListProps): ReactNode {
  const [query, setQuery] = useState('');
  const isSearching = query.trim() !== '';
  const found = isSearching ? search(offers, query) : offers;
  const take = (offer: Offer): void => {
    if (isSearching) document.activeElement?.closest('search')?.querySelector('input')?.focus();
    setQuery('');
    choose(offer);
  };
  return (
    <search className={`offers ${isSearching ? 'searching' : ''}`} onKeyDown={moveThroughItems}>
      <label className="search-field">
        <Search />
        <input
          type="search"
          aria-label={label}
          placeholder={label}
          data-autofocus
          spellCheck={false}
          value={query}
          onChange={(event) => setQuery(event.target.value)}
        />
      </label>
      <div className="offer-groups" tabIndex={-1}>
        {[...group(found, ({ family }) => (isSearching ? '' : family))].map(([family, members]) => (
          <section key={family}>
            {family && <h3>{family}</h3>}
            {members.map((offer) => (
              <button
                key={offer.key}
                type="button"
                className="quiet offer"
                aria-label={offer.label}
                title={[offer.summary, noteOn?.(offer)].filter(Boolean).join('\n')}
                data-item
                tabIndex={-1}
                draggable={isDraggable}
                onDragStart={({ dataTransfer }) => dataTransfer.setData(OFFER_MEDIA_TYPE, offer.key)}
                onClick={() => take(offer)}
              >
                <span className="offer-name">{offer.label}</span>
                <KindMark port={offer.known?.inputs[0]} />
                <KindMark port={offer.known?.outputs[0]} />
                <small>
                  {offer.summary} <em>{noteOn?.(offer)}</em>
                </small>
              </button>
            ))}
          </section>
        ))}
        {found.length === 0 && <p className="muted">No block matches.</p>}
      </div>
    </search>
  );
}

export function Palette(): ReactNode {
  useEditor((state) => state.selection);
  const isUsable = useEditor((state) => shownOutline(state).root !== undefined);
  return (
    <aside className="palette" aria-label="Palette" inert={!isUsable}>
      <OfferList
        offers={useOffers()}
        label="Add a block"
        isDraggable
        noteOn={outcomeOf}
        choose={(offer) => attempt(() => addOffer(offer, selectedAnchor()))}
      />
      <footer>
        {(['samples', 'matrix', 'records'] as const).map((kind) => (
          <span key={kind}>
            <span className={`kind-mark ${kindClass({ kind })}`} /> {kind}
          </span>
        ))}
      </footer>
    </aside>
  );
}
