/** The Pd that theory gives each detector in each trial. */
import { type DetectionCase, detectionProbability } from '../../dsp/detection/probability.ts';
import type { Detector } from '../../dsp/detection/textbook.ts';
import { InputError } from '../../errors.ts';
import { remembered } from '../../remembered.ts';
import { Refusal } from '../../runtime/block.ts';
import { evaluate, isExpression } from '../../runtime/loading/expression.ts';
import { suggestName } from '../../suggest.ts';
import type { Design } from '../design.ts';
import type { Findings } from '../preflight.ts';
import type { Settings } from '../sweep.ts';

/** By detector. */
export type Theory = (settings: Settings) => Promise<ReadonlyMap<string, number>>;

const OS_QUANTILE = 0.75;
const MOST_CELLS = 1e6;
const MOST_LOOKS = 1e4;
/** Pd is 1 long before, and its series grows with the SNR. */
const MOST_SNR_DB = 200;

function pdOf(terms: Settings, variables: Settings): number {
  const variable = (name: string): unknown => {
    if (Object.hasOwn(variables, name)) return variables[name];
    throw new Refusal(`there is no variable "${name}". ${suggestName(name, Object.keys(variables))}`);
  };
  const term = (name: string, isFit: (value: number) => boolean, fallback?: number): number => {
    const value = isExpression(terms[name]) ? evaluate(terms[name], variable) : (terms[name] ?? fallback);
    if (typeof value === 'number' && isFit(value)) return value;
    throw new Refusal(`${name} cannot be ${JSON.stringify(value)}`);
  };
  const referenceOf = (detector: Detector): DetectionCase['cfar'] => {
    const cells = term('cells', (count) => count >= 2 && count <= MOST_CELLS);
    if (detector === 'ca') return { detector, cells };
    if (detector !== 'os') return { detector, halves: [cells / 2, cells / 2] };
    return {
      detector,
      cells,
      rank: term('rank', (rank) => rank >= 1 && rank <= cells, Math.round(OS_QUANTILE * cells)),
    };
  };
  return detectionProbability(Math.min(MOST_SNR_DB, term('snrDb', Number.isFinite)), {
    pfa: term('pfa', (pfa) => pfa > 0 && pfa < 1),
    swerling: term('swerling', (model) => [0, 1, 2, 3, 4].includes(model), 0) as DetectionCase['swerling'],
    looks: term('looks', (looks) => looks >= 1 && looks <= MOST_LOOKS, 1),
    cfar:
      (terms.cells ?? terms.detector) === undefined
        ? undefined
        : referenceOf((terms.detector as Detector) ?? 'ca'),
  });
}

/** A fault in the formulas is found now. A point whose values they cannot take just has no theory. */
export async function theoryOf(
  design: Design,
  { detectors, variablesAt }: Findings,
): Promise<Theory | undefined> {
  const cases = Object.entries(design.sweep.theory ?? {});
  if (cases.length === 0) return undefined;
  const [unknown] = cases.find(([name]) => !detectors.includes(name)) ?? [];
  if (unknown !== undefined) {
    throw new InputError(
      `theory.${unknown}: no detector of that name is scored. ${suggestName(unknown, detectors)}`,
    );
  }
  const faults: string[] = [];
  const theoryAt = remembered(async (key: string) => {
    const variables = await variablesAt(JSON.parse(key));
    const pds = new Map<string, number>();
    for (const [detector, terms] of cases) {
      try {
        pds.set(detector, pdOf(terms, variables));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        faults[0] = `theory.${detector}: ${error.message}`;
      }
    }
    return pds;
  }, 1);
  const theory: Theory = (settings) => theoryAt(JSON.stringify(settings));
  for (const point of [0, design.pointCount >> 1, design.pointCount - 1]) {
    if ((await theory(design.trial({ point, trial: 0 }).settings)).size === cases.length) return theory;
  }
  throw new InputError(faults[0]);
}
