/** The inputs of the forms. Each writes into the text as the user types. */
import { type ReactNode, useState } from 'react';
import type { ParamSchema } from '../../../../runtime/params.ts';
import { sourceFromTyped, typedFromNode } from '../../../document/field-text.ts';
import { membersOf, nodeAt, type Path, removeAt, setAt, sourceOf } from '../../../document/json-text.ts';
import { edit, endGesture, shownOutline, useEditor } from '../editor-store.ts';
import { pathForField, pathForFile, pathSuggestions } from './path-fields.ts';

export interface ControlProps {
  readonly id: string;
  readonly path: Path;
  readonly schema: ParamSchema;
  readonly isInvalid: boolean;
  readonly placeholder: string;
  /** What an empty field writes. By default the value is taken out. */
  readonly emptySources?: readonly string[];
}

/** A longer text gets a line of its own. */
const MOST_BESIDE_LABEL = 16;

function write(path: Path, source: string | undefined, emptySources: readonly string[] = []): void {
  edit(
    ({ text, root }) => {
      const node = nodeAt(root, path);
      const wasEmpty = node && emptySources.includes(sourceOf(text, node));
      if (source === undefined && wasEmpty) return text;
      const wanted = source ?? emptySources[0];
      return wanted === undefined ? removeAt(text, path) : setAt(text, path, wanted);
    },
    { gesture: JSON.stringify(path) },
  );
}

function sourceAt(path: Path): string | undefined {
  const { text, root } = shownOutline();
  const node = nodeAt(root, path);
  return node && sourceOf(text, node);
}

/** Variables for an expression, and files for a path. */
function suggestionsFor(typed: string, path: Path, schema: ParamSchema): string[] {
  if (typed.startsWith('=')) {
    const names = [...membersOf(nodeAt(shownOutline().root, ['variables'])).keys()];
    return names.map((name) => typed.replace(/[\w$]*$/, '') + name);
  }
  return schema.format === 'path' ? pathSuggestions(String(path.at(-1))) : [];
}

interface TextControlProps extends ControlProps {
  /** It takes the focus with this text in it. */
  readonly opening?: string;
  onLeave?(): void;
}

export function TextControl({
  id,
  path,
  schema,
  isInvalid,
  placeholder,
  emptySources,
  opening,
  onLeave,
}: TextControlProps): ReactNode {
  const { text, root } = useEditor(shownOutline);
  const source = sourceAt(path);
  // What was typed stays as it is for as long as the file holds what it stands for.
  const [draft, setDraft] = useState(opening === undefined ? undefined : { typed: opening, source });
  const written = emptySources?.includes(source ?? '') ? '' : typedFromNode(text, nodeAt(root, path), schema);
  const isPath = schema.format === 'path';
  const shown = isPath ? pathForField(written) : written;
  const typed = draft && draft.source === source ? draft.typed : shown;
  const suggestions = draft || schema.format ? suggestionsFor(typed, path, schema) : [];
  return (
    <span className="control">
      <input
        id={id}
        className={`${typed.startsWith('=') ? 'expression' : ''} ${typed.length > MOST_BESIDE_LABEL ? 'long' : ''}`}
        value={typed}
        placeholder={placeholder}
        aria-invalid={isInvalid}
        aria-describedby={`${id}-help`}
        list={`${id}-list`}
        autoComplete="off"
        spellCheck={false}
        // biome-ignore lint/a11y/noAutofocus: it takes the place of the control that had the focus
        autoFocus={opening !== undefined}
        onChange={({ target }) => {
          write(
            path,
            sourceFromTyped(isPath ? pathForFile(target.value) : target.value, schema),
            emptySources,
          );
          setDraft({ typed: target.value, source: sourceAt(path) });
        }}
        onBlur={() => {
          endGesture();
          setDraft(undefined);
          onLeave?.();
        }}
      />
      {schema.unit && <span className="unit">{schema.unit}</span>}
      <datalist id={`${id}-list`}>
        {suggestions.map((value) => (
          <option key={value} value={value} />
        ))}
      </datalist>
    </span>
  );
}

/** A list of the choices, which gives way to a text field for an expression. */
export function ChoiceControl(props: ControlProps): ReactNode {
  const { id, path, schema, isInvalid, placeholder } = props;
  const [opening, setOpening] = useState<string>();
  const node = nodeAt(useEditor(shownOutline).root, path);
  const choices: readonly unknown[] = schema.enum ?? [true, false];
  const [isTyping, setIsTyping] = useState(false);
  if (opening !== undefined || isTyping || (node && !choices.includes(node.value))) {
    const leave = (): void => {
      setOpening(undefined);
      setIsTyping(false);
    };
    return (
      <span className="control" onInput={() => setIsTyping(true)}>
        <TextControl {...props} opening={opening} onLeave={leave} />
      </span>
    );
  }
  return (
    <select
      id={id}
      className={node ? '' : 'unset'}
      value={node ? JSON.stringify(node.value) : ''}
      aria-invalid={isInvalid}
      aria-describedby={`${id}-help`}
      onChange={({ target: { value } }) =>
        value === '=' ? setOpening('=') : write(path, value || undefined)
      }
      onBlur={endGesture}
    >
      <option value="">{schema.default === undefined ? placeholder : `${placeholder} (default)`}</option>
      {choices.map((choice) => (
        <option key={String(choice)} value={JSON.stringify(choice)}>
          {String(choice)}
        </option>
      ))}
      <option value="=">= expression…</option>
    </select>
  );
}

interface NameInputProps {
  readonly label: string;
  readonly name: string;
  readonly placeholder?: string;
  readonly isFocused?: boolean;
  faultOf(name: string): string | undefined;
  /** On Enter, or when the focus leaves. */
  commit(name: string): void;
  onDone?(): void;
}

/** A name is changed all at once, since half of one could be another's. */
export function NameInput({
  label,
  name,
  placeholder,
  isFocused,
  faultOf,
  commit,
  onDone,
}: NameInputProps): ReactNode {
  const [draft, setDraft] = useState<string>();
  const wanted = draft?.trim() || name;
  const fault = wanted === name ? undefined : faultOf(wanted);
  const finish = (isWanted: boolean): void => {
    setDraft(undefined);
    if (isWanted && wanted !== name && !fault) commit(wanted);
    onDone?.();
  };
  return (
    <span className="name-input">
      <input
        aria-label={label}
        aria-invalid={fault !== undefined}
        data-uncommitted={draft !== undefined || undefined}
        placeholder={placeholder}
        autoComplete="off"
        spellCheck={false}
        // biome-ignore lint/a11y/noAutofocus: it takes the place of the button that had the focus
        autoFocus={isFocused}
        value={draft ?? name}
        onChange={({ target }) => setDraft(target.value)}
        onBlur={() => finish(true)}
        onKeyDown={({ key }) => (key === 'Escape' || (key === 'Enter' && !fault)) && finish(key === 'Enter')}
      />
      {fault && (
        <small role="alert" className="finding error">
          {fault}
        </small>
      )}
    </span>
  );
}
