import { formatPoint } from '../../formats/coordinates.ts';
import { formatUtc } from '../../formats/dates.ts';
import type { GeoPoint } from '../../physics/geometry.ts';
import { Assessor } from '../../physics/link/assessment.ts';
import { isInBeam } from '../../physics/link/look-echoes.ts';
import { type Sighting, sightingOf } from '../../physics/link/ship-echo.ts';
import type { Look, Survey } from '../../physics/link/survey.ts';
import { significant } from '../../quantities.ts';
import { defineBlock } from '../../runtime/block.ts';
import type { Figure, GeoFigure, Series, TableFigure } from '../../runtime/figures.ts';
import { port } from '../../runtime/ports.ts';
import { budgetTables, mapFigure, rayFanFigure } from '../../scenario/link-figures.ts';
import { inMhz } from '../../scenario/link-words.ts';
import { outlineOf, seriesOf } from '../../scenario/outlines.ts';
import type { Detection, Truth } from '../facts.ts';
import type { RegisteredDetection } from './facts.ts';
import { scenarioRunOf } from './scenario-params.ts';

/** A longer run shows its first ones. */
const MOST_MARKS = 5000;

const isPlaced = <Item extends Detection | Truth>(record: Item): record is Item & GeoPoint =>
  'latDeg' in record && record.latDeg !== null;

function settingTable(survey: Survey, registeredThrough?: string): TableFigure {
  const { scenario, steps } = survey;
  const { waveform, pulses, prfHz } = scenario.dwell;
  const frequenciesHz = steps.length > 0 ? steps.map((step) => step.frequencyHz) : [scenario.frequencyHz];
  const rows = [
    ['Site', formatPoint(scenario.site)],
    ['Time', formatUtc(scenario.time)],
    ['Ionosphere', survey.skyAt(0).ionosphere.provenance.description],
    ...(registeredThrough ? [['Registered through', registeredThrough]] : []),
    [
      'Frequency',
      [...new Set(frequenciesHz)]
        .sort((a, b) => a - b)
        .map(inMhz)
        .join(', '),
    ],
    ['Dwell', `${pulses} pulses of ${waveform.name} at ${significant(prfHz, 6)} Hz`],
  ];
  return { kind: 'table', title: 'Scenario', columns: ['', ''], rows };
}

function resultMap(
  { scenario, plan }: Survey,
  truths: readonly GeoPoint[],
  detections: readonly GeoPoint[],
): GeoFigure {
  const marks: Series[] = [
    { name: `Detections (${detections.length})`, style: 'rings', ...seriesOf(detections) },
    { name: `Truth (${truths.length})`, style: 'crosses', ...seriesOf(truths) },
  ];
  const sightings = scenario.ships.flatMap((ship) => sightingOf(scenario.site, ship) ?? []);
  const map = mapFigure(scenario, sightings);
  const dirs = plan?.dirs.map(
    (dir): Series => ({ name: 'DIRs', style: 'dashed', ...seriesOf(outlineOf(scenario.site, dir)) }),
  );
  const series = dirs ? [...dirs, ...map.series.filter(({ style }) => style === 'points')] : map.series;
  return { ...map, caption: 'Every scan, without ghosts.', series: [...series, ...marks] };
}

/** The rays and the budget of one look, for the named ship or else the first in the beam. */
function linkFigures(survey: Survey, look: Look, shipName?: string): Figure[] {
  const { scenario } = look;
  const sky = survey.skyAt(look.skyS);
  const isWanted = (sighting: Sighting): boolean =>
    shipName === undefined ? isInBeam(look, sighting) : sighting.ship.name === shipName;
  const sighting = scenario.ships
    .flatMap((ship) => sightingOf(scenario.site, ship, look.startS) ?? [])
    .find(isWanted);
  if (!sighting) return [rayFanFigure(scenario, sky)];
  const assessor = new Assessor(scenario, sky, sighting);
  const budget = {
    ...assessor.together(scenario.frequencyHz, 'traced'),
    processingGainDb: assessor.gain.gainDb,
  };
  const tables = budgetTables(budget).map((table) => ({
    ...table,
    caption: `Predicted for ${sighting.ship.name} in scan ${look.scan}. ${table.caption}`,
  }));
  return [rayFanFigure(scenario, sky, { sighting }), ...tables];
}

export const scenarioPlot = defineBlock({
  type: 'scenario-plot',
  summary:
    'Shows a scenario in the report: a map with truth and detections, the ray fan and the link budget.',
  details:
    'The detections must be registered. The rays and the budget are those of the first ship in the truth.',
  params: {},
  inputs: { in: port.records('detections'), truth: port.optional(port.records('truth')) },
  outputs: {},
  passive: true,

  describe({ inputs, warn }) {
    scenarioRunOf(inputs.in.facts);
    if (!inputs.in.facts.registeredThrough) {
      warn('these detections have no place on the map', {
        suggestion: 'Put a registration before this block.',
      });
    }
    return {};
  },

  create({ inputs, show }) {
    const { survey } = scenarioRunOf(inputs.in.facts);
    const detections: (Partial<RegisteredDetection> & GeoPoint)[] = [];
    const truths: (Truth & GeoPoint)[] = [];
    const keep = <Item>(kept: Item[], more: readonly Item[]): void =>
      void kept.push(...more.slice(0, MOST_MARKS - kept.length));
    return {
      receive: {
        in: ({ records }) => keep(detections, records.filter(isPlaced)),
        truth: ({ records }) => keep(truths, records.filter(isPlaced)),
      },
      flush() {
        const first = truths.at(0);
        show(
          resultMap(
            survey,
            truths,
            detections.filter(({ ghost }) => !ghost),
          ),
        );
        show(settingTable(survey, inputs.in.facts.registeredThrough));
        for (const figure of linkFigures(survey, survey.lookAt(first?.scan ?? 0), first?.target)) {
          show(figure);
        }
      },
    };
  },
});
