/** Reads, checks and resolves a scenario file. */

import { readdirSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { range } from 'd3-array';
import { existsForReading, isReadableFile } from '../confinement.ts';
import { InputError } from '../errors.ts';
import { DataFolder } from '../formats/data-folder.ts';
import { parseUtc } from '../formats/dates.ts';
import { folderOf } from '../formats/file-bytes.ts';
import { isRecord, type JsonDocument, type JsonPath, readJsonDocument } from '../formats/json-document.ts';
import { packagePath } from '../formats/package-files.ts';
import type { Place } from '../formats/problems.ts';
import { checkSchema } from '../formats/schema-check.ts';
import { wrap360 } from '../physics/geometry.ts';
import type { Environment, Scenario } from '../physics/link/scenario.ts';
import { sightingOf } from '../physics/link/ship-echo.ts';
import { resolveUserPath } from '../runtime/loading/scope.ts';
import { suggestName } from '../suggest.ts';
import { environmentOf } from './environment.ts';
import { Faults } from './faults.ts';
import { rivalsOf } from './fields/alternatives.ts';
import { applyOverride, type Overrides } from './overrides.ts';
import { SCENARIO_VERSION, type ScenarioFields, scenarioSchema } from './schema.ts';
import { antennaOf, dwellOf, processingOf, seaOf, searchAreaOf } from './sections.ts';
import { shipsOf, withDistinctNames } from './ships.ts';
import { placeOf } from './voyages.ts';

export interface ScenarioOptions {
  readonly set?: Overrides;
  /** The folder of coefficient files; by default SKYWAVE_DATA, or else the per-user folder. */
  readonly data?: DataFolder | string;
}

export interface LoadedScenario extends Scenario {
  /** The file's name without its extension. */
  readonly name: string;
  readonly description?: string;
  /** About the files, and about models that stand in for missing data. */
  readonly warnings: readonly string[];
}

export interface ResolvedScenario {
  readonly scenario: LoadedScenario;
  readonly fields: ScenarioFields;
  /** For each ship, its index in `fields.ships`. One track file can give many ships. */
  readonly shipEntries: readonly number[];
}

const DEFAULT_CHANNELS_HZ = range(3e6, 30.1e6, 0.5e6);
const EXAMPLES = packagePath('flowgraphs', 'scenarios');

/** A path, or the name of a shipped example. */
function findScenario(given: string): string {
  if (isReadableFile(given)) return given;
  const names = readdirSync(EXAMPLES).flatMap((file) => file.match(/^(.*)\.json$/)?.[1] ?? []);
  const name = given.replace(/\.json$/, '');
  if (names.includes(name)) return resolve(EXAMPLES, `${name}.json`);
  if (existsForReading(given)) throw new InputError(`${given}: it is a folder, not a scenario.`);
  throw new InputError(
    `${given}: there is no such scenario file, nor an example of that name. ${suggestName(name, names)}`,
  );
}

function refuseOtherFiles(value: unknown, faults: Faults): void {
  if (!isRecord(value)) faults.add([], 'a scenario is an object in { }');
  else if ('blocks' in value)
    faults.add([], 'this is a flowgraph, not a scenario', 'Run it with "skywave run".');
  else if (typeof value.version === 'number' && value.version > SCENARIO_VERSION) {
    const message = `the file is version ${value.version}, and this Skywave reads up to version ${SCENARIO_VERSION}`;
    faults.add(['version'], message, 'Update Skywave.');
  } else return;
  faults.settle({});
}

function checkAlternatives(path: JsonPath, fields: object, faults: Faults): void {
  const names = Object.keys(fields);
  names.forEach((name, index) => {
    const rival = rivalsOf(String(path[0]), name).find((other) => names.slice(0, index).includes(other));
    if (rival) {
      faults.add([...path, name], `${path.join('.')} has both ${rival} and ${name}`, 'Keep one of them.');
    }
  });
}

function readFields(document: JsonDocument, set: Overrides): { fields: ScenarioFields; faults: Faults } {
  const overridden = new Map<string, string>();
  const locate = (at: JsonPath): Place => {
    const name = [...overridden].findLast(([own]) => `${at.join('.')}.`.startsWith(`${own}.`))?.[1];
    return name ? { file: `--set ${name}` } : document.locate(at);
  };
  const faults = new Faults(locate, document.problems);
  refuseOtherFiles(document.value, faults);
  for (const [name, value] of Object.entries(set).filter(([, given]) => given !== undefined)) {
    try {
      overridden.set(applyOverride(document.value, name, value).join('.'), name);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`--set ${name}: ${error.message}`) : error;
    }
  }
  for (const { path: at, message, suggestion } of checkSchema(scenarioSchema, document.value)) {
    faults.add(at, message, suggestion);
  }
  const { fields } = faults.settle({ fields: document.value as ScenarioFields });
  for (const section of ['ionosphere', 'sea'] as const) checkAlternatives([section], fields[section], faults);
  for (const [index, ship] of fields.ships.entries()) checkAlternatives(['ships', index], ship, faults);
  return { fields, faults };
}

