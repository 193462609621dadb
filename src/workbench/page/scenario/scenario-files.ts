/** Opening and saving scenarios. Nothing is lost without a question, here or on the disk. */
import { record, startHistory } from '../../document/history.ts';
import { fileNameOf, isExample } from '../../paths.ts';
import type { TextFile } from '../../server/files.ts';
import { call } from '../api.ts';
import { pathInAddress, showInAddress } from '../shell/address.ts';
import {
  askAboutChangedFile,
  askAboutUnsaved,
  chooseFile,
  isConflict,
  saveUnderName,
} from '../shell/file-dialogs.tsx';
import { inTurn } from '../shell/in-turn.ts';
import { attempt, notify, showView } from '../store.ts';
import { fitCamera } from './map/use-camera.ts';
import { isUnsaved, useScenario } from './scenario-store.ts';
import { sceneOf } from './scene.ts';

const FIRST_EXAMPLE = 'example:scenarios/ship.json';

/** What the text was before can still be had by undoing. */
function adopt(file: TextFile): void {
  useScenario.setState(({ history }) => ({ file, history: record(history, () => file.text) }));
}

export async function saveScenarioAs(): Promise<boolean> {
  const { file, history } = useScenario.getState();
  if (!file) return false;
  const saved = await saveUnderName(file.path, (path, version) =>
    call('scenario/save-copy', { from: file.path, path, text: history.text, version }),
  );
  if (!saved) return false;
  adopt(saved);
  showInAddress('scenario', saved.path);
  notify(`Saved ${saved.path}.`);
  return true;
}

async function settleConflict(path: string): Promise<boolean> {
  const choice = await askAboutChangedFile(path);
  if (choice === 'Save mine as a copy') return saveScenarioAs();
  if (choice) adopt(await call('files/read', { path }));
  return false;
}

export const saveScenario = inTurn(async (): Promise<boolean> => {
  const { file, history } = useScenario.getState();
  if (!file || isExample(file.path)) return saveScenarioAs();
  try {
    useScenario.setState({ file: await call('files/save', { ...file, text: history.text }) });
  } catch (error) {
    if (isConflict(error)) return settleConflict(file.path);
    throw error;
  }
  notify(`Saved ${file.path}.`);
  return true;
});

async function mayClose(): Promise<boolean> {
  const state = useScenario.getState();
  if (!state.file || !isUnsaved(state)) return true;
  const choice = await askAboutUnsaved([state.file.path]);
  return choice === 'Save' ? saveScenario() : choice === 'Discard';
}

async function load(path: string): Promise<boolean> {
  if (!(await mayClose())) return false;
  const file = await call('files/read', { path });
  useScenario.setState({ file, history: startHistory(file.text), selected: undefined });
  fitCamera(sceneOf(file.text));
  showInAddress('scenario', path);
  return true;
}

/** Shows the scenario view with this file in it. If it is open already, it keeps its edits. */
export async function openScenario(path: string): Promise<void> {
  const state = useScenario.getState();
  if ((state.file?.path === path && isUnsaved(state)) || (await load(path))) showView('scenario');
}

/** The one that the page's address names, or else an example. */
export async function openFirstScenario(): Promise<void> {
  const [path, isOpen] = [pathInAddress('scenario'), () => useScenario.getState().file !== undefined];
  try {
    if (path !== undefined && !isOpen()) await load(path);
  } finally {
    if (!isOpen()) await load(FIRST_EXAMPLE);
  }
}

async function followAddress(): Promise<void> {
  const path = pathInAddress('scenario');
  if (path !== undefined && path !== useScenario.getState().file?.path) await openScenario(path);
}

/** Follows what other programs have done to the file, unless it has unsaved changes. */
async function catchUpWithDisk(): Promise<void> {
  const { file } = useScenario.getState();
  const onDisk = file && (await call('files/read', { path: file.path }).catch(() => undefined));
  const state = useScenario.getState();
  if (!onDisk || onDisk.version === file.version || state.file !== file || isUnsaved(state)) return;
  adopt(onDisk);
  notify(`${fileNameOf(file.path)} changed on the disk, and was loaded again.`);
}

export function startScenarios(): void {
  if (pathInAddress('scenario') && !pathInAddress('open')) showView('scenario');
  addEventListener('focus', catchUpWithDisk);
  addEventListener('hashchange', () => attempt(followAddress));
}

export async function chooseScenario(): Promise<void> {
  const path = await chooseFile('Open a scenario', (await call('editor/list', {})).scenarios);
  if (path !== undefined) await load(path);
}
