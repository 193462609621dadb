/** Works out what the scenario view shows, cheapest part first, with the functions of `skywave link`. */
import { basename } from 'node:path';
import { InputError } from '../../../errors.ts';
import { DataFolder } from '../../../formats/data-folder.ts';
import { formatUtc } from '../../../formats/dates.ts';
import { parseJsonDocument } from '../../../formats/json-document.ts';
import { ProblemsError } from '../../../formats/problems.ts';
import { strongest } from '../../../physics/link/assessment.ts';
import {
  analyseCarrier,
  type CarrierAnalysis,
  completeAnalysis,
} from '../../../physics/link/link-analysis.ts';
import type { Scenario } from '../../../physics/link/scenario.ts';
import { type Sighting, sightingOf } from '../../../physics/link/ship-echo.ts';
import { type Sky, skyOf } from '../../../physics/link/sky.ts';
import { LEAST_RANGE_KM } from '../../../scenario/choose-ship.ts';
import { budgetTables, frequencyFigure } from '../../../scenario/link-figures.ts';
import { bestVerdict, linkFacts, linkWarnings, presentVerdict } from '../../../scenario/link-words.ts';
import { type ResolvedScenario, resolveScenario } from '../../../scenario/load.ts';
import { coverageOf, profileFigure, raysFigure } from './figures.ts';
import { flowgraphFor } from './flowgraph.ts';
import type { Budget, Coverage, Preview, PreviewRequest, Setting } from './messages.ts';

/** More would slow the map, and could not be told apart on it. */
const MOST_TRACKED = 500;

interface Kept<Value> {
  readonly key: string;
  readonly value: Value;
}

function settingOf({ scenario, fields, shipEntries }: ResolvedScenario, sky: Sky, path: string): Setting {
  const sightings = scenario.ships.map((ship) => sightingOf(scenario.site, ship));
  const tracked = sightings.flatMap((sighting, index) => {
    const entry = shipEntries[index];
    if (!sighting || fields.ships[entry].track === undefined) return [];
    const { ship, ...state } = sighting;
    return [{ entry, member: index - shipEntries.indexOf(entry), name: ship.name, state }];
  });
  const crowded = `The map shows the first ${MOST_TRACKED} of the ${tracked.length} ships on tracks.`;
  return {
    ionosphere: sky.ionosphere.provenance.description,
    warnings: [...scenario.warnings, ...(tracked.length > MOST_TRACKED ? [crowded] : [])],
    tracked: tracked.slice(0, MOST_TRACKED),
    flowgraph: flowgraphFor(
      basename(path),
      scenario,
      sightings.filter((sighting) => sighting !== undefined),
    ),
  };
}

/** The ship as the radar has it, or why it has no link. */
function sight({ site, ships, time }: Scenario, index: number): Sighting | string {
  const ship = ships[index];
  if (!ship) return 'A link budget needs a ship. Add one.';
  const sighting = sightingOf(site, ship);
  if (!sighting) return `The track of ${ship.name} does not cover ${formatUtc(time)}. Set another time.`;
  return sighting.groundRangeKm < LEAST_RANGE_KM ? `${ship.name} is at the radar itself. Move it.` : sighting;
}

function budgetOf(scenario: Scenario, link: CarrierAnalysis): Budget {
  return {
    shipName: link.sighting.ship.name,
    detectable: link.detectable,
    verdict: presentVerdict(scenario, link),
    warnings: linkWarnings(scenario, link),
    strongest: strongest([...link.modes, ...link.mixedPaths]),
    mufHz: link.mufHz,
    // A narrow panel shows only the first few.
    tables: budgetTables({ ...link, modes: link.modes.toSorted((a, b) => b.sinrDb - a.sinrDb) }),
  };
}

function channelsOf(scenario: Scenario, sky: Sky, carrier: CarrierAnalysis): Preview {
  const link = completeAnalysis(scenario, sky, carrier);
  const bestHz = link.best?.frequencyHz;
  const channels = {
    verdict: bestVerdict(scenario, link),
    betterFrequencyHz: bestHz === scenario.frequencyHz ? undefined : bestHz,
    facts: linkFacts(scenario, link),
  };
  return { channels, channelFigure: link.channels.length > 0 ? frequencyFigure(scenario, link) : undefined };
}

/** What the sky and the coverage depend on. A key is undefined if they read a file, which may have changed. */
function keysOf({ fields }: ResolvedScenario, entry: number): { sky?: string; coverage?: string } {
  const { ships, sea, antennas, ...rest } = fields;
  const { site, time, ionosphere, transmitter } = rest;
  if ((ionosphere.profile ?? ionosphere.grid) !== undefined) return {};
  // The rays of every frequency would pile up in a sky that outlived a change of it.
  const sky = JSON.stringify([site, time, ionosphere, transmitter.frequencyHz]);
  const { type, rcsDbsm, rcsFile, rcsConvention, fluctuation } = ships[entry] ?? {};
  const inputs = [rest, { ...antennas, azimuthDeg: 0 }, type, rcsDbsm, rcsConvention, fluctuation];
  return { sky, coverage: rcsFile === undefined ? JSON.stringify(inputs) : undefined };
}

/** It keeps the last sky with its rays, and the last coverage, so that moving a ship costs little. */
export class Previewer {
  readonly #data: DataFolder;
  #sky?: Kept<Sky>;
  #coverage?: Kept<Coverage>;

  /** `dataDirectory` is the value of `--data`. */
  constructor(dataDirectory?: string) {
    this.#data = new DataFolder(dataDirectory);
  }

  /** Undefined marks a pause, at which the caller may give up. */
  *preview(request: PreviewRequest): Generator<Preview | undefined> {
    try {
      yield* this.#parts(request);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      yield { problems: error instanceof ProblemsError ? error.problems : [{ message: error.message }] };
    }
  }

  *#parts({ path, text, ship }: PreviewRequest): Generator<Preview | undefined> {
    const resolved = resolveScenario(parseJsonDocument(text, basename(path)), path, { data: this.#data });
    const { scenario, shipEntries } = resolved;
    const wanted = ship ? shipEntries.indexOf(ship.entry) + ship.member : 0;
    const index = ship && shipEntries[wanted] === ship.entry ? wanted : 0;
    const keys = keysOf(resolved, shipEntries[index]);
    const sky = keys.sky && this.#sky?.key === keys.sky ? this.#sky.value : skyOf(scenario);
    this.#sky = keys.sky ? { key: keys.sky, value: sky } : undefined;
    const knownCoverage = keys.coverage && this.#coverage?.key === keys.coverage && this.#coverage.value;
    const sighting = sight(scenario, index);
    const isSeen = typeof sighting !== 'string';
    yield {
      setting: settingOf(resolved, sky, path),
      profile: profileFigure(scenario, sky, isSeen ? sighting : undefined),
      ...(knownCoverage && { coverage: knownCoverage }),
    };
    const link = isSeen ? analyseCarrier(scenario, sky, sighting) : undefined;
    yield link ? { budget: budgetOf(scenario, link) } : { noLink: String(sighting) };
    yield { rays: raysFigure(scenario, sky, link) };
    if (!knownCoverage) {
      const coverage = yield* coverageOf(scenario, sky, scenario.ships[index]);
      this.#coverage = keys.coverage ? { key: keys.coverage, value: coverage } : undefined;
      yield { coverage };
    }
    if (link) yield channelsOf(scenario, sky, link);
  }
}
