/** What a radar does scan by scan: it stares along its beam, or steps through a search plan. */
import { remembered } from '../../remembered.ts';
import { pointed, type Scenario } from './scenario.ts';
import { type PlanStep, type SearchPlan, stepsOf } from './search-plan.ts';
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
  readonly plan?: SearchPlan;
}

/** The skies of a scenario by time. Only the latest few are kept, with the rays traced through them. */
export function skiesOf(scenario: Scenario): (elapsedS: number) => Sky {
  return remembered((elapsedS: number) => skyOf(scenario, elapsedS), 4);
}

export class Survey {
  /** Empty while the radar stares. */
  readonly steps: readonly PlanStep[];
  readonly dwellS: number;
  readonly skyAt: (elapsedS: number) => Sky;

  constructor(
    readonly scenario: Scenario,
    readonly schedule: Schedule,
  ) {
    this.steps = schedule.plan ? stepsOf(schedule.plan) : [];
    this.dwellS = scenario.dwell.pulses / scenario.dwell.prfHz;
    this.skyAt = skiesOf(scenario);
  }

  lookAt(scan: number): Look {
    const { revisitS, skyUpdateS } = this.schedule;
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
