/** Modal dialogs that are awaited like a call. */
import './dialog.css';
import { X } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import { create } from 'zustand';
import { IconButton } from './icon-button.tsx';

interface OpenDialog {
  readonly title: string;
  readonly content: ReactNode;
  readonly key: number;
  cancel(): void;
}

const useDialog = create<{ open?: OpenDialog }>(() => ({}));
let dialogsShown = 0;

export const isDialogOpen = (): boolean => useDialog.getState().open !== undefined;

/** Gives what the content closes it with, or nothing if it is dismissed. The focus starts at `data-autofocus`. */
export function showDialog<Result>(
  title: string,
  render: (close: (result?: Result) => void) => ReactNode,
): Promise<Result | undefined> {
  useDialog.getState().open?.cancel();
  return new Promise((resolve) => {
    const close = (result?: Result): void => {
      // Closing it before it is removed gives the focus back to where it was.
      document.querySelector('dialog')?.close();
      useDialog.setState({ open: undefined });
      resolve(result);
    };
    useDialog.setState({
      open: { title, content: render(close), key: dialogsShown++, cancel: () => close() },
    });
  });
}

/** The first choice is the usual one. */
export function ask<const Choice extends string>(
  title: string,
  message: string,
  choices: readonly Choice[],
): Promise<Choice | undefined> {
  return showDialog<Choice>(title, (close) => (
    <>
      <p>{message}</p>
      <footer>
        {choices.map((choice, i) => (
          <button
            key={choice}
            type="button"
            className={i === 0 ? 'primary' : ''}
            data-autofocus
            onClick={() => close(choice)}
          >
            {choice}
          </button>
        ))}
        <button type="button" onClick={() => close()}>
          Cancel
        </button>
      </footer>
    </>
  ));
}

function present(dialog: HTMLDialogElement | null): void {
  dialog?.showModal();
  dialog?.querySelector<HTMLElement>('[data-autofocus]')?.focus();
}

export function DialogHost(): ReactNode {
  const open = useDialog((state) => state.open);
  const titleId = useId();
  if (!open) return null;
  return (
    <dialog key={open.key} ref={present} className="dialog" aria-labelledby={titleId} onCancel={open.cancel}>
      <header>
        <h2 id={titleId}>{open.title}</h2>
        <IconButton label="Close" icon={X} onClick={open.cancel} />
      </header>
      {open.content}
    </dialog>
  );
}
