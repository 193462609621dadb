import { FolderOpen, Redo2, Save, SaveAll, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { type History, redo, undo } from '../../document/history.ts';
import { isExample } from '../../paths.ts';
import { attempt } from '../store.ts';
import { IconButton } from './icon-button.tsx';

interface FileButtonsProps {
  readonly history?: History;
  open(): Promise<unknown>;
  save(): Promise<unknown>;
  saveAs(): Promise<unknown>;
  step(change: (history: History) => History): void;
}

/** The same in every view. */
export function FileButtons({ history, open, save, saveAs, step }: FileButtonsProps): ReactNode {
  return (
    <>
      <IconButton label="Open" keys="Ctrl+O" icon={FolderOpen} onClick={() => attempt(open)} />
      <IconButton label="Save" keys="Ctrl+S" icon={Save} onClick={() => attempt(save)} />
      <IconButton label="Save as" keys="Ctrl+Shift+S" icon={SaveAll} onClick={() => attempt(saveAs)} />
      <IconButton
        label="Undo"
        keys="Ctrl+Z"
        icon={Undo2}
        disabled={!history?.past.length}
        onClick={() => step(undo)}
      />
      <IconButton
        label="Redo"
        keys="Ctrl+Y"
        icon={Redo2}
        disabled={!history?.future.length}
        onClick={() => step(redo)}
      />
    </>
  );
}

/** What stands after a file's name. */
export function FileTags({ path, isUnsaved }: { path: string; isUnsaved: boolean }): ReactNode {
  return (
    <>
      {isExample(path) && (
        <span className="tag" title="Saving makes a copy in your folder.">
          example
        </span>
      )}
      {isUnsaved && <span className="tag unsaved">not saved</span>}
    </>
  );
}
