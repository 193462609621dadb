/** What the scenario view asks, and the parts in which it is answered. */
import type { GeoPoint } from '../../../physics/geometry.ts';
import type { ShipState } from '../../../physics/link/ship.ts';
import type { Figure } from '../../../runtime/figures.ts';
import type { FieldProblem } from '../../../scenario/faults.ts';
import type { TextTable } from '../../../scenario/link-figures.ts';

export interface ShipId {
  /** Its index in the file's `ships`. */
  readonly entry: number;
  /** Which ship of that entry's track file. Otherwise 0. */
  readonly member: number;
}

export interface PreviewRequest {
  /** The scenario's file, against which its paths are read. It need not exist. */
  readonly path: string;
  readonly text: string;
  /** Whose link is wanted. */
  readonly ship?: ShipId;
}

export interface TrackedShip extends ShipId {
  readonly name: string;
  readonly state: ShipState;
}

export interface Setting {
  /** The model and its indices, in words. */
  readonly ionosphere: string;
  readonly warnings: readonly string[];
  /** The ships of track files. The page places the others itself. */
  readonly tracked: readonly TrackedShip[];
  /** The text of a flowgraph that runs the scenario from the folder that it is in. */
  readonly flowgraph: string;
}

export interface Budget {
  readonly shipName: string;
  readonly detectable: boolean;
  readonly verdict: string;
  readonly warnings: readonly string[];
  /** Of the strongest path, if there is one. */
  readonly strongest?: { readonly snrDb: number; readonly scrDb: number; readonly pd: number };
  readonly mufHz?: number;
  readonly tables: readonly TextTable[];
}

export interface Channels {
  readonly verdict: string;
  /** Set if another of the allowed channels would do better. */
  readonly betterFrequencyHz?: number;
  readonly facts: readonly (readonly [label: string, text: string])[];
}

/** The SNR around the site, on a grid that starts at north and at `stepKm`. */
export interface Coverage {
  readonly site: GeoPoint;
  readonly stepDeg: number;
  readonly stepKm: number;
  /** A row for each azimuth. NaN where no ray lands. */
  readonly snrDb: readonly Float32Array[];
  readonly requiredSnrDb: number;
}

export interface Preview {
  /** If there are any, nothing else follows. */
  readonly problems?: readonly FieldProblem[];
  readonly setting?: Setting;
  readonly profile?: Figure;
  /** In place of `budget` and `channels`: why there are none. */
  readonly noLink?: string;
  readonly budget?: Budget;
  readonly rays?: Figure;
  readonly coverage?: Coverage;
  readonly channels?: Channels;
  /** It comes with `channels`, if any of them reaches the ship. */
  readonly channelFigure?: Figure;
}
