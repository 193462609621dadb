/** What a radar does scan by scan: it stares along its beam, or steps through a search plan. */
import { remembered } from '../../remembered.ts';
import { pointed, type Scenario } from './scenario.ts';
import { countSteps, type PlanStep, planSearch, type SearchPlan, stepsOf } from './search-plan.ts';
import { type Sky, skyOf } from './sky.ts';

/** The radar during one scan. */
export interface Look {
  readonly scan: number;
  /** With the frequency and the beams of this scan. */
  readonly scenario: Scenario;
  /** When the scan starts and when it is half done, from the scenario's time. */
  readonly startS: number;
  readonly middleS: number;
  /** The time, in the same terms, at which the ionosphere is held. */
  readonly skyS: number;
  readonly step?: PlanStep;
}

export interface Schedule {
  /** From the start of a scan to the start of the next one of the same place. */
  readonly revisitS: number;
  /** The ionosphere is held still for this long. */
  readonly skyUpdateS: number;
  /** Whether the radar steps through the scenario's search plan, which then sets the revisit. */
  readonly isSearch?: boolean;
}

/** The skies of a scenario by time. Only the latest few are kept, with the rays traced through them. */
export function skiesOf(scenario: Scenario): (elapsedS: number) => Sky {
  return remembered((elapsedS: number) => skyOf(scenario, elapsedS), 4);
}

export class Survey {
  readonly dwellS: number;
  readonly skyAt: (elapsedS: number) => Sky;
  #plan?: SearchPlan;
  #steps?: readonly PlanStep[];

  constructor(
    readonly scenario: Scenario,
    readonly schedule: Schedule,
  ) {
    this.dwellS = scenario.dwell.pulses / scenario.dwell.prfHz;
    this.skyAt = skiesOf(scenario);
  }

  /** Undefined while the radar stares. It is made when first needed, so that a check need not make it. */
  get plan(): SearchPlan | undefined {
    if (this.schedule.isSearch) this.#plan ??= planSearch(this.scenario, this.skyAt(0));
    return this.#plan;
  }

  /** Empty while the radar stares. */
  get steps(): readonly PlanStep[] {
    this.#steps ??= this.plan ? stepsOf(this.plan) : [];
    return this.#steps;
  }

  /** The scans of one round: 0 for a search that no allowed frequency can carry out. */
  countScans(): number {
    return this.schedule.isSearch ? countSteps(this.scenario, this.skyAt(0)) : 1;
  }

  lookAt(scan: number): Look {
    const { skyUpdateS } = this.schedule;
    const { revisitS } = this.plan ?? this.schedule;
    const round = Math.max(1, this.steps.length);
    const step = this.steps.at(scan % round);
    const startS = Math.floor(scan / round) * revisitS + (step?.startS ?? 0);
    return {
      scan,
      scenario: step ? pointed(this.scenario, step) : this.scenario,
      startS,
      middleS: startS + this.dwellS / 2,
      skyS: skyUpdateS * Math.floor(startS / skyUpdateS + 1e-9),
      step,
    };
  }

  /** Whether a look takes up the same sea, through the same sky, at the moment that another left it. */
  continues(look: Look, previous: Look): boolean {
    const isNext = Math.abs(look.startS - previous.startS - this.dwellS) < 1e-6 * this.dwellS;
    return isNext && look.step === previous.step && look.skyS === previous.skyS;
  }
}

/** Whether a range is one that the radar processes during a look. */
export function isProcessed({ step }: Look, rangeKm: number): boolean {
  return !step || (rangeKm >= step.fromRangeKm && rangeKm <= step.toRangeKm);
}
