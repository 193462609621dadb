import { Refusal } from '../../runtime/block.ts';

/** Refuses the first of `names` that is given, since it would do nothing. `prefix` leads to nested ones. */
export function refuseUnused<Params extends object>(
  params: Params,
  names: readonly (keyof Params & string)[],
  because: string,
  prefix = '',
): void {
  const param = names.find((name) => params[name] !== undefined);
  if (param)
    throw new Refusal(`${param} does nothing ${because}`, {
      param: prefix + param,
      suggestion: `remove ${param}`,
    });
}
