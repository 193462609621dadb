import type { GeoPoint } from '../geometry.ts';
import type { SolarIndices } from './solar-indices.ts';

/** Electrons per m³ at a plasma frequency of 1 MHz, rounded as IRI rounds it. */
export const DENSITY_PER_SQUARE_MHZ = 1.24e10;

/** The top of every ionosphere. A ray that reaches it has escaped. */
export const TOP_HEIGHT_KM = 1000;

/** Plasma frequency in MHz at a height in km. */
export type Profile = (heightKm: number) => number;

/** What a result should say about the ionosphere behind it. */
export interface Provenance {
  readonly model: 'ursi' | 'ccir' | 'builtin' | 'quasi-parabolic' | 'chapman' | 'profile' | 'grid';
  /** One line that names the model, its indices, and whatever was changed in it. */
  readonly description: string;
  readonly indices?: SolarIndices;
  /** What was assumed for want of data. */
  readonly warnings: readonly string[];
}

/** The ionosphere as rays see it: a shell of plasma with a continuous gradient, between two vacuums. */
export interface Medium {
  readonly floorKm: number;
  readonly ceilingKm: number;
  /** The error per step that is worth asking of an integrator here. */
  readonly toleranceKm: number;
  /** The longest step that cannot pass over a feature, for a ray at this height and sine of elevation. */
  longestStepKm(heightKm: number, climb: number): number;
  /**
   * The square of the plasma frequency, in MHz², at Earth-fixed coordinates in km. Its gradient goes into
   * `gradient`. It continues smoothly a little way outside the shell.
   */
  sample(x: number, y: number, z: number, gradient: Float64Array): number;
}

export interface Ionosphere {
  readonly provenance: Provenance;
  /** The model's own values above a point, with no interpolation between places. */
  profileAt(point: GeoPoint): Profile;
  /** For the ray tracer. It is not part of the public interface. */
  readonly medium: Medium;
}
