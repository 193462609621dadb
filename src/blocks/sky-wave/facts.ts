/** What the sky-wave blocks tell each other. */
import type { Survey } from '../../physics/link/survey.ts';
import type { Overrides } from '../../scenario/overrides.ts';
import type { Detection, Truth } from '../facts.ts';

/** A detection that has been put on the ground. The place is null where no ray has its range. */
export interface RegisteredDetection extends Detection {
  readonly groundRangeKm: number | null;
  readonly latDeg: number | null;
  readonly lonDeg: number | null;
  /** Such as "1F low", or "1F low + 1F high" for a mixed path. */
  readonly path: string | null;
  /** Whether it is a stronger detection's ship again, heard by another path. */
  readonly ghost: boolean;
  /** The model through which it was registered. */
  readonly ionosphere: string;
  /** In a search: where the radar was looking. */
  readonly dir?: number;
  readonly beam?: number;
  readonly frequencyHz?: number;
}

/** A ship, with the range and Doppler of its strongest path. */
export interface ShipTruth extends Truth {
  readonly groundRangeKm: number;
  readonly latDeg: number;
  readonly lonDeg: number;
  readonly path: string;
}

/** A scenario as a flowgraph runs it. */
export interface ScenarioRun {
  readonly file: string;
  readonly set: Overrides;
  readonly survey: Survey;
}

declare module '../../runtime/streams.ts' {
  interface StreamFacts {
    scenario?: ScenarioRun;
    /** The ionosphere through which detections were registered, in words. */
    registeredThrough?: string;
  }
}
