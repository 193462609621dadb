/** What the user does to the shown flowgraph, by mouse or by key. */
import { portName } from '../../../runtime/graph.ts';
import { canCarry, summarizePort } from '../../../runtime/ports.ts';
import {
  addBlock,
  duplicateBlocks,
  nameForType,
  removeBlock,
  renameBlock,
  replaceType,
  supersededBy,
} from '../../document/block-edits.ts';
import type { BlockType } from '../../document/block-type.ts';
import { connect, disconnect, splice } from '../../document/link-edits.ts';
import { isSameEnd, type Link, linkName, type Outline } from '../../document/outline.ts';
import { notify } from '../store.ts';
import { copyPlace, type Point, place } from './canvas/placement.ts';
import { edit, NOTHING, selectedBlocks, selectedLink, shownOutline } from './editor-store.ts';
import { type Offer, takeOffer } from './offers.ts';

/** Why a connection cannot be made, if it cannot. */
export function linkFault(outline: Outline, link: Link): string | undefined {
  const { from, to } = link;
  if (!outline.blocks.has(from.block) || !outline.blocks.has(to.block))
    return 'Set the flowgraph’s own ports in its form.';
  if (outline.downstreamOf(to.block).has(from.block))
    return 'Streams flow one way, and that would make a cycle.';
  if (outline.fits(link)) return undefined;
  const [given, taken] = [outline.portOf(from, 'outputs'), outline.portOf(to, 'inputs')].map((port) =>
    summarizePort(port ?? {}),
  );
  return `${portName(from)} gives ${given}, but ${portName(to)} takes ${taken}.`;
}

/** Makes the first of these connections that can be made, and prefers one to a free input. `moved` names one that it replaces. */
export function connectAny(candidates: readonly Link[], moved?: string): void {
  const outline = shownOutline();
  const possible = candidates.filter((link) => !linkFault(outline, link));
  const link =
    possible.find(({ to }) => !outline.links.some((other) => isSameEnd(other.to, to))) ?? possible[0];
  if (!link) {
    if (candidates.length > 0) notify(linkFault(outline, candidates[0]) ?? '');
  } else if (linkName(link) !== moved) {
    const cut = (current: Outline): Outline =>
      current.withText(disconnect(current, (old) => linkName(old) === moved));
    edit((current) => connect(cut(current), link), {
      selection: moved === undefined ? undefined : { blocks: [], link: linkName(link) },
    });
  }
}

/** Where a new block goes: into a connection, or after a block. */
export interface Anchor {
  readonly link?: Link;
  readonly after?: string;
  readonly at?: Point;
}

export function selectedAnchor(): Anchor {
  const blocks = selectedBlocks();
  return { link: selectedLink(), after: blocks.length === 1 ? blocks[0] : undefined };
}

/** How a block of a type would be connected at an anchor. */
export function joinOf(
  outline: Outline,
  { inputs: [input], outputs: [output] }: BlockType,
  { link, after }: Anchor,
): { from: Link['from']; through?: Link } | undefined {
  const from = link?.from ?? (after === undefined ? undefined : outline.endOf({ block: after }, 'outputs'));
  const given = from && outline.portOf(from, 'outputs');
  if (!from || !given || !input || !canCarry(input, given)) return undefined;
  return {
    from,
    through: link && output && canCarry(outline.portOf(link.to, 'inputs') ?? {}, output) ? link : undefined,
  };
}

export async function addOffer(offer: Offer, anchor: Anchor): Promise<void> {
  const { type, prepare } = await takeOffer(offer);
  const id = nameForType(shownOutline(), type.type);
  const join = joinOf(shownOutline(), type, anchor);
  if (anchor.at) place(id, anchor.at);
  edit(
    (before) => {
      const outline = before.withText(addBlock(prepare(before.text), id, type.type));
      if (join?.through) return splice(outline, join.through, id);
      return join
        ? connect(outline, { from: join.from, to: outline.endOf({ block: id }, 'inputs') })
        : outline.text;
    },
    { selection: { blocks: [id] } },
  );
  if (anchor.link && !join)
    notify(`${id} cannot take what ${portName(anchor.link.from)} gives, so it is not connected.`);
}

const removeBlocks = (outline: Outline, ids: readonly string[]): string =>
  ids.reduce((text, id) => removeBlock(outline.withText(text), id), outline.text);

export async function replaceWithOffer(id: string, offer: Offer): Promise<void> {
  const { type, prepare } = await takeOffer(offer);
  const outline = shownOutline();
  if (!outline.blocks.has(id)) return;
  const { text, dropped } = replaceType(outline, id, type);
  const superseded = supersededBy(outline.withText(text), id);
  edit(() => prepare(removeBlocks(outline.withText(text), superseded)));
  const notes = [
    superseded.length > 0 && `Removed, since ${offer.label} does that work itself: ${superseded.join(', ')}.`,
    dropped.length > 0 && `Left out, since ${offer.label} cannot take them: ${dropped.join(', ')}.`,
  ].filter(Boolean);
  if (notes.length > 0) notify(notes.join('\n'));
}

export function rename(id: string, name: string): void {
  copyPlace(id, name);
  edit((outline) => renameBlock(outline, id, name), { selection: { blocks: [name] } });
}

export function deleteSelection(): void {
  const link = selectedLink();
  edit(
    (outline) => {
      const cut = link ? disconnect(outline, (other) => linkName(other) === linkName(link)) : outline.text;
      return removeBlocks(outline.withText(cut), selectedBlocks());
    },
    { selection: NOTHING },
  );
}

export function duplicateSelection(): void {
  const { text, copies } = duplicateBlocks(shownOutline(), selectedBlocks());
  if (copies.length > 0) edit(() => text, { selection: { blocks: copies } });
}
