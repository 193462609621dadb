/** The latest run, as far as this page has heard. */
import { create } from 'zustand';
import { causeOf } from '../../../errors.ts';
import type { Figure } from '../../../runtime/figures.ts';
import type { DetectionList } from '../../server/runs/detection-list.ts';
import type { RunStatus } from '../../server/runs/watched-run.ts';
import { call } from '../api.ts';
import { notify } from '../store.ts';

export type Tab = 'detections' | 'signal' | 'figures' | 'messages';

export interface RunState {
  readonly status?: RunStatus;
  /** From the click until the run has ended. */
  readonly isActive: boolean;
  readonly list?: DetectionList;
  /** Undefined until they have been drawn. */
  readonly figures?: readonly Figure[];
  /** The texts that ran, where this page started the run. */
  readonly texts?: Readonly<Record<string, string>>;
  readonly isOpen: boolean;
  readonly tab: Tab;
  /** Until the user chooses one, the tab follows what the run has to show. */
  readonly chosenTab?: Tab;
  /** The output on the signal tab. */
  readonly output?: string;
  /** As the user typed it. Empty leaves the seed to the file, or to chance. */
  readonly seedText: string;
}

export interface RunOrder {
  readonly path: string;
  /** In place of the file's own. */
  readonly text?: string;
  /** Other unsaved texts, by path. */
  readonly files?: Readonly<Record<string, string>>;
  /** As with `--set`. */
  readonly settings?: Readonly<Record<string, unknown>>;
  readonly seed?: number;
  /** False leaves the panel as it is, unless the run fails. */
  readonly reveal?: boolean;
}

const STATUS_MS = 120;
const LIST_MS = 300;

export const useRun = create<RunState>(() => ({
  isActive: false,
  isOpen: false,
  tab: 'detections',
  seedText: '',
}));

export const hasEnded = ({ phase }: RunStatus): boolean => ['done', 'stopped', 'failed'].includes(phase);
export const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));
export const showTab = (tab: Tab): void => useRun.setState({ tab, chosenTab: tab, isOpen: true });

let following = new AbortController();

/** The user's own tab, unless this run has nothing for it. */
function fittingTab({ phase, detectors, seed }: RunStatus, figures?: readonly Figure[]): Tab {
  const { tab, chosenTab } = useRun.getState();
  if (phase === 'failed') return 'messages';
  if (seed === undefined) return chosenTab ?? (tab === 'messages' ? 'detections' : tab);
  if (detectors.length > 0) return chosenTab ?? 'detections';
  if (chosenTab && chosenTab !== 'detections') return chosenTab;
  return figures?.length ? 'figures' : 'signal';
}

async function follow(first: RunStatus, signal: AbortSignal): Promise<void> {
  const { id } = first;
  let [status, listVersion, listedMs] = [first, -1, -Infinity];
  for (;;) {
    const isListDue = hasEnded(status) || performance.now() > listedMs + LIST_MS;
    const isListNew = isListDue && status.listVersion !== listVersion;
    const list = isListNew ? await call('runs/detections', { id }, signal) : useRun.getState().list;
    if (isListNew) [listVersion, listedMs] = [status.listVersion, performance.now()];
    const isOpen = useRun.getState().isOpen || status.phase === 'failed';
    useRun.setState({ status, list, isOpen, isActive: !hasEnded(status), tab: fittingTab(status) });
    if (hasEnded(status)) break;
    await pause(STATUS_MS);
    status = await call('runs/status', { id, version: status.version }, signal);
  }
  const figures = await call('runs/figures', { id }, signal);
  // Drawing a plug-in's figure can fail after the run itself has ended.
  status = await call('runs/status', { id, version: 0 }, signal);
  useRun.setState({ status, figures, tab: fittingTab(status, figures) });
}

async function watch(begin: (signal: AbortSignal) => Promise<RunStatus | null>): Promise<void> {
  following.abort();
  following = new AbortController();
  const { signal } = following;
  try {
    const status = await begin(signal);
    if (status) await follow(status, signal);
  } catch (error) {
    if (signal.aborted) return;
    notify(causeOf(error), 'error');
    useRun.setState({ isActive: false, status: undefined, list: undefined, figures: undefined });
  }
}

/** Stops any earlier run. Resolves when this one has ended, however it ends. */
export function startRun({ path, text, files, settings, seed, reveal = true }: RunOrder): Promise<void> {
  const texts = { ...files, ...(text !== undefined && { [path]: text }) };
  useRun.setState(({ isOpen, chosenTab, status }) => ({
    isActive: true,
    isOpen: isOpen || reveal,
    chosenTab: status?.phase === 'failed' && chosenTab === 'messages' ? undefined : chosenTab,
    figures: undefined,
    texts,
  }));
  return watch((signal) => call('runs/start', { path, texts, settings, seed }, signal));
}

/** A second call does not wait for the run to close its blocks. */
export async function stopRun(): Promise<void> {
  const { status } = useRun.getState();
  try {
    // The page may not have heard of a run that it has only just asked for.
    const { id } = (await call('runs/latest', {})) ?? {};
    if (id) await call('runs/stop', { id, force: id === status?.id && status.phase === 'stopping' });
  } catch (error) {
    notify(causeOf(error), 'error');
  }
}

/** A run goes on without its page. One that is opened again takes it up, so that it can be stopped. */
export function rejoinRun(): Promise<void> {
  return watch((signal) => call('runs/latest', {}, signal));
}
