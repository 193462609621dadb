/** Reads a flowgraph file, and those nested in it, into one flat graph. */

import { dirname } from 'node:path';
import { causeOf, InputError } from '../../errors.ts';
import { folderOf } from '../../formats/file-bytes.ts';
import { isRecord, type JsonDocument, type JsonPath } from '../../formats/json-document.ts';
import { formatPlace, type Place, ProblemsError } from '../../formats/problems.ts';
import { LIMITS } from '../../limits.ts';
import { suggestName } from '../../suggest.ts';
import { type BlockDefinition, Refusal } from '../block.ts';
import { checkBlockId, type Endpoint, type GraphSpec } from '../graph.ts';
import { checkBlockCount, checkConnectionCount, checkProblemCount, LimitReached } from './budget.ts';
import { Connector, type ExposedPorts, type Member } from './connections.ts';
import {
  descriptionOf,
  type FlowgraphFile,
  readFlowgraphFile,
  shippedSubgraphs,
  shownPath,
} from './flowgraph-file.ts';
import { NestedFiles, realPathOf } from './nested-files.ts';
import { type HostModules, loadPlugin } from './plugins.ts';
import { attempt, type Bound, resolveUserPath, Scope, withAbsolutePaths } from './scope.ts';
import { type Arguments, argumentsOf, bindSettings, unknownSettings } from './settings.ts';

export interface LoadOptions {
  readonly library: readonly BlockDefinition[];
  readonly hostModules: HostModules;
  readonly settings?: Readonly<Record<string, unknown>>;
  /** What a path in each setting is relative to, if not the working directory. */
  readonly settingDirectories?: Readonly<Record<string, string>>;
  /** For those who keep plug-ins loaded, or allow only some. */
  readonly loadPlugin?: typeof loadPlugin;
}

/** What a file says of itself, besides its graph. */
export interface FlowgraphOrigin {
  readonly path: string;
  readonly title?: string;
  readonly description: string;
  readonly seed?: number;
  /** Those that have a value. */
  readonly variables: Readonly<Record<string, unknown>>;
  /** @internal */
  readonly pluginPaths: readonly string[];
}

/** One file, at one place where it is used. */
interface Instance {
  readonly file: FlowgraphFile;
  readonly document: JsonDocument;
  readonly scope: Scope;
  /** Parameters that `--set block.parameter` replaces. */
  readonly settings: ReadonlyMap<string, Bound>;
  /** What the names of its blocks begin with. */
  readonly prefix: string;
  /** The real paths of the files from the outermost to this one. */
  readonly lineage: readonly string[];
}

export async function loadGraph(
  path: string,
  options: LoadOptions,
): Promise<{ graph: GraphSpec; origin: FlowgraphOrigin; nested: ReadonlyMap<string, ExposedPorts> }> {
  const loader = new Loader(options);
  const { problems } = loader.graph;
  const { file, document } = readFlowgraphFile(path, problems);
  const settings = bindSettings(options.settings ?? {}, file, options.settingDirectories);
  const scope = new Scope(file.variables ?? {}, settings, { document, directory: folderOf(path) }, problems);
  const lineage = [realPathOf(path)];
  await loader.addFile({ file, document, scope, settings, prefix: '', lineage });
  const known = { block: [...loader.ids], variable: Object.keys(scope.declared) };
  problems.push(...unknownSettings(settings.keys(), known, shownPath(path)));
  const variables = Object.entries(scope.declared)
    .filter(([name, declared]) => declared !== null || settings.has(name))
    .map(([name]) => [name, attempt(() => scope.variable(name))] as const)
    .flatMap(([name, bound]) => (bound === 'broken' ? [] : [[name, bound.value]]));
  const origin = {
    path,
    title: file.title,
    description: descriptionOf(file),
    seed: file.seed,
    variables: Object.fromEntries(variables),
    pluginPaths: [...new Set(loader.pluginOfType.values())],
  };
  return { graph: loader.graph, origin, nested: loader.nested };
}

