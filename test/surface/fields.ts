const BOUNDS = { minimum: '>=', exclusiveMinimum: '>', maximum: '<=', exclusiveMaximum: '<' };

/** A line for each field of a JSON Schema, at any depth: its path, type, bounds and default. */
export function schemaLines(schema, path: string, isRequired = false): string[] {
  const { properties = {}, required = [], items, additionalProperties: others, anyOf = [] } = schema;
  const notes = [
    schema.enum?.join('|') ?? schema.format ?? [schema.type].flat().join('|'),
    schema.unit && `in ${schema.unit}`,
    ...Object.entries(BOUNDS).map(([name, sign]) => name in schema && `${sign} ${schema[name]}`),
    schema.default !== undefined && `= ${JSON.stringify(schema.default)}`,
    isRequired && 'required',
  ];
  return [
    [path, ...notes].filter(Boolean).join(' '),
    ...Object.keys(properties)
      .sort()
      .flatMap((name) => schemaLines(properties[name], `${path}.${name}`, required.includes(name))),
    ...(items ? schemaLines(items, `${path}[]`) : []),
    ...(typeof others === 'object' ? schemaLines(others, `${path}.*`) : []),
    ...anyOf.flatMap((choice) => schemaLines(choice, path)),
  ];
}

/** The path of each field of a JSON value. The members of lists are taken together. */
export function fieldPaths(value, path: string): string[] {
  if (value === null || typeof value !== 'object') return [path];
  const inner = Array.isArray(value)
    ? value.flatMap((item) => fieldPaths(item, `${path}[]`))
    : Object.entries(value).flatMap(([name, member]) => fieldPaths(member, `${path}.${name}`));
  return inner.length > 0 ? [...new Set(inner)].sort() : [path];
}
