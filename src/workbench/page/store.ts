/** What the editor, the run panel and the scenario view share. */
import { create } from 'zustand';

export type View = 'graph' | 'scenario';

export interface WorkbenchState {
  readonly view: View;
  /** The outermost open flowgraph, which is the one that runs. */
  readonly document?: { readonly path: string; readonly text: string };
  /** The text of every open flowgraph that differs from the disk, by path. */
  readonly unsaved: Readonly<Record<string, string>>;
  /** With the names of the flowgraphs around it, as in "receiver/adc". */
  readonly selectedBlock?: string;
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