class Loader {
  readonly graph: GraphSpec;
  readonly pluginOfType = new Map<string, string>();
  /** The ports of each nested flowgraph, by its id. */
  readonly nested = new Map<string, ExposedPorts>();
  readonly ids = new Set<string>();
  readonly #types: Map<string, BlockDefinition>;
  readonly #subgraphs = shippedSubgraphs();
  readonly #hostModules: HostModules;
  readonly #loadPlugin: typeof loadPlugin;
  readonly #nestedFiles = new NestedFiles();
  /** By folder and name, so that a flowgraph that is nested many times loads its plug-ins once. */
  readonly #triedPlugins = new Set<string>();
  #hasFailedPlugin = false;

  constructor({ library, hostModules, loadPlugin: load = loadPlugin }: LoadOptions) {
    this.graph = { blocks: [], connections: [], problems: [], library };
    this.#types = new Map(library.map((definition) => [definition.type, definition]));
    this.#hostModules = hostModules;
    this.#loadPlugin = load;
  }

  async addFile(instance: Instance): Promise<ExposedPorts> {
    const { file, document, scope } = instance;
    // What is plainly too much is refused before the work on all that comes before it.
    const names = Object.keys(file.blocks ?? {});
    checkBlockCount(names.length, document.locate(['blocks', names[LIMITS.blocks]]));
    checkConnectionCount(file.connections?.length ?? 0, document.locate(['connections', LIMITS.connections]));
    scope.budget.spend([file.plugins, file.connections, file.inputs, file.outputs], () =>
      document.locate([]),
    );
    for (const [i, specifier] of (file.plugins ?? []).entries()) {
      await this.#addPlugin(specifier, scope.file.directory, document.locate(['plugins', i]));
    }
    const members = new Map<string, Member>();
    for (const [name, entry] of Object.entries(file.blocks ?? {})) {
      members.set(name.normalize(), await this.#addMember(name, isRecord(entry) ? entry : {}, instance));
    }
    const connector = new Connector(members, this.graph.connections, this.graph.problems);
    for (const [i, chain] of (file.connections ?? []).entries()) {
      if (typeof chain === 'string') connector.addChain(chain, document.locate(['connections', i]));
    }
    const expose = (side: 'input' | 'output'): Map<string, Endpoint[]> =>
      new Map(
        Object.entries(file[`${side}s`] ?? {}).map(([name, inner]) => {
          const place = document.locate([`${side}s`, name]);
          const ends = connector.expose([inner].flat(), side, place);
          scope.budget.spend(ends, () => place);
          return [name, ends];
        }),
      );
    return { input: expose('input'), output: expose('output') };
  }

  async #addPlugin(specifier: string, directory: string, place: Place): Promise<void> {
    const key = `${directory}\n${specifier}`;
    if (this.#triedPlugins.has(key)) return;
    this.#triedPlugins.add(key);
    checkProblemCount(this.graph.problems);
    try {
      const { path, blocks } = await this.#loadPlugin(specifier, directory, this.#hostModules);
      for (const block of blocks.filter(({ type }) => this.pluginOfType.get(type) !== path)) {
        const rival = this.pluginOfType.get(block.type);
        if (rival) {
          throw new Refusal(`${shownPath(rival)} has a block "${block.type}" too`, {
            suggestion: 'Rename one.',
          });
        }
        // A plug-in goes before a built-in block, so that a later release cannot take its name.
        this.#types.set(block.type, block);
        this.pluginOfType.set(block.type, path);
      }
    } catch (error) {
      this.#hasFailedPlugin = true;
      const suggestion = error instanceof Refusal ? error.advice.suggestion : undefined;
      this.graph.problems.push({ message: `plug-in "${specifier}": ${causeOf(error)}`, suggestion, place });
    }
  }

  async #addMember(
    name: string,
    { type, ...written }: Record<string, unknown>,
    instance: Instance,
  ): Promise<Member> {
    // An accent may be a character of its own or a part of its letter, and the name is the same.
    const id = instance.prefix + name.normalize();
    const place = instance.document.locate(['blocks', name]);
    this.#claimId(name, id, place);
    const given = argumentsOf({ id, name }, written, instance.scope, instance.settings);
    const locate = (paramPath: JsonPath): Place => {
      const bound = given.get(String(paramPath[0]));
      const { includedAt } = instance.scope.file;
      const via = (bound !== 'broken' && bound?.via) || (includedAt && `used at ${formatPlace(includedAt)}`);
      return { ...instance.document.locate(['blocks', name, ...paramPath]), via };
    };
    const definition = this.#types.get(type as string);
    const exposed =
      definition || typeof type !== 'string'
        ? undefined
        : await this.#addNested(id, type, given, locate, instance);
    if (exposed) {
      this.nested.set(id, exposed);
      return { id, exposed, outputNames: [...exposed.output.keys()] };
    }

    const params = [...given].flatMap(([param, bound]) =>
      bound === 'broken'
        ? []
        : [[param, withAbsolutePaths(bound.value, definition?.params[param]?.schema, bound.directory)]],
    );
    const brokenParams = new Set([...given.keys()].filter((param) => given.get(param) === 'broken'));
    const plugin = this.pluginOfType.get(type as string);
    this.graph.blocks.push({
      id,
      definition,
      params: Object.fromEntries(params),
      brokenParams,
      locate,
      plugin: plugin && shownPath(plugin),
    });
    return { id, outputNames: Object.keys(definition?.outputs ?? {}) };
  }

