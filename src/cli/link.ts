import type { Command } from 'commander';
import { wattsToDbm } from '../dsp/units.ts';
import { analyseLink, type LinkAnalysis } from '../physics/link/link-analysis.ts';
import { sightingOf } from '../physics/link/ship-echo.ts';
import { skyOf } from '../physics/link/sky.ts';
import { chooseShip } from '../scenario/choose-ship.ts';
import { budgetTables, frequencyFigure, mapFigure, rayFanFigure } from '../scenario/link-figures.ts';
import { blindSpeedsKmh, linkFacts, linkWarnings, verdictOf } from '../scenario/link-words.ts';
import { type LoadedScenario, loadScenario } from '../scenario/load.ts';
import { formatFacts, saveReport } from './propagation/output.ts';
import {
  addScenarioOptions,
  printCautions,
  printJson,
  type ScenarioFlags,
  scenarioFacts,
  scenarioJson,
} from './scenario-options.ts';
import { formatTable } from './table.ts';

interface LinkFlags extends ScenarioFlags {
  readonly ship?: string;
}

function linkJson({ frequencyHz, dwell }: LoadedScenario, link: LinkAnalysis): object {
  const { sighting, noise, modes, best, channels, ...figures } = link;
  const { ship, ...state } = sighting;
  return {
    frequencyHz,
    ship: { name: ship.name, ...state },
    noiseFigureDb: noise.figureDb,
    noisePowerDbm: wattsToDbm(noise.densityWPerHz * dwell.waveform.bandwidthHz),
    ...figures,
    bestFrequencyHz: best?.frequencyHz,
    modes: modes.map((mode) => ({ ...mode, blindSpeedsKmh: blindSpeedsKmh(mode, frequencyHz) })),
    best,
    channels: channels.map(({ frequencyHz, name, snrDb, scrDb, pd }) => ({
      frequencyHz,
      name,
      snrDb,
      scrDb,
      pd,
    })),
  };
}

async function showLink(given: string, flags: LinkFlags): Promise<void> {
  const scenario = loadScenario(given, flags);
  printCautions(scenario.warnings);
  const present = scenario.ships.flatMap((ship) => sightingOf(scenario.site, ship) ?? []);
  const sky = skyOf(scenario);
  const link = analyseLink(scenario, sky, chooseShip(scenario, present, flags.ship));
  const cautions = linkWarnings(scenario, link);
  const warnings = [...scenario.warnings, ...cautions];
  const verdict = verdictOf(scenario, link);
  const facts = [...scenarioFacts(scenario, sky), ...linkFacts(scenario, link)];
  const tables = budgetTables(link);
  if (flags.json)
    printJson({ ...scenarioJson(scenario, sky), verdict, warnings, ...linkJson(scenario, link) });
  else {
    const texts = tables.map(
      ({ title, caption, columns, rows }) => `${title}. ${caption}\n${formatTable(columns, rows)}`,
    );
    console.log([formatFacts(facts), ...texts, verdict.replace(/\. (?=[A-Z])/, '.\n')].join('\n\n'));
  }
  printCautions(cautions);
  if (present.length > 1 && flags.ship === undefined) {
    console.error(`This is the first of ${present.length} ships. --ship chooses another.`);
  }
  if (flags.out === undefined) return;
  const figures = [
    ...tables,
    ...(link.channels.length > 0 ? [frequencyFigure(scenario, link)] : []),
    rayFanFigure(scenario, sky, link),
    mapFigure(scenario, present),
  ];
  const page = {
    title: `Link: ${scenario.name}`,
    subtitle: scenario.description,
    description: verdict,
    facts,
    warnings,
    figures,
  };
  await saveReport(flags.out, page, {});
}

export function register(command: Command): void {
  addScenarioOptions(command)
    .option('--ship <name>', 'which ship, by name or by number from 0 (default: the first)')
    .option('--out <dir>', 'write report.html there')
    .addHelpText('after', '\nExample:\n  skywave link chubut --set frequencyHz=14e6 --set radialSpeedKmh=40')
    .action(showLink);
}
