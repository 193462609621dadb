import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Jiti } from 'jiti';
import { checkFileAccess, currentConfinement, existsForReading } from '../../confinement.ts';
import { causeOf } from '../../errors.ts';
import { isRecord } from '../../formats/json-document.ts';
import { readText } from '../../formats/text.ts';
import { type BlockDefinition, Refusal } from '../block.ts';
import { resolveUserPath } from './scope.ts';

/** The modules that a plug-in gets from the running Skywave, by the names it imports them under. */
export type HostModules = () => Promise<Record<string, unknown>>;

export interface Plugin {
  readonly path: string;
  readonly blocks: readonly BlockDefinition[];
}

const SCRIPT_FILE = /\.[cm]?[jt]s$/;

function looksLikeBlock(value: unknown): value is BlockDefinition {
  return isRecord(value) && typeof value.type === 'string' && ('create' in value || 'describe' in value);
}

/** JavaScript plug-ins have no compiler to say what a declaration lacks. */
function checkDeclaration(block: BlockDefinition): void {
  const missing = [
    ...(['params', 'inputs', 'outputs'] as const).filter((field) => !isRecord(block[field])),
    ...(['describe', 'create'] as const).filter((field) => typeof block[field] !== 'function'),
  ];
  if (missing.length > 0) throw new Refusal(`its block "${block.type}" lacks ${missing.join(' and ')}`);
  const ports = [block.inputs, block.outputs].flatMap((side) => Object.entries(side));
  const [badPort] = ports.find(([, declared]) => typeof declared?.optional !== 'boolean') ?? [];
  if (badPort) {
    const suggestion = 'Declare it with a call, such as port.samples() or port.matrix().';
    throw new Refusal(`its block "${block.type}" has an unusable port "${badPort}"`, { suggestion });
  }
  const badParam = Object.keys(block.params).find(
    (name) => name === 'type' || !isRecord(block.params[name]?.schema),
  );
  if (badParam) {
    const suggestion = 'Declare it with param.number({ … }) or the like, under any name but "type".';
    throw new Refusal(`its block "${block.type}" has an unusable parameter "${badParam}"`, { suggestion });
  }
}

async function importerIn(directory: string, hostModules: HostModules): Promise<Jiti> {
  const { createJiti } = await import('jiti');
  // One Skywave must serve the run and the plug-in, wherever each is installed: they share sample memory.
  return createJiti(pathToFileURL(join(directory, 'flowgraph.json')).href, {
    virtualModules: await hostModules(),
    moduleCache: false,
    fsCache: false,
    sourceMaps: false,
  });
}

async function evaluate(jiti: Jiti, path: string): Promise<unknown> {
  try {
    return await jiti.evalModule(readText(path), {
      filename: path,
      async: true,
      forceTranspile: true,
    });
  } catch (error) {
    throw new Refusal(
      causeOf(error)
        .replace(/\s*\n\s*/g, ' ')
        .replaceAll(`${dirname(path)}/`, ''),
    );
  }
}

/** Runs a TypeScript or JavaScript file with the imports that a plug-in has. */
export async function runScript(path: string, hostModules: HostModules): Promise<void> {
  await evaluate(await importerIn(dirname(path), hostModules), path);
}

/** Imports a local file or an npm package, relative to `directory`, and gives the blocks that it exports. */
export async function loadPlugin(
  specifier: string,
  directory: string,
  hostModules: HostModules,
): Promise<Plugin> {
  const jiti = await importerIn(directory, hostModules);
  const localPath = resolveUserPath(directory, specifier);
  const isLocal =
    /^[.~]/.test(specifier) ||
    isAbsolute(specifier) ||
    (SCRIPT_FILE.test(specifier) && existsForReading(localPath));
  // The name of a package can climb out of node_modules, as in a/../../b.
  if (!isLocal && /(^|[/\\])\.\.([/\\]|$)|:/.test(specifier) && currentConfinement()) {
    throw new Refusal('it is neither a path that starts with ./ nor the name of a package');
  }
  if (isLocal) checkFileAccess(localPath, 'read');
  const url = jiti.esmResolve(isLocal ? localPath : specifier, { try: true });
  if (!url?.startsWith('file:')) {
    const isFile = isLocal || SCRIPT_FILE.test(specifier);
    throw new Refusal(isFile ? `there is no file ${localPath}` : 'no such package is installed', {
      suggestion: isFile
        ? 'The path is relative to the flowgraph.'
        : `Run "npm install ${specifier}" beside the flowgraph.`,
    });
  }
  const path = fileURLToPath(url);
  const exported = await evaluate(jiti, path);
  const blocks = [...new Set([exported, ...Object.values(exported ?? {})].flat().filter(looksLikeBlock))];
  if (blocks.length === 0) {
    throw new Refusal('it exports no block', {
      suggestion: 'Write: export const myBlock = defineBlock({ … }).',
    });
  }
  blocks.forEach(checkDeclaration);
  return { path, blocks };
}
