import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from './package-files.ts';

/** The `$schema` of an example or a template, which leads to the schema only from inside the package. */
export const SHIPPED_REFERENCE = /(?<="\$schema"\s*:\s*)"(?:\.\.\/)+dist\/schemas\/([\w.]+)"/;

/**
 * The text of a shipped file for a copy at `path`, with a `$schema` that an editor finds offline. It is relative
 * where Skywave is installed near by, so that it holds in every clone of the project.
 */
export function withSchemaFor(path: string, text: string): string {
  return text.replace(SHIPPED_REFERENCE, (_, name: string) => {
    const schema = packagePath('dist', 'schemas', name);
    const way = relative(dirname(resolve(path)), schema).replaceAll(sep, '/');
    const isNear = !isAbsolute(way) && /^(\.\.\/)*(node_modules|dist)\//.test(way);
    return JSON.stringify(isNear ? way.replace(/^(?!\.)/, './') : pathToFileURL(schema).href);
  });
}
