/** What the editor, the run panel and the scenario view share. */
import { create } from 'zustand';
import { causeOf } from '../../errors.ts';

export type View = 'graph' | 'scenario';

export interface WorkbenchState {
  readonly view: View;
  /** The outermost open flowgraph, which is the one that runs. */
  readonly document?: { readonly path: string; readonly text: string };
  /** The text of every open flowgraph that differs from the disk, by path. */
  readonly unsaved: Readonly<Record<string, string>>;
  /** The output behind the selected connection, as in "receiver/adc.out". */
  readonly selectedOutput?: string;
  readonly notice?: { readonly text: string; readonly tone: 'info' | 'error' };
}

export const useWorkbench = create<WorkbenchState>(() => ({ view: 'graph', unsaved: {} }));

export function showView(view: View): void {
  useWorkbench.setState({ view });
}

/** Shows a line at the foot of the page. An error stays until it is dismissed. */
export function notify(text: string, tone: 'info' | 'error' = 'info'): void {
  useWorkbench.setState({ notice: { text, tone } });
}

/** Runs an action whose failure the user should read. */
export function attempt(action: () => Promise<unknown>): void {
  action().catch((error) => notify(causeOf(error), 'error'));
}
