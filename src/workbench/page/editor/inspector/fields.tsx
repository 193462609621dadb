/** A form for any parameter, made from its schema. */
import { Pencil, Plus, X } from 'lucide-react';
import { type ReactNode, useId, useState } from 'react';
import type { ParamSchema } from '../../../../runtime/params.ts';
import {
  appendAt,
  commentOn,
  elementsOf,
  membersOf,
  nodeAt,
  type Path,
  removeAt,
  renameAt,
  setAt,
} from '../../../document/json-text.ts';
import type { Outline } from '../../../document/outline.ts';
import { IconButton } from '../../shell/icon-button.tsx';
import { edit, shownOutline, useEditor } from '../editor-store.ts';
import type { ShownFinding } from '../findings.ts';
import { valueWords } from '../words.ts';
import { ChoiceControl, NameInput, TextControl } from './controls.tsx';
import { useFindingsAt, useWorkedOut } from './form-context.ts';
import { schemaOfVariable } from './path-fields.ts';

interface FieldProps {
  readonly path: Path;
  readonly schema: ParamSchema;
  readonly label?: string;
  readonly isRequired?: boolean;
  readonly emptySources?: readonly string[];
  /** Buttons beside it. */
  readonly children?: ReactNode;
}

function boundsOf({ minimum, exclusiveMinimum, maximum, exclusiveMaximum }: ParamSchema): string {
  const bounds = Object.entries({
    from: minimum,
    above: exclusiveMinimum,
    'up to': maximum,
    below: exclusiveMaximum,
  });
  const words = bounds.flatMap(([word, limit]) =>
    limit === undefined ? [] : `${word} ${valueWords(limit)}`,
  );
  return words.length > 0 ? `(${words.join(', ').replace(/^from (.*), up to/, '$1 to')})` : '';
}

/** Descriptions mark names with backticks. */
export function Prose({ text = '' }: { text?: string }): ReactNode {
  return [...text.matchAll(/`([^`]*)`|[^`]+/g)].map(({ 0: part, 1: code, index }) =>
    code ? <code key={index}>{code}</code> : part,
  );
}

export function Findings({
  findings,
  help,
}: {
  findings: readonly ShownFinding[];
  help?: string;
}): ReactNode {
  return [...new Map(findings.map((finding) => [finding.brief, finding])).values()].map(
    ({ brief, severity, suggestion }) => (
      <p key={brief} className={`finding ${severity}`}>
        {brief.replace(/\.?$/, '.')} {help && suggestion?.startsWith(help) ? '' : suggestion}
      </p>
    ),
  );
}

function RemoveButton({ path, label }: { path: Path; label: string }): ReactNode {
  return (
    <IconButton label={`Remove ${label}`} icon={X} onClick={() => edit(({ text }) => removeAt(text, path))} />
  );
}

function ValueField({
  path,
  schema,
  label = String(path.at(-1)),
  isRequired,
  emptySources,
  children,
}: FieldProps): ReactNode {
  const id = useId();
  const { text, root } = useEditor(shownOutline);
  const node = nodeAt(root, path);
  const findings = useFindingsAt(path, true);
  const value = useWorkedOut(path);
  const isMissing = isRequired === true && (!node || node.type === 'null');
  const isWorkedOut =
    String(node?.value).startsWith('=') &&
    node?.value !== '=null' &&
    value !== undefined &&
    findings.length === 0;
  const Control = schema.enum || schema.type === 'boolean' ? ChoiceControl : TextControl;
  const comment = node && commentOn(text, node);
  const fallback = Array.isArray(schema.default) ? schema.default.join(', ') : schema.default;
  return (
    <div className={`field ${node ? 'given' : ''}`}>
      <label htmlFor={id} title={label}>
        {label}
      </label>
      <Control
        id={id}
        path={path}
        schema={schema}
        isInvalid={isMissing || findings.some(({ severity }) => severity === 'error')}
        placeholder={isRequired ? 'required' : fallback === undefined ? 'not set' : valueWords(fallback)}
        emptySources={emptySources}
      />
      {children && <span className="field-buttons">{children}</span>}
      <div id={`${id}-help`} className="field-notes">
        {isWorkedOut && (
          <output>
            {value === null ? 'comes out as not set' : `= ${valueWords(value)} ${schema.unit ?? ''}`}
          </output>
        )}
        {!isMissing && <Findings findings={findings} help={schema.description} />}
        {comment && <p className="help comment">{comment}</p>}
        {schema.description && (
          <p className="help">
            <Prose text={schema.description} /> <span className="bounds">{boundsOf(schema)}</span>
          </p>
        )}
      </div>
    </div>
  );
}

function Group({
  path,
  schema,
  label = String(path.at(-1)),
  isRequired,
  children,
  body,
}: FieldProps & { body: ReactNode }): ReactNode {
  const isGiven = nodeAt(useEditor(shownOutline).root, path) !== undefined;
  return (
    <fieldset className={`group ${isGiven ? 'given' : ''}`} aria-label={label}>
      <header>
        <span>
          {label} {isRequired && !isGiven && <small className="finding error">required</small>}
        </span>
        {children}
        {isGiven && <RemoveButton path={path} label={label} />}
      </header>
      {schema.description && (
        <p className="help">
          <Prose text={schema.description} />
        </p>
      )}
      <Findings findings={useFindingsAt(path, false)} help={schema.description} />
      {body}
    </fieldset>
  );
}

