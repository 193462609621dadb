import { Refusal } from '../../runtime/block.ts';

/** Refuses the first of `names` that is given, since it would do nothing. */
export function refuseUnused<Params extends object>(
  params: Params,
  names: readonly (keyof Params & string)[],
  because: string,
): void {
  const param = names.find((name) => params[name] !== undefined);
  if (param) throw new Refusal(`${param} does nothing ${because}`, { param, suggestion: `remove ${param}` });
}
