/** Controls that take their bounds, choices and help from the scenario's schema. */
import { createContext, type ReactNode, useContext } from 'react';
import { InputError } from '../../../../errors.ts';
import type { JsonPath } from '../../../../formats/json-document.ts';
import { parseDecimal } from '../../../../formats/numbers.ts';
import type { ParamSchema } from '../../../../runtime/params.ts';
import { type Change, setFields } from '../changes.ts';
import type { EditContext } from '../scenario-store.ts';
import { valueAt } from '../scene.ts';
import { Choice, Complaint, Entry, useProblemAt } from './entry.tsx';

export const FormSource = createContext<{ schema: ParamSchema; fields: unknown }>({ schema: {}, fields: {} });

function schemaAt(root: ParamSchema, path: JsonPath): ParamSchema {
  return path.reduce((schema, key) => schema.items ?? schema.properties?.[key] ?? {}, root);
}

/** Without the noise that scaling leaves in the last digits. */
const tidy = (value: number): number => Number(value.toPrecision(12));

/** `scale` is the size of the shown unit in the file's. */
function readNumber(typed: string, schema: ParamSchema, scale: number, unit: string): number {
  const digits = typed.trim();
  const hasUnit = unit !== '' && digits.toLowerCase().endsWith(unit.toLowerCase());
  if (digits === '') throw new InputError('Give a number.');
  const value = tidy(parseDecimal(hasUnit ? digits.slice(0, -unit.length).trim() : digits) * scale);
  const { minimum = -Infinity, maximum = Infinity, exclusiveMinimum = -Infinity } = schema;
  const shown = (bound: number): string => `${tidy(bound / scale)}${unit.replace(/^(?=\w)/, ' ')}`;
  if (value <= exclusiveMinimum) throw new InputError(`It must be above ${shown(exclusiveMinimum)}.`);
  if (value < minimum) throw new InputError(`It must be at least ${shown(minimum)}.`);
  if (value > maximum) throw new InputError(`It must be at most ${shown(maximum)}.`);
  if (schema.type === 'integer' && !Number.isInteger(value)) throw new InputError('Give a whole number.');
  return value;
}

function textOf(value: unknown, scale = 1): string {
  if (typeof value === 'string') return value;
  return JSON.stringify(typeof value === 'number' ? tidy(value / scale) : value) ?? '';
}

interface FieldProps {
  readonly label: string;
  readonly path: JsonPath;
  /** In place of the schema's, with its size in that one. */
  readonly unit?: readonly [name: string, scale: number];
  /** What holds where the file does not give the field. */
  readonly implied?: number;
  /** Takes the place of the file's value. */
  readonly shown?: number;
  readonly placeholder?: string;
  /** Adds a slider. */
  readonly step?: number;
  readonly isWide?: boolean;
  readonly isDisabled?: boolean;
  /** For a number that other fields must follow. It cannot be left empty. */
  changesFor?(value: number, now: EditContext): Change[];
}

export function Field({
  path,
  implied,
  shown,
  step,
  changesFor,
  unit: ownUnit,
  ...props
}: FieldProps): ReactNode {
  const source = useContext(FormSource);
  const [section, name] = [path.slice(0, -1), String(path.at(-1))];
  const schema = schemaAt(source.schema, path);
  const isRequired = schemaAt(source.schema, section).required?.includes(name);
  const value = shown ?? valueAt(source.fields, path) ?? implied;
  const set = (given: unknown): Change[] => setFields(section, { [name]: given });
  const common = { path, help: schema.description, ...props };
  if (schema.enum) {
    const choices = schema.enum.map((choice) => [String(choice), String(choice)] as const);
    return (
      <Choice
        {...common}
        value={textOf(value ?? schema.default)}
        options={schema.default === undefined ? [['', 'automatic'], ...choices] : choices}
        changesFor={(chosen) => set(chosen || undefined)}
      />
    );
  }
  const [unit, scale] = ownUnit ?? [schema.unit?.replace('deg', '°') ?? '', 1];
  const { minimum = 0, maximum = 0 } = schema;
  const position = Number(textOf(value, scale) || props.placeholder) || 0;
  return (
    <Entry
      placeholder={textOf(schema.default, scale)}
      {...common}
      unit={unit}
      value={textOf(value, scale)}
      slider={step ? { min: minimum / scale, max: maximum / scale, step, value: position } : undefined}
      changesFor={(typed, now) => {
        if (typed.trim() === '' && !isRequired && !changesFor) return set(undefined);
        if (schema.type === 'string') return set(typed);
        const number = readNumber(typed, schema, scale, unit);
        return changesFor ? changesFor(number, now) : set(number);
      }}
    />
  );
}

interface SectionProps {
  readonly title: string;
  /** The server's complaints about this section as a whole are shown at its foot. */
  readonly path?: JsonPath;
  readonly isFolded?: boolean;
  readonly children: ReactNode;
}

export function Section({ title, path, isFolded, children }: SectionProps): ReactNode {
  const problem = useProblemAt(path);
  return (
    <details className="scenario-section" open={!isFolded}>
      <summary>{title}</summary>
      <div className="scenario-fields">
        {children}
        <Complaint text={problem} />
      </div>
    </details>
  );
}
