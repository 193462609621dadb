/** Checks a sweep before any trial runs, and finds every file and plug-in that it uses. */
import { basename, join } from 'node:path';
import { isReadableFile, pathsReadBy } from '../confinement.ts';
import { InputError } from '../errors.ts';
import { DATA_FILES, DataFolder, MONTHS } from '../formats/data-folder.ts';
import { ProblemsError } from '../formats/problems.ts';
import { sightingOf } from '../physics/link/ship-echo.ts';
import type { FlowgraphOrigin, LoadOptions } from '../runtime/loading/load.ts';
import { endlessRuns } from '../runtime/plan.ts';
import { chooseShip } from '../scenario/choose-ship.ts';
import type { Design } from './design.ts';
import { type InputFile, inputFile } from './inputs.ts';
import { identityOf, keepingLoaded, type PluginIdentity } from './plugin-identity.ts';
import { isName, probesOf } from './probes.ts';
import type { Settings } from './sweep.ts';
import { hasSetPath, inputPathsOf, isFileSink, loadPoint, prepareGraph } from './trial/flowgraph-trial.ts';
import { loadLinkPoint } from './trial/link-trial.ts';
import type { PluginUse } from './trial/messages.ts';
import { cellOf } from './variation.ts';

export interface Findings {
  /** Without the plug-ins' own. */
  readonly files: readonly InputFile[];
  readonly plugins: readonly (PluginUse & PluginIdentity)[];
  readonly shortNames: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
  readonly origin: Pick<FlowgraphOrigin, 'title' | 'seed'>;
  readonly detectors: readonly string[];
  /** The flowgraph's variables at a point. */
  variablesAt(settings: Settings): Promise<Settings>;
}

/** A sweep is refused if no point can run, or if this many in a row cannot. */
const MOST_FAILED_CHECKS = 500;

/** Loads one point. Its `check` reads its files, and is needed only if one of its `traits` is new. */
type Look = (settings: Settings) => Promise<{ traits: string[]; check(): Promise<void> }>;

const entriesOf = (settings: Settings, isWanted: (value: unknown) => boolean): string[] =>
  Object.entries(settings).flatMap((entry) => (isWanted(entry[1]) ? JSON.stringify(entry) : []));

class Preflight {
  readonly warnings = new Set<string>();
  readonly uses = new Map<string, PluginUse>();
  readonly detectors = new Set<string>();
  origin: Findings['origin'] = {};
  readonly #load = keepingLoaded();
  #pathsVary = false;

  constructor(
    readonly design: Design,
    readonly dataDirectory: string | undefined,
  ) {}

  readonly loadPlugin: LoadOptions['loadPlugin'] = async (specifier, directory, hostModules) => {
    const plugin = await this.#load(specifier, directory, hostModules);
    this.uses.set(`${directory}\n${specifier}`, { specifier, directory, path: plugin.path });
    return plugin;
  };

  readonly lookAtFlowgraph: Look = async (settings) => {
    const { sweep } = this.design;
    const loaded = await loadPoint(sweep, settings, this.loadPlugin);
    const { graph, origin } = loaded;
    this.origin = { title: origin.title, seed: origin.seed };
    const check = async (): Promise<void> => {
      const job = {
        dataDirectory: this.dataDirectory,
        export: sweep.export && { ...sweep.export, folder: '' },
      };
      const { plan, scorers, warnings } = await prepareGraph(job, loaded);
      const endless = endlessRuns(plan);
      if (endless.length > 0) throw new ProblemsError(endless);
      for (const { detector } of scorers) this.detectors.add(detector);
      const skipped = graph.blocks
        .filter(isFileSink)
        .map(({ id }) => `block "${id}" writes no file in a sweep. --export saves a stream of every trial.`);
      for (const text of [...warnings, ...skipped]) this.warnings.add(text);
    };
    this.#pathsVary ||= graph.blocks.some(hasSetPath);
    return { traits: [inputPathsOf(graph).join('\n'), ...entriesOf(settings, isName)], check };
  };

  lookAtLink(data?: DataFolder): Look {
    const { sweep } = this.design;
    return async (settings) => ({
      traits: ['', ...entriesOf(settings, (value) => typeof cellOf(value) !== 'number')],
      check: async () => {
        const scenario = loadLinkPoint(sweep, settings, data);
        chooseShip(
          scenario,
          scenario.ships.flatMap((ship) => sightingOf(scenario.site, ship) ?? []),
          sweep.subject.ship,
        );
        this.origin = { title: scenario.description };
        for (const warning of scenario.warnings) this.warnings.add(warning);
      },
    });
  }

  /** A point that cannot run is left to fail as trials, unless none can. */
  async probe(look: Look): Promise<void> {
    const checked = new Set<string>();
    const failures: InputError[] = [];
    for (const settings of probesOf(this.design, () => this.#pathsVary)) {
      try {
        const { traits, check } = await look(settings);
        if (!traits.every((trait) => checked.has(trait))) await check();
        for (const trait of traits) checked.add(trait);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        if (checked.size === 0 && failures.push(error) >= MOST_FAILED_CHECKS) break;
      }
    }
    if (checked.size === 0) throw this.#inOwnWords(failures[0]);
  }

  /** The loaders know every setting as `--set`. */
  #inOwnWords(error: InputError): InputError {
    const { names } = this.design;
    const renamed = (whole: string, name: string): string =>
      names.includes(name) ? `--vary ${name}` : whole;
    return new InputError(error.message.replace(/--set ([^\s:)=]+)/g, renamed), { cause: error });
  }
}

/** Which of them are read depends on the month, which a trial may change. */
function coefficientFiles({ path }: DataFolder): string[] {
  const monthly = MONTHS.flatMap((month) => [
    DATA_FILES.map('ursi', month),
    DATA_FILES.map('ccir', month),
    DATA_FILES.noise(month),
  ]);
  return [DATA_FILES.indices, DATA_FILES.igrf, ...monthly].map((file) => join(path, file));
}

export async function preflight(design: Design, dataDirectory: string | undefined): Promise<Findings> {
  const flight = new Preflight(design, dataDirectory);
  const data = new DataFolder(dataDirectory);
  const isLink = design.sweep.subject.kind === 'link';
  const read = await pathsReadBy(() =>
    flight.probe(
      isLink ? flight.lookAtLink(dataDirectory === undefined ? undefined : data) : flight.lookAtFlowgraph,
    ),
  );
  const coefficients = coefficientFiles(data);
  const paths = new Set([...read, ...(coefficients.some((path) => read.has(path)) ? coefficients : [])]);
  const plugins = [...flight.uses.values()].map((use) => ({ ...use, ...identityOf(use.path) }));
  const code = new Set(plugins.flatMap(({ files }) => files));
  const files: InputFile[] = [];
  for (const path of paths) if (isReadableFile(path) && !code.has(path)) files.push(await inputFile(path));
  return {
    files,
    plugins,
    shortNames: Object.fromEntries([...read, ...code].map((path) => [path, basename(path)])),
    warnings: [...flight.warnings],
    origin: flight.origin,
    detectors: [...flight.detectors],
    variablesAt: async (settings) =>
      (await loadPoint(design.sweep, settings, flight.loadPlugin)).origin.variables,
  };
}
