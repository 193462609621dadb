/** `compute`, run once for each key. Past `mostKept` keys, the oldest is forgotten. */
export function remembered<Key, Value>(
  compute: (key: Key) => Value,
  mostKept = Number.POSITIVE_INFINITY,
): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key) => {
    if (!values.has(key)) values.set(key, compute(key));
    if (values.size > mostKept) values.delete(values.keys().next().value as Key);
    return values.get(key) as Value;
  };
}
