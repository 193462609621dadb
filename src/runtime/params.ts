/** The part of JSON Schema that parameters use, plus their unit. */
export interface ParamSchema {
  readonly type?: 'number' | 'integer' | 'string' | 'boolean' | 'array' | 'object';
  readonly description?: string;
  readonly unit?: string;
  readonly default?: unknown;
  readonly enum?: readonly (string | number)[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly format?: 'path';
  readonly items?: ParamSchema;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly properties?: Readonly<Record<string, ParamSchema>>;
  readonly patternProperties?: Readonly<Record<string, ParamSchema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: false;
}

type Presence = 'required' | 'defaulted' | 'optional';

/** A schema, with the type that a block receives (`Value`) and the one that a user writes (`Given`). */
export interface Param<Value = unknown, Given = Value, Is extends Presence = Presence> {
  readonly schema: ParamSchema;
  readonly presence: Is;
  /** Only carries the types; never set. */
  readonly types?: { readonly value: Value; readonly given: Given };
}

export type Params = Readonly<Record<string, Param>>;

type ValueOf<P extends Param> = NonNullable<P['types']>['value'];
type GivenOf<P extends Param> = NonNullable<P['types']>['given'];
type NamesWhere<P extends Params, Is> = {
  [Name in keyof P]: P[Name]['presence'] extends Is ? Name : never;
}[keyof P];

/** Parameters as a block receives them, with defaults filled in. */
export type ParamValues<P extends Params> = {
  readonly [Name in NamesWhere<P, 'required' | 'defaulted'>]: ValueOf<P[Name]>;
} & { readonly [Name in NamesWhere<P, 'optional'>]?: ValueOf<P[Name]> };

/** Parameters as a user writes them. */
export type GivenParams<P extends Params> = {
  readonly [Name in NamesWhere<P, 'required'>]: GivenOf<P[Name]>;
} & { readonly [Name in NamesWhere<P, 'defaulted' | 'optional'>]?: GivenOf<P[Name]> };

/** A parameter is required unless it has a `default` or is `optional`. */
interface Options<Given> {
  readonly description: string;
  readonly default?: Given;
  readonly optional?: true;
}

type NumberOptions = Options<number> &
  Pick<ParamSchema, 'unit' | 'minimum' | 'maximum' | 'exclusiveMinimum' | 'exclusiveMaximum'>;
type ListOptions<Given> = Options<readonly Given[]> & Pick<ParamSchema, 'minItems' | 'maxItems'>;

type PresenceOf<O> = O extends { default: unknown }
  ? 'defaulted'
  : O extends { optional: true }
    ? 'optional'
    : 'required';

function declare<Value, Given, O extends Options<unknown>>(
  base: ParamSchema,
  options: O,
): Param<Value, Given, PresenceOf<O>> {
  const { optional, ...keywords } = options;
  const presence = options.default !== undefined ? 'defaulted' : optional ? 'optional' : 'required';
  return { schema: { ...base, ...keywords }, presence: presence as PresenceOf<O> };
}

export function objectSchema(params: Params): ParamSchema {
  const entries = Object.entries(params);
  return {
    type: 'object',
    properties: Object.fromEntries(entries.map(([name, { schema }]) => [name, schema])),
    required: entries.filter(([, { presence }]) => presence === 'required').map(([name]) => name),
    additionalProperties: false,
  };
}

/** Builders for the `params` of a block. Each gives a JSON Schema and a TypeScript type. */
export const param = {
  number: <const O extends NumberOptions>(options: O): Param<number, number, PresenceOf<O>> =>
    declare({ type: 'number' }, options),

  integer: <const O extends NumberOptions>(options: O): Param<number, number, PresenceOf<O>> =>
    declare({ type: 'integer' }, options),

  boolean: <const O extends Options<boolean>>(options: O): Param<boolean, boolean, PresenceOf<O>> =>
    declare({ type: 'boolean' }, options),

  text: <const O extends Options<string>>(options: O): Param<string, string, PresenceOf<O>> =>
    declare({ type: 'string' }, options),

  /** The block receives it absolute, resolved against the file or the command line that gave it. */
  path: <const O extends Options<string>>(options: O): Param<string, string, PresenceOf<O>> =>
    declare({ type: 'string', format: 'path' }, options),

  choice: <const Choice extends string | number, const O extends Options<NoInfer<Choice>>>(
    choices: readonly Choice[],
    options: O,
  ): Param<Choice, Choice, PresenceOf<O>> => declare({ enum: choices }, options),

  list: <Item extends Param, const O extends ListOptions<GivenOf<Item>>>(
    item: Item,
    options: O,
  ): Param<readonly ValueOf<Item>[], readonly GivenOf<Item>[], PresenceOf<O>> =>
    declare({ type: 'array', items: item.schema }, options),

  object: <Fields extends Params, const O extends Options<GivenParams<Fields>>>(
    fields: Fields,
    options: O,
  ): Param<ParamValues<Fields>, GivenParams<Fields>, PresenceOf<O>> => declare(objectSchema(fields), options),
};
