/** Where the user has put blocks. The file has no place for that, so the browser remembers it. */
import { create } from 'zustand';
import { type EditorState, shownPath, useEditor } from '../editor-store.ts';
import type { Point } from './layout.ts';

export type { Point };

export interface Placement {
  /** Once a connected block has been moved, nothing moves by itself. Until then only loose ones have places. */
  readonly isByHand: boolean;
  readonly positions: readonly (readonly [string, Point])[];
  /** As they were when the first block was moved. */
  readonly routes: readonly (readonly [string, readonly Point[]])[];
  readonly showsParams: boolean;
}

const AUTOMATIC: Placement = { isByHand: false, positions: [], routes: [], showsParams: false };

export const usePlacement = create<Placement>(() => AUTOMATIC);

const keyOf = (state: EditorState): string => `skywave placement 1 ${state.folder}/${shownPath(state)}`;

/** A browser may refuse storage, and then places last only while the file is shown. */
export function rememberPlacement(): void {
  const [key, placement] = [keyOf(useEditor.getState()), usePlacement.getState()];
  try {
    if (placement.isByHand) localStorage.setItem(key, JSON.stringify(placement));
    else localStorage.removeItem(key);
  } catch {}
}

function recalled(key: string): Placement {
  try {
    return JSON.parse(localStorage.getItem(key) ?? 'null') ?? AUTOMATIC;
  } catch {
    return AUTOMATIC;
  }
}

export function place(id: string, point: Point): void {
  usePlacement.setState(({ positions }) => ({ positions: [...new Map(positions).set(id, point)] }));
}

export function copyPlace(id: string, name: string): void {
  const point = new Map(usePlacement.getState().positions).get(id);
  if (point) place(name, point);
  rememberPlacement();
}

export function arrangeAutomatically(): void {
  usePlacement.setState(AUTOMATIC);
  rememberPlacement();
}

useEditor.subscribe((state, before) => {
  if (keyOf(state) === keyOf(before)) return;
  const isSavedAs = state.trail.length === before.trail.length && state.report !== undefined;
  if (isSavedAs) rememberPlacement();
  else usePlacement.setState(recalled(keyOf(state)));
});