  #claimId(name: string, id: string, place: Place): void {
    this.graph.problems.push(...checkBlockId(name, place));
    if (this.ids.has(id)) {
      this.graph.problems.push({ message: `two blocks are named "${id}"`, suggestion: 'Rename one.', place });
    }
    checkBlockCount(this.ids.add(id).size, place);
    checkProblemCount(this.graph.problems);
  }

  /** Adds the flowgraph that `type` names. If there is none to add, says why and gives nothing. */
  async #addNested(
    id: string,
    type: string,
    given: Arguments,
    locate: (paramPath: JsonPath) => Place,
    outer: Instance,
  ): Promise<ExposedPorts | undefined> {
    const { problems } = this.graph;
    const refuse = (message: string, suggestion?: string, param = 'type'): undefined =>
      void problems.push({ message: `block "${id}": ${message}`, suggestion, place: locate([param]) });
    const path = /\.jsonc?$/i.test(type)
      ? resolveUserPath(outer.scope.file.directory, type)
      : this.#subgraphs.get(type);
    if (!path) {
      const types = [...this.#types.keys(), ...this.#subgraphs.keys()];
      const suggestion = suggestName(
        type,
        types,
        '"skywave blocks" lists the types. One of your own needs "plugins".',
      );
      return this.#hasFailedPlugin ? undefined : refuse(`unknown block type "${type}"`, suggestion);
    }
    try {
      const nested = this.#nestedFiles.read(path, problems);
      if (!nested) {
        return refuse(`there is no file ${shownPath(path)}`, 'The path is relative to this flowgraph.');
      }
      const { file, document, realPath } = nested;
      if (outer.lineage.includes(realPath)) {
        return refuse(`${shownPath(path)} includes itself`, 'Remove this block.');
      }
      if (outer.lineage.length > LIMITS.flowgraphDepth) {
        return refuse(`flowgraphs may be nested ${LIMITS.flowgraphDepth} deep`);
      }
      const declared = file.variables ?? {};
      const bound: Arguments = new Map();
      for (const [name, value] of given) {
        checkProblemCount(problems);
        if (!Object.hasOwn(declared, name))
          refuse(`unknown parameter "${name}"`, suggestName(name, Object.keys(declared)), name);
        else
          bound.set(
            name,
            value === 'broken'
              ? value
              : { ...value, via: value.via ?? `from ${formatPlace(locate([name]))}` },
          );
      }
      const scope = new Scope(
        declared,
        bound,
        { document, directory: dirname(path), includedAt: locate([]) },
        problems,
        outer.scope.budget,
      );
      const lineage = [...outer.lineage, realPath];
      return await this.addFile({
        file,
        document,
        scope,
        settings: outer.settings,
        prefix: `${id}/`,
        lineage,
      });
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof LimitReached) throw error;
      return error instanceof ProblemsError ? void problems.push(...error.problems) : refuse(error.message);
    }
  }
}
