/** The dialogs around opening and saving, for any kind of file. */
import { type FormEvent, type ReactNode, useState } from 'react';
import { causeOf } from '../../../errors.ts';
import { EXAMPLE_PREFIX, fileNameOf, isExample } from '../../paths.ts';
import type { FileEntry } from '../../server/editing/listing.ts';
import { ApiError, call } from '../api.ts';
import { moveThroughItems } from './arrow-keys.ts';
import { ask, showDialog } from './dialog.tsx';

const CONFLICT = 409;

export const isConflict = (error: unknown): boolean => error instanceof ApiError && error.status === CONFLICT;

function FileList({
  entries,
  choose,
}: {
  entries: readonly FileEntry[];
  choose(path: string): void;
}): ReactNode {
  const [query, setQuery] = useState('');
  const words = query.toLowerCase().split(/\s+/);
  const has = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
  const found = entries
    .filter(({ path, title }) => has(`${path} ${title ?? ''}`))
    .sort((a, b) => +has(b.path) - +has(a.path));
  const groups = {
    'In your folder': found.filter(({ path }) => !isExample(path)),
    Examples: found.filter(({ path }) => isExample(path)),
  };
  return (
    <search onKeyDown={moveThroughItems}>
      <input
        type="search"
        className="wide"
        aria-label="Search files"
        placeholder="Search"
        data-autofocus
        value={query}
        onChange={(event) => setQuery(event.target.value)}
      />
      <div className="file-list">
        {Object.entries(groups).map(
          ([heading, members]) =>
            members.length > 0 && (
              <section key={heading} aria-label={heading}>
                <h3>{heading}</h3>
                {members.map(({ path, title, description }) => (
                  <button
                    key={path}
                    type="button"
                    className="quiet"
                    title={description}
                    data-item
                    onClick={() => choose(path)}
                  >
                    <b>{path.replace(EXAMPLE_PREFIX, '')}</b> <span className="muted">{title}</span>
                  </button>
                ))}
              </section>
            ),
        )}
        {found.length === 0 && <p className="muted">No file matches.</p>}
      </div>
    </search>
  );
}

export function chooseFile(title: string, entries: readonly FileEntry[]): Promise<string | undefined> {
  return showDialog<string>(title, (close) => <FileList entries={entries} choose={close} />);
}

interface SaveFormProps<Saved> {
  readonly suggested: string;
  readonly note: string;
  save(path: string, version?: string): Promise<Saved>;
  close(saved?: Saved): void;
}

function SaveForm<Saved>({ suggested, note, save, close }: SaveFormProps<Saved>): ReactNode {
  const [name, setName] = useState(suggested);
  const [fault, setFault] = useState<{ message: string; version?: string }>();
  const path = name
    .trim()
    .replaceAll('\\', '/')
    .replace(/^\.\//, '')
    .replace(/(?<!\.jsonc?)$/i, '.json');
  const attempt = async (version?: string): Promise<void> => {
    try {
      close(await save(path, version));
    } catch (error) {
      const rival = isConflict(error) ? await call('files/read', { path }).catch(() => undefined) : undefined;
      setFault({ message: causeOf(error), version: rival?.version });
    }
  };
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    void attempt();
  };
  const type = (typed: string): void => {
    setName(typed);
    setFault(undefined);
  };
  return (
    <form onSubmit={submit}>
      <p className="muted">{note}</p>
      <input
        className="wide"
        aria-label="File name"
        data-autofocus
        spellCheck={false}
        value={name}
        onChange={(event) => type(event.target.value)}
        onFocus={({ target }) => target.setSelectionRange(0, name.replace(/\.\w+$/, '').length)}
      />
      {fault && <p role="alert">{fault.message}</p>}
      <footer>
        <button type="submit" className="primary" disabled={fileNameOf(path) === '.json'}>
          Save
        </button>
        {fault?.version && (
          <button type="button" onClick={() => attempt(fault.version)}>
            Replace it
          </button>
        )}
        <button type="button" onClick={() => close()}>
          Cancel
        </button>
      </footer>
    </form>
  );
}

/** Asks for a name until `save` takes one. It gets a version if the user chooses to replace a file. */
export function saveUnderName<Saved>(
  current: string,
  save: SaveFormProps<Saved>['save'],
): Promise<Saved | undefined> {
  const note = isExample(current)
    ? 'The example stays as it is. Your copy goes into the folder that the workbench was started in.'
    : 'The path starts at the folder that the workbench was started in.';
  const suggested = isExample(current) ? fileNameOf(current) : current;
  return showDialog<Saved>('Save as', (close) => (
    <SaveForm suggested={suggested} note={note} save={save} close={close} />
  ));
}

export function askAboutUnsaved(paths: readonly string[]): Promise<'Save' | 'Discard' | undefined> {
  return ask('Save your changes?', `The changes to ${paths.map(fileNameOf).join(' and ')} are not saved.`, [
    'Save',
    'Discard',
  ]);
}

export function askAboutChangedFile(
  path: string,
): Promise<'Save mine as a copy' | 'Load the other' | undefined> {
  const message = `Something else has changed ${path} since you opened it, so it was not overwritten.`;
  return ask('The file has changed on the disk', message, ['Save mine as a copy', 'Load the other']);
}
