import type { Problem } from '../../formats/problems.ts';
import type { Advice } from '../block.ts';
import type { Figure } from '../figures.ts';
import type { Plan, PlannedBlock } from '../graph.ts';
import { blockProblem } from '../plan.ts';

/** Something that a block reports besides its streams. It is plain data, so it can come from another thread. */
export type Note = { readonly block: string } & (
  | { readonly kind: 'count'; readonly name: string; readonly amount: number }
  | { readonly kind: 'warning'; readonly message: string; readonly advice?: Advice }
  | { readonly kind: 'figure'; readonly figure: Figure }
  | { readonly kind: 'set-up'; readonly seconds: number }
  | { readonly kind: 'work'; readonly seconds: number; readonly items: number }
);

/** Where one block's time went, on all threads together. Waiting for a file or a radio is not counted. */
export interface BlockProfile {
  readonly block: string;
  readonly type: string;
  readonly setUpS: number;
  readonly workS: number;
  /** Samples, cells or records: those taken on the first input, or those that a source sent. */
  readonly items: number;
}

export interface Outcome {
  readonly counters: Record<string, Record<string, number>>;
  /** In the order of the blocks that show them. */
  readonly figures: Figure[];
  /** From the check and from the run. */
  readonly warnings: Problem[];
  /** Only if it was asked for. */
  readonly profile?: BlockProfile[];
}

interface Account {
  readonly planned: PlannedBlock;
  readonly counters: Map<string, number>;
  readonly figures: Figure[];
  readonly warnings: Problem[];
  readonly spent: { setUpS: number; workS: number; items: number };
}

/** Keeps the notes of a run by block, so that its outcome does not depend on how blocks take turns. */
export class Ledger {
  readonly #plan: Plan;
  readonly #accounts = new Map<string, Account>();

  constructor(plan: Plan) {
    this.#plan = plan;
    for (const planned of plan.blocks) {
      const spent = { setUpS: 0, workS: 0, items: 0 };
      this.#accounts.set(planned.id, { planned, counters: new Map(), figures: [], warnings: [], spent });
    }
  }

  readonly enter = (note: Note): void => {
    const { planned, counters, figures, warnings, spent } = this.#accounts.get(note.block) as Account;
    if (note.kind === 'count') counters.set(note.name, (counters.get(note.name) ?? 0) + note.amount);
    else if (note.kind === 'warning') warnings.push(blockProblem(planned, note.message, note.advice));
    else if (note.kind === 'figure') figures.push(note.figure);
    else if (note.kind === 'set-up') spent.setUpS += note.seconds;
    else {
      spent.workS += note.seconds;
      spent.items += note.items;
    }
  };

  outcome(withProfile = false): Outcome {
    const accounts = [...this.#accounts.values()];
    const counted = accounts.filter(({ counters }) => counters.size > 0);
    const profile = accounts.map(({ planned, spent }) => ({
      block: planned.id,
      type: planned.definition.type,
      ...spent,
    }));
    return {
      counters: Object.fromEntries(
        counted.map(({ planned, counters }) => [planned.id, Object.fromEntries(counters)]),
      ),
      figures: accounts.flatMap(({ figures }) => figures),
      warnings: [...this.#plan.warnings, ...accounts.flatMap(({ warnings }) => warnings)],
      ...(withProfile && { profile }),
    };
  }
}
