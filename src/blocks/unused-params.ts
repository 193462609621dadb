import { Refusal } from '../runtime/block.ts';

/**
 * Refuses the first of `names` that is given, since it would do nothing. `because` ends that sentence, and
 * `prefix` is the path of the object that holds the parameters, such as "sea.".
 */
export function refuseUnused<Params extends object>(
  params: Params,
  names: readonly (keyof Params & string)[],
  because: string,
  prefix = '',
): void {
  const name = names.find((candidate) => params[candidate] !== undefined);
  if (name) {
    throw new Refusal(`${name} does nothing ${because}`, { param: prefix + name, suggestion: 'Remove it.' });
  }
}
