/** What can be put in a flowgraph: the known types, and the folder's plug-ins and flowgraphs that it does not use yet. */
import { useMemo } from 'react';
import { addBlock, addPlugin } from '../../document/block-edits.ts';
import type { BlockType } from '../../document/block-type.ts';
import { fileNameOf, isExample } from '../../paths.ts';
import { call } from '../api.ts';
import { draftOf } from './checking.ts';
import { type EditorState, setOwnTypes, shownOutline, shownPath, useEditor } from './editor-store.ts';
import { pathFrom } from './file-actions.ts';

export interface Offer {
  readonly key: string;
  readonly label: string;
  readonly family: string;
  readonly summary: string;
  readonly known?: BlockType;
  readonly type?: string;
  readonly plugin?: string;
  readonly flowgraph?: string;
}

const FIRST_FAMILIES = ['plug-ins', 'basic'];

export function offersOf({
  types,
  listing,
  trail,
}: Pick<EditorState, 'types' | 'listing' | 'trail'>): Offer[] {
  const known = [...types.values()];
  const loaded = known.map((entry): Offer => {
    const { type, family, summary } = entry;
    return {
      key: type,
      label: /\.jsonc?$/i.test(type) ? fileNameOf(type) : type,
      family,
      summary,
      known: entry,
    };
  });
  const plugins = listing.plugins
    .filter(({ path }) => !known.some(({ plugin }) => plugin === path))
    .map(({ path, type, summary }, i) => ({
      key: `${path} ${i}`,
      label: type ?? fileNameOf(path),
      family: 'plug-ins',
      summary: `${summary ?? ''} From ${path}.`.trim(),
      type,
      plugin: path,
    }));
  const isInUse = (path: string): boolean =>
    known.some(({ flowgraph }) => flowgraph === path) || trail.some((level) => level.path === path);
  const flowgraphs = listing.flowgraphs
    .filter(({ path, hasPorts }) => hasPorts && !isExample(path) && !isInUse(path))
    .map(({ path, title }) => ({
      key: `${path} `,
      label: fileNameOf(path),
      family: 'flowgraphs',
      summary: title ?? path,
      flowgraph: path,
    }));
  const rank = ({ family }: Offer): number => FIRST_FAMILIES.toReversed().indexOf(family);
  return [...loaded, ...plugins, ...flowgraphs].sort((a, b) => rank(b) - rank(a));
}

export function useOffers(): Offer[] {
  const types = useEditor((state) => state.types);
  const listing = useEditor((state) => state.listing);
  const trail = useEditor((state) => state.trail);
  return useMemo(() => offersOf({ types, listing, trail }), [types, listing, trail]);
}

/** Those that match every word: by name first, and then by what they say of themselves. */
export function search(offers: readonly Offer[], query: string): Offer[] {
  const words = query
    .toLowerCase()
    .split(/[\s-]+/)
    .filter(Boolean);
  const hasWords = (text: string): boolean => {
    const own = text.toLowerCase().split(/[^\p{L}\d]+/u);
    const starts = (word: string): boolean => own.some((other) => other.startsWith(word));
    return words.every(starts) || starts(words.join(''));
  };
  const rank = ({ label, family, summary, known }: Offer): number => {
    const name = label.toLowerCase();
    const choices = Object.values(known?.params.properties ?? {}).flatMap((schema) => schema.enum ?? []);
    const index = [
      name === words.join('-'),
      name.startsWith(words.join('-')),
      words.every((word) => name.includes(word)),
      hasWords(`${name} ${family} ${summary}`),
      hasWords(`${name} ${summary} ${known?.details ?? ''} ${choices.join(' ')}`),
    ].indexOf(true);
    return index < 0 ? Infinity : index;
  };
  return offers.filter((offer) => rank(offer) < Infinity).sort((a, b) => rank(a) - rank(b));
}

/** Loads an offer's type. `prepare` gives a text what it needs to use it. */
export async function takeOffer(offer: Offer): Promise<{ type: BlockType; prepare(text: string): string }> {
  if (offer.known) return { type: offer.known, prepare: (text) => text };
  const state = useEditor.getState();
  const [path, { text }, draft] = [shownPath(state), shownOutline(state), draftOf(state)];
  const source = offer.plugin ?? offer.flowgraph ?? '';
  const prepare = (before: string): string =>
    offer.plugin ? addPlugin(before, pathFrom(path, source)) : before;
  const trial = {
    ...draft,
    texts: {
      ...draft.texts,
      [path]: offer.plugin ? prepare(text) : addBlock(text, 'trial block', pathFrom(path, source)),
    },
  };
  const own = await call('editor/types', trial);
  const found = own.filter(({ plugin, flowgraph }) => (plugin ?? flowgraph) === source);
  const type = found.find((candidate) => candidate.type === offer.type) ?? found[0];
  if (!type) {
    const { findings } = await call('editor/check', trial);
    throw new Error(
      findings.find(({ message, file }) => `${message} ${file}`.includes(fileNameOf(source)))?.message ??
        `${source} cannot be loaded.`,
    );
  }
  if (shownPath(useEditor.getState()) !== path)
    throw new Error(`${offer.label} was not added, since another file is shown now.`);
  setOwnTypes(own);
  return { type, prepare };
}
