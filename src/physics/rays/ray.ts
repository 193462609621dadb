import type { GeoPoint } from '../geometry.ts';
import type { MagneticField } from '../ionosphere/magnetic-field.ts';
import type { CollisionProfile } from './collisions.ts';

/** A ray that turns under `peak` is an E ray, and so is one that turns under a maximum below `top`. */
export const E_REGION_KM = { peak: 110.5, top: 160 };
/** Rays whose apexes are closer than this turn in the same layer, with no cusp of the range between them. */
export const SAME_LAYER_KM = 8;

export type WaveMode = 'ordinary' | 'extraordinary';

/** What is the same for every ray of one transmission. */
export interface Wave {
  readonly from: GeoPoint;
  readonly frequencyMhz: number;
  /** Left out, the magnetic field is ignored. */
  readonly magnetoionic?: { readonly field: MagneticField; readonly mode: WaveMode };
  /** By default `standardCollisions`. Collisions weaken a ray and do not bend it. */
  readonly collisions?: CollisionProfile;
  /** The integrator's error per step. By default what suits the ionosphere: 0.1 to 15 mm. */
  readonly toleranceKm?: number;
}

export interface Launch {
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  /** How many times the ray is followed to the ground. By default 1. */
  readonly hops?: number;
  readonly keepPath?: boolean;
  /** A ray still in the ionosphere after this counts as trapped. By default half way round the Earth a hop. */
  readonly maxGroupPathKm?: number;
}

/** Totals from the launch, one way. */
export interface RayProgress {
  /** The point on the ground under the ray. */
  readonly end: GeoPoint;
  readonly groundRangeKm: number;
  /** c × the delay. */
  readonly groupPathKm: number;
  readonly phasePathKm: number;
  readonly absorptionDb: number;
  /** The part of the absorption that is due to the refractive index being under 1. */
  readonly deviativeAbsorptionDb: number;
}

export interface Apex {
  readonly apexKm: number;
  readonly apexPoint: GeoPoint;
  readonly layer: 'E' | 'F';
}

export interface Landing extends RayProgress, Apex {
  readonly arrivalElevationDeg: number;
  /** The direction of travel. The way back is 180° from it. */
  readonly arrivalAzimuthDeg: number;
}

export interface PathPoint extends GeoPoint {
  readonly heightKm: number;
  readonly groundRangeKm: number;
  readonly groupPathKm: number;
}

interface Traced {
  readonly frequencyMhz: number;
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  /** One for each hop that came down, with that hop's apex. */
  readonly landings: readonly Landing[];
  /** Empty unless `keepPath` was set. */
  readonly path: readonly PathPoint[];
}

/** It made all its hops. Its apex is the highest of theirs. */
export interface LandedRay extends Traced, Landing {
  readonly outcome: 'ground';
}

/** It reached 1000 km, or was still aloft at `maxGroupPathKm`. The totals run to that point. */
export interface LostRay extends Traced, RayProgress {
  readonly outcome: 'escaped' | 'trapped';
}

export type Ray = LandedRay | LostRay;