/** The declared members of an object, the required first, and then any others that the file has. */
export function Members({ path, schema, except }: FieldProps & { except?: string }): ReactNode {
  const { properties = {}, required = [] } = schema;
  const given = [...membersOf(nodeAt(useEditor(shownOutline).root, path)).keys()];
  const names = [...new Set([...required, ...Object.keys(properties)])];
  // Within a list or an object, those that were never set are folded away.
  const [seen] = useState(() => new Set(required));
  const [isUnfolded, setIsUnfolded] = useState(path.length <= 2 || given.length === 0);
  for (const name of given) seen.add(name);
  const folded = isUnfolded ? [] : names.filter((name) => !seen.has(name));
  return (
    <>
      {given
        .filter((name) => name !== except && !names.includes(name))
        .map((name) => (
          <ValueField key={name} path={[...path, name]} schema={{}} emptySources={['null']}>
            <RemoveButton path={[...path, name]} label={name} />
          </ValueField>
        ))}
      {names
        .filter((name) => !folded.includes(name))
        .map((name) => (
          <Field
            key={name}
            path={[...path, name]}
            schema={properties[name] ?? {}}
            isRequired={required.includes(name)}
          />
        ))}
      {folded.length > 0 && (
        <button
          type="button"
          className="quiet more"
          title={folded.join(', ')}
          onClick={() => setIsUnfolded(true)}
        >
          {folded.length} more…
        </button>
      )}
    </>
  );
}

interface EntriesProps {
  readonly path: Path;
  /** What one of them is, such as "variable". */
  readonly noun: string;
  readonly emptySources?: readonly string[];
  faultOf?(outline: Outline, name: string): string | undefined;
  rename?(outline: Outline, from: string, to: string): string;
}

/** The members of an object whose names are the user's to choose. */
export function Entries({
  path,
  noun,
  emptySources = ['"=null"', 'null'],
  faultOf,
  rename,
}: EntriesProps): ReactNode {
  const outline = useEditor(shownOutline);
  const members = membersOf(nodeAt(outline.root, path));
  const [renamed, setRenamed] = useState<string>();
  const fault = (name: string): string | undefined =>
    faultOf ? faultOf(outline, name) : members.has(name) ? 'That name is taken.' : undefined;
  const add = (name: string): void => {
    const list = document.activeElement?.closest('.entries');
    edit(({ text }) => setAt(text, [...path, name], emptySources[0]));
    requestAnimationFrame(() =>
      [...(list?.querySelectorAll<HTMLElement>('.field input') ?? [])].at(-1)?.focus(),
    );
  };
  return (
    <div className="entries">
      {[...members].map(([name, node]) =>
        name === renamed ? (
          <NameInput
            key={name}
            label={`New name of ${name}`}
            name={name}
            isFocused
            faultOf={fault}
            commit={(to) =>
              edit((current) => rename?.(current, name, to) ?? renameAt(current.text, [...path, name], to))
            }
            onDone={() => setRenamed(undefined)}
          />
        ) : (
          <ValueField
            key={name}
            path={[...path, name]}
            schema={path[0] === 'variables' ? schemaOfVariable(outline, name) : {}}
            emptySources={emptySources}
            isRequired={path[0] === 'variables' && node.type === 'null'}
          >
            <IconButton label={`Rename ${name}`} icon={Pencil} onClick={() => setRenamed(name)} />
            <RemoveButton path={[...path, name]} label={name} />
          </ValueField>
        ),
      )}
      <NameInput
        label={`Name of a new ${noun}`}
        name=""
        placeholder={`+ Name a new ${noun}`}
        faultOf={fault}
        commit={add}
      />
    </div>
  );
}

export function Field(props: FieldProps): ReactNode {
  const { path, schema } = props;
  const node = nodeAt(useEditor(shownOutline).root, path);
  const name = String(path.at(-1));
  const { items } = schema;
  const isList = items?.type === 'object' || items?.type === 'array';
  // An expression may stand for a whole list or object.
  if ((schema.type !== 'object' && !isList) || (node && node.type !== schema.type))
    return <ValueField {...props} />;
  if (items) {
    const body = elementsOf(node)
      .map((_, i) => i)
      .map((i) => (
        <Field
          key={i}
          path={[...path, i]}
          schema={{ ...items, description: undefined }}
          label={`${name} ${i + 1}`}
          emptySources={['[]']}
        />
      ));
    const append = (): void => edit(({ text }) => appendAt(text, path, items.type === 'array' ? '[]' : '{}'));
    return (
      <Group {...props} body={body}>
        <IconButton label={`Add to ${name}`} icon={Plus} onClick={append} />
      </Group>
    );
  }
  const create = (): void => edit(({ text }) => setAt(text, path, JSON.stringify(schema.default ?? {})));
  const body = schema.properties ? (
    <Members path={path} schema={schema} />
  ) : (
    <Entries path={path} noun="entry" />
  );
  return (
    <Group {...props} body={node && body}>
      {!node && <IconButton label={`Add ${name}`} icon={Plus} onClick={create} />}
    </Group>
  );
}
