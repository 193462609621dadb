/** What a field needs to know of the value at its path. */
import { createContext, useContext } from 'react';
import { mentions } from '../../../document/block-edits.ts';
import { nodeAt, type Path, textsUnder } from '../../../document/json-text.ts';
import { shownOutline, shownPrefix, useEditor } from '../editor-store.ts';
import type { ShownFinding } from '../findings.ts';

export const FindingsContext = createContext<readonly ShownFinding[]>([]);

export const isSamePath = (a: Path, b: Path | undefined): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Those at a path or, with `deep`, within it. For a variable, also those of the values that use it. */
export function useFindingsAt(path: Path, deep: boolean): ShownFinding[] {
  const { root } = useEditor(shownOutline);
  const usesVariable = (here: Path): boolean =>
    path[0] === 'variables' &&
    here.length > 2 &&
    textsUnder(nodeAt(root, here)).some(({ value }) => mentions(value, String(path[1])));
  return useContext(FindingsContext).filter(
    ({ here }) => here && (isSamePath(path, deep ? here.slice(0, path.length) : here) || usesVariable(here)),
  );
}

/** What the last check made of the value at a path: null if it came out as not given. */
export function useWorkedOut([section, name, ...inner]: Path): unknown {
  return useEditor((state) => {
    const { variables, blocks } = state.report?.values ?? {};
    if (section === 'variables') return state.trail.length === 1 ? Object(variables)[name] : undefined;
    const params = Object(blocks)[shownPrefix(state) + name];
    return params && (inner.reduce((value, key) => Object(value)[key], params) ?? null);
  });
}
