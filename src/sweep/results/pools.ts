/** The trials of a sweep pooled for its plots: all together, by each variable, and by two at once. */
import type { Design } from '../design.ts';
import { type Levels, levelsOf } from './levels.ts';
import type { TrialRow } from './tables.ts';
import { entryOf, Totals } from './totals.ts';

/** Moving such a variable traces a ROC curve. */
const THRESHOLD_NAME = /pfa|threshold/i;
const MOST_PLOTTED_VARIABLES = 12;
/** Beyond this a heat map would cost more memory than it is worth. */
const MOST_PAIRS = 20_000;

export class Pools {
  readonly variables: readonly Levels[];
  readonly threshold?: Levels;
  /** The first two variables. Where one is names and the other numbers, the numbers come first. */
  readonly pair?: readonly [Levels, Levels];
  readonly all = new Totals();
  readonly #single: ReadonlyMap<Levels, Map<number, Totals>>;
  readonly #paired = new Map<number, Totals>();

  constructor(design: Design) {
    this.variables = levelsOf(design).slice(0, MOST_PLOTTED_VARIABLES);
    this.threshold = this.variables.find(({ name, axis }) => THRESHOLD_NAME.test(name) && !axis.names);
    const [first, second] = this.variables;
    if (second && first.positions.length * second.positions.length <= MOST_PAIRS) {
      this.pair = first.axis.names && !second.axis.names ? [second, first] : [first, second];
    }
    this.#single = new Map(this.variables.map((levels) => [levels, new Map()]));
  }

  add({ trial: { settings }, outcome }: TrialRow, theory?: ReadonlyMap<string, number>): void {
    const addTo = (pools: Map<number, Totals>, key?: number): void => {
      if (key !== undefined) entryOf(pools, key, () => new Totals()).add(outcome, theory);
    };
    this.all.add(outcome, theory);
    for (const [{ name, levelOf }, pools] of this.#single) addTo(pools, levelOf(settings[name]));
    const [first, second] = this.pair?.map(({ name, levelOf }) => levelOf(settings[name])) ?? [];
    if (first !== undefined && second !== undefined) addTo(this.#paired, first + MOST_PAIRS * second);
  }

  /** By level of one variable, over all values of the others. */
  along(levels: Levels): (Totals | undefined)[] {
    return levels.positions.map((_, level) => this.#single.get(levels)?.get(level));
  }

  /** By level of one of the pair, with the other held at one level. */
  slice(levels: Levels, otherLevel: number): (Totals | undefined)[] {
    const isFirst = levels === this.pair?.[0];
    return levels.positions.map((_, level) =>
      this.#paired.get(isFirst ? level + MOST_PAIRS * otherLevel : otherLevel + MOST_PAIRS * level),
    );
  }
}
