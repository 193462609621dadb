/** Opening and saving scenarios. Nothing is lost without a question, here or on the disk. */
import { causeOf } from '../../../errors.ts';
import { record, startHistory } from '../../document/history.ts';
import { fileNameOf, isExample } from '../../paths.ts';
import type { TextFile } from '../../server/files.ts';
import { call } from '../api.ts';
import {
  askAboutChangedFile,
  askAboutUnsaved,
  chooseFile,
  isConflict,
  saveUnderName,
} from '../shell/file-dialogs.tsx';
import { notify, showView } from '../store.ts';
import { fitCamera } from './map/use-camera.ts';
import { isUnsaved, useScenario } from './scenario-store.ts';
import { sceneOf } from './scene.ts';

const FIRST_EXAMPLE = 'example:scenarios/ship.json';

const fragment = (): URLSearchParams => new URLSearchParams(location.hash.slice(1));

/** So that reloading the page opens the same file. */
function showInAddress(path: string): void {
  const parts = fragment();
  parts.set('scenario', path);
  window.history.replaceState(null, '', `${location.search}#${parts}`);
}

/** False if it fails, and the user is told why. */
async function attempt(act: () => Promise<boolean>): Promise<boolean> {
  try {
    return await act();
  } catch (error) {
    notify(causeOf(error), 'error');
    return false;
  }
}

/** What the text was before can still be had by undoing. */
function adopt(file: TextFile): void {
  useScenario.setState(({ history }) => ({ file, history: record(history, () => file.text) }));
}

export function saveScenarioAs(): Promise<boolean> {
  return attempt(async () => {
    const { file, history } = useScenario.getState();
    if (!file) return false;
    const saved = await saveUnderName(file.path, (path, version) =>
      call('scenario/save-copy', { from: file.path, path, text: history.text, version }),
    );
    if (!saved) return false;
    adopt(saved);
    showInAddress(saved.path);
    notify(`Saved ${saved.path}`);
    return true;
  });
}

async function settleConflict(path: string): Promise<boolean> {
  const choice = await askAboutChangedFile(path);
  if (choice === 'Save mine as a copy') return saveScenarioAs();
  if (choice) adopt(await call('files/read', { path }));
  return false;
}

export function saveScenario(): Promise<boolean> {
  return attempt(async () => {
    const { file, history } = useScenario.getState();
    if (!file || isExample(file.path)) return saveScenarioAs();
    try {
      useScenario.setState({ file: await call('files/save', { ...file, text: history.text }) });
    } catch (error) {
      if (isConflict(error)) return settleConflict(file.path);
      throw error;
    }
    notify(`Saved ${file.path}`);
    return true;
  });
}

async function mayClose(): Promise<boolean> {
  const state = useScenario.getState();
  if (!state.file || !isUnsaved(state)) return true;
  const choice = await askAboutUnsaved([state.file.path]);
  return choice === 'Save' ? saveScenario() : choice === 'Discard';
}

function load(path: string): Promise<boolean> {
  return attempt(async () => {
    if (!(await mayClose())) return false;
    const file = await call('files/read', { path });
    useScenario.setState({ file, history: startHistory(file.text), selected: undefined });
    fitCamera(sceneOf(file.text));
    showInAddress(path);
    return true;
  });
}

/** Shows the scenario view with this file in it. If it is open already, it keeps its edits. */
export async function openScenario(path: string): Promise<void> {
  const state = useScenario.getState();
  if ((state.file?.path === path && isUnsaved(state)) || (await load(path))) showView('scenario');
}

/** The one that the page's address names, or else an example. */
export async function openFirstScenario(): Promise<void> {
  if (!useScenario.getState().file) await load(fragment().get('scenario') ?? FIRST_EXAMPLE);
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
  if (fragment().has('scenario') && !fragment().has('open')) showView('scenario');
  addEventListener('focus', catchUpWithDisk);
}

export function chooseScenario(): Promise<boolean> {
  return attempt(async () => {
    const path = await chooseFile('Open a scenario', (await call('editor/list', {})).scenarios);
    return path !== undefined && load(path);
  });
}
