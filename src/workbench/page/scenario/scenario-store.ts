/** The open scenario. Its text is the only truth: every edit changes the text, and all else is read from it. */
import { create } from 'zustand';
import type { GeoPoint } from '../../../physics/geometry.ts';
import { type History, record, startHistory } from '../../document/history.ts';
import { parse } from '../../document/json-text.ts';
import type { TextFile } from '../../server/files.ts';
import type { ShipId } from '../../server/scenario/messages.ts';
import { notify, useWorkbench } from '../store.ts';
import { addShip, applyChanges, type Change, entryCount, removeShip } from './changes.ts';
import { usePreview } from './preview-store.ts';
import { isSameShip, type Scene, type SceneShip, sceneOf } from './scene.ts';

interface ScenarioState {
  /** As it was read or saved last. */
  readonly file?: TextFile;
  readonly history: History;
  readonly selected?: ShipId;
  readonly beamFollows: boolean;
}

/** The scenario as it was when a gesture began. */
export interface EditContext {
  readonly scene: Scene;
  readonly ship?: SceneShip;
  /** The same ship, if the beam is to stay on it. */
  readonly followed?: SceneShip;
}

export const useScenario = create<ScenarioState>(() => ({ history: startHistory(''), beamFollows: true }));

export const isUnsaved = ({ file, history }: ScenarioState): boolean => !!file && file.text !== history.text;

// A flowgraph that names this file runs with the edits too.
useScenario.subscribe((state, before) => {
  if (!state.file || (state.file === before.file && state.history.text === before.history.text)) return;
  const others = Object.entries(useWorkbench.getState().unsaved).filter(
    ([path]) => path !== before.file?.path,
  );
  const own = isUnsaved(state) ? { [state.file.path]: state.history.text } : {};
  useWorkbench.setState({ unsaved: { ...Object.fromEntries(others), ...own } });
});

let gestures = 0;

/** The edits of one gesture are one step to undo. */
export const newGesture = (): string => String(++gestures);

export function selectedIn({ ships }: Scene, selected?: ShipId): SceneShip | undefined {
  return ships.find((ship) => isSameShip(ship, selected)) ?? ships[0];
}

export function selectShip({ entry, member }: ShipId): void {
  if (!isSameShip(useScenario.getState().selected, { entry, member })) {
    useScenario.setState({ selected: { entry, member } });
  }
}

export function step(change: (history: History) => History): void {
  useScenario.setState(({ history }) => ({ history: change(history) }));
}

export function edit(changesOf: (now: EditContext) => Change[], gesture?: string): void {
  const { history, selected, beamFollows } = useScenario.getState();
  if (!parse(history.text)) {
    notify('The scenario’s JSON is broken. Mend it in the JSON tab first.', 'error');
    return;
  }
  const change = (text: string): string => {
    const scene = sceneOf(text, usePreview.getState().parts.setting);
    const ship = selectedIn(scene, selected);
    return applyChanges(text, changesOf({ scene, ship, followed: beamFollows ? ship : undefined }));
  };
  useScenario.setState({ history: record(history, change, gesture) });
}

export function createShip(place?: GeoPoint): void {
  let entry = 0;
  edit(({ scene }) => {
    entry = entryCount(scene);
    return addShip(scene, place);
  });
  selectShip({ entry, member: 0 });
}

export function deleteShip(ship: SceneShip): void {
  edit(({ scene }) => removeShip(scene, ship));
  selectShip({ entry: Math.max(0, ship.entry - 1), member: 0 });
}
