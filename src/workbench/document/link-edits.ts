/** Changes to "connections" that leave the user's chains as whole as they can be. Each gives the new text. */
import { parseEndpoint } from '../../runtime/graph.ts';
import { appendAt, insertItem, nodeAt, parse, removeAt, setAt } from './json-text.ts';
import { type Hop, isSameEnd, type Link, linkName, type Outline, splitChain } from './outline.ts';

/** A longer chain is not made longer still. */
const MOST_CHAIN_CHARACTERS = 100;

const chainPath = (index: number): [string, number] => ['connections', index];

const namesOf = (links: readonly Link[]): string => links.map(linkName).sort().join('\n');

/** Puts chains in the place of one. */
function replaceChain({ text }: Outline, index: number, [first, second]: readonly string[]): string {
  if (first === undefined) return removeAt(text, chainPath(index));
  const edited = setAt(text, chainPath(index), JSON.stringify(first));
  const list = nodeAt(parse(edited), ['connections']);
  return second !== undefined && list ? insertItem(edited, list, index + 1, JSON.stringify(second)) : edited;
}

function cut(outline: Outline, { chain, hop }: Hop): string {
  const parts = splitChain(outline.chains[chain]);
  const hops = outline.hopsOf(outline.chains[chain]);
  // A name at the cut now stands at an end, where its port would be taken for one of the other side.
  const left = hop > 1 && [...parts.slice(0, 2 * hop - 2), outline.spell(hops[hop - 2].to, 'inputs')];
  const right = hop < hops.length && [outline.spell(hops[hop].from, 'outputs'), ...parts.slice(2 * hop + 1)];
  return replaceChain(
    outline,
    chain,
    [left, right].flatMap((half) => (half ? [half.join('')] : [])),
  );
}

export function disconnect(outline: Outline, isUnwanted: (link: Link) => boolean): string {
  const hop = outline.hops.find(isUnwanted);
  return hop ? disconnect(outline.withText(cut(outline, hop)), isUnwanted) : outline.text;
}

/** Rewrites the first chain for which one of the proposals means just what it meant, less `dropped`, plus `added`. */
function rewriteChain(
  outline: Outline,
  change: { readonly dropped: readonly Link[]; readonly added: readonly Link[] },
  propose: (parts: string[], arrow: string) => string[],
): string | undefined {
  const dropped = change.dropped.map(linkName);
  for (const [index, chain] of outline.chains.entries()) {
    const hops = outline.hopsOf(chain);
    const kept = hops.filter((hop) => !dropped.includes(linkName(hop)));
    if (hops.length === 0 || kept.length + dropped.length !== hops.length) continue;
    const parts = splitChain(chain);
    const wanted = namesOf([...kept, ...change.added]);
    const found = propose(parts, parts[1]).find((proposal) => namesOf(outline.hopsOf(proposal)) === wanted);
    if (found !== undefined) return replaceChain(outline, index, [found]);
  }
  return undefined;
}

/** An input takes one stream, so this replaces what fed it. */
export function connect(given: Outline, link: Link): string {
  if (given.hops.some((hop) => linkName(hop) === linkName(link))) return given.text;
  const outline = given.withText(disconnect(given, ({ to }) => isSameEnd(to, link.to)));
  const [from, to] = [outline.spell(link.from, 'outputs'), outline.spell(link.to, 'inputs')];
  const extended = rewriteChain(outline, { dropped: [], added: [link] }, (parts, arrow) =>
    [
      [...parts, arrow, to],
      [from, arrow, ...parts],
    ]
      .map((longer) => longer.join(''))
      .filter(({ length }) => length <= MOST_CHAIN_CHARACTERS),
  );
  return extended ?? appendAt(outline.text, ['connections'], JSON.stringify(`${from} -> ${to}`));
}

function relink(outline: Outline, dropped: readonly Link[], added: readonly Link[]): string {
  const names = dropped.map(linkName);
  const cutText = disconnect(outline, (link) => names.includes(linkName(link)));
  return added.reduce((text, link) => connect(outline.withText(text), link), cutText);
}

/** Leads a link through a block's first input and output. */
export function splice(outline: Outline, link: Link, block: string): string {
  const added = [
    { from: link.from, to: outline.endOf({ block }, 'inputs') },
    { from: outline.endOf({ block }, 'outputs'), to: link.to },
  ];
  const inPlace = rewriteChain(outline, { dropped: [link], added }, (parts, arrow) =>
    parts.flatMap((_, i) => (i % 2 === 1 ? [parts.toSpliced(i, 0, arrow, block).join('')] : [])),
  );
  return relink(outline.withText(inPlace ?? outline.text), [link], added);
}

/** Takes a block out of every chain. What fed it feeds what it fed, where their kinds agree. */
export function bypass(outline: Outline, block: string): string {
  const feed = outline.links.find(({ to }) => isSameEnd(to, outline.endOf({ block }, 'inputs')));
  const onward = outline.links.filter(
    ({ from, to }) =>
      feed && isSameEnd(from, outline.endOf({ block }, 'outputs')) && outline.fits({ from: feed.from, to }),
  );
  const added = feed ? onward.map(({ to }) => ({ from: feed.from, to })) : [];
  const withoutIt = (parts: string[]): string[] =>
    parts.flatMap((part, i) =>
      i > 0 && parseEndpoint(part).block === block ? [parts.toSpliced(i - 1, 2).join('')] : [],
    );
  const inPlace = onward
    .map((link, i) => feed && rewriteChain(outline, { dropped: [feed, link], added: [added[i]] }, withoutIt))
    .find((text) => text !== undefined);
  const touching = outline.hops.filter(({ from, to }) => from.block === block || to.block === block);
  return relink(
    outline.withText(inPlace ?? outline.text),
    touching,
    added.filter(({ from, to }) => from.block !== block && to.block !== block),
  );
}
