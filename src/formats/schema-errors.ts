/** In the bundle, validators that the build has compiled stand before this: see scripts/bundle/validators.ts. */
import { Ajv, type ErrorObject, type Options } from 'ajv';

// Schemas are ours and each runs once or twice, so time goes to compiling them and not to checking them.
export const AJV_OPTIONS: Options = {
  useDefaults: true,
  strict: false,
  strictNumbers: true,
  meta: false,
  validateSchema: false,
  validateFormats: false,
  code: { optimize: false },
};

const ajv = new Ajv({ ...AJV_OPTIONS, allErrors: true, verbose: true });

/** All that Ajv finds wrong with `value`, whose defaults it fills in. */
export function schemaErrors(schema: object, value: unknown): ErrorObject[] {
  const validate = ajv.compile(schema);
  return validate(value) ? [] : (validate.errors ?? []);
}