function resolveFields(
  fields: ScenarioFields,
  folder: string,
  data: DataFolder,
  faults: Faults,
): { scenario: Scenario; shipEntries: number[] } {
  const { transmitter, antennas, losses } = fields;
  const { site, time } = faults.settle({
    site: faults.attempt(['site'], () => placeOf(fields.site)),
    time: faults.attempt(['time'], () => parseUtc(fields.time)),
  });
  const polarisation = { sent: antennas.polarisation, faradayRotation: losses.faradayRotation };
  const resolvePath = (path: string): string => resolveUserPath(folder, path);
  const warn = (message: string): void => void faults.warnings.push(message);
  const setting = { site, time, polarisation, beamAzimuthDeg: antennas.azimuthDeg, resolvePath, warn };
  const fleets = fields.ships.map(
    (ship, index) => faults.attempt(['ships', index], () => shipsOf(ship, index, setting)) ?? [],
  );
  const ships = fleets.flat();
  const firstBearingDeg = ships.map((ship) => sightingOf(site, ship)).find(Boolean)?.bearingDeg;
  if ((antennas.azimuthDeg ?? firstBearingDeg) === undefined && ships.length >= fields.ships.length) {
    const cause = ['the beams have no direction, and no ship to point at', ...faults.warnings].join('. ');
    faults.add(['antennas'], cause, 'Give antennas.azimuthDeg.');
  }
  const azimuthDeg = wrap360(antennas.azimuthDeg ?? firstBearingDeg ?? 0);
  const { transmit, receive } = antennas;
  const sections = faults.settle({
    transmit: faults.attempt(['antennas', 'transmit'], () => antennaOf(transmit, azimuthDeg)),
    receive: faults.attempt(['antennas', receive ? 'receive' : 'transmit'], () =>
      antennaOf(receive ?? transmit, azimuthDeg),
    ),
    dwell: faults.attempt(['waveform'], () => dwellOf(fields.waveform)),
    processing: faults.attempt(['processing'], () => processingOf(fields.processing, fields.waveform.pulses)),
    sea: faults.attempt(['sea'], () => seaOf(fields.sea)),
    searchArea: faults.attempt(['plan'], () => searchAreaOf(fields.plan, azimuthDeg)),
    environmentAt: faults.attempt(['ionosphere'], () => environmentOf(fields.ionosphere, setting, data)),
  });
  const scenario = {
    ...sections,
    site,
    time,
    frequencyHz: transmitter.frequencyHz,
    powerW: transmitter.powerW,
    channelsHz: [...new Set(transmitter.channelsHz ?? DEFAULT_CHANNELS_HZ)].sort((a, b) => a - b),
    polarisation,
    noise: fields.noise,
    losses: { systemDb: losses.systemDb, polarisationDb: losses.polarisationDb },
    ships: withDistinctNames(ships),
  };
  return { scenario, shipEntries: fleets.flatMap((fleet, entry) => fleet.map(() => entry)) };
}

/** One line for all the models that stand in for coefficient files. It names the folder only if the user did. */
function standInWarning(
  { ionosphere, noise }: ScenarioFields,
  { climatology, noiseMaps }: Environment,
  folder?: string,
): string[] {
  const models = [
    ...(!ionosphere.model && climatology.provenance.model === 'builtin' ? ['ionosphere'] : []),
    ...(!noiseMaps && noise.externalFigureDb === undefined ? ['noise fit'] : []),
  ];
  if (models.length === 0) return [];
  const cause = folder ? `: ${folder} lacks the files` : '';
  return [`Using the built-in ${models.join(' and ')}${cause}. See "skywave data install".`];
}

/** The scenario in a document, whose paths are relative to the file at `path`. */
export function resolveScenario(
  document: JsonDocument,
  path: string,
  { set = {}, data }: ScenarioOptions = {},
): ResolvedScenario {
  const folder = data instanceof DataFolder ? data : new DataFolder(data);
  const { fields, faults } = readFields(document, set);
  const { scenario, shipEntries } = resolveFields(fields, folderOf(path), folder, faults);
  const { environment } = faults.settle({
    environment: faults.attempt(['time'], () => scenario.environmentAt(scenario.time)),
  });
  const warnings = [
    ...faults.warnings,
    ...standInWarning(fields, environment, data ? folder.path : undefined),
    ...environment.climatology.provenance.warnings,
  ];
  const name = basename(path).replace(/\.\w+$/, '');
  return { scenario: { ...scenario, name, description: fields.description, warnings }, fields, shipEntries };
}

/** `given` is a path or the name of a shipped example. Everything that is wrong comes in one InputError. */
export function loadScenario(given: string, options?: ScenarioOptions): LoadedScenario {
  const path = findScenario(given);
  return resolveScenario(readJsonDocument(path), path, options).scenario;
}
