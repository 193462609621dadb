/** Paths in a form. An example lies in the package, but a name that is typed into one is meant from the user's folder. */
import type { ParamSchema } from '../../../../runtime/params.ts';
import { textAt } from '../../../document/json-text.ts';
import type { Outline } from '../../../document/outline.ts';
import { isExample } from '../../../paths.ts';
import { shownPath, useEditor } from '../editor-store.ts';
import { pathFrom } from '../file-actions.ts';

const MOST_SUGGESTIONS = 300;
/** Empty, an expression, or absolute. */
const NOT_RELATIVE = /^(\s*$|\s*=|[/\\~]|[a-z]:)/i;

/** What the shown file must hold for a typed path. Saving a copy of an example makes it relative again. */
export function pathForFile(typed: string): string {
  const state = useEditor.getState();
  const [file, name] = [shownPath(state), typed.replace(/^\.\//, '')];
  if (!isExample(file) || NOT_RELATIVE.test(typed)) return typed;
  const isShipped = state.listing.files.some(
    (other) => isExample(other) && [name, `./${name}`].includes(pathFrom(file, other)),
  );
  return isShipped ? typed : `${state.folder}/${name}`;
}

/** The shortest way to type a path that the shown file holds. */
export function pathForField(written: string): string {
  const short = written.slice(useEditor.getState().folder.length + 1);
  return short !== '' && pathForFile(short) === written ? short : written;
}

export function pathSuggestions(parameter: string): string[] {
  const state = useEditor.getState();
  const { files, scenarios } = state.listing;
  const fitting =
    parameter === 'scenario' ? scenarios.map(({ path }) => path) : files.filter((file) => !isExample(file));
  return fitting.slice(0, MOST_SUGGESTIONS).map((file) => pathForField(pathFrom(shownPath(state), file)));
}

/** A variable has no type, but one that a block takes as its path is a path. */
export function schemaOfVariable(outline: Outline, variable: string): ParamSchema {
  const isPath = [...outline.blocks.keys()].some((id) =>
    Object.entries(outline.typeOf(id)?.params.properties ?? {}).some(
      ([name, { format }]) =>
        format === 'path' && textAt(outline.root, ['blocks', id, name]) === `=${variable}`,
    ),
  );
  return isPath ? { type: 'string', format: 'path' } : {};
}
