/** Travelling ionospheric disturbances: a gravity wave's ripple on any ionosphere. */
import {
  directionFrom,
  dot,
  EARTH_RADIUS_KM,
  type GeoPoint,
  norm,
  scale,
  toRadians,
  unitVectorTo,
  type Vector3,
} from '../geometry.ts';
import { checkPoint, checkWithin } from '../limits.ts';
import { type Ionosphere, type Medium, TOP_HEIGHT_KM } from './ionosphere.ts';
import { stepForRiseKm } from './stratified.ts';

/**
 * N = N₀ [1 + A exp(−((h − h₀)/H)²) cos(2π (s/λ − (h − h₀)/λz − t/T) + φ)], where s is the ground distance
 * from the origin in the direction of travel. The fronts lean forward and sink, as a gravity wave's do.
 */
export interface Disturbance {
  readonly origin: GeoPoint;
  /** A: the largest relative change in density. */
  readonly amplitude: number;
  readonly wavelengthKm: number;
  readonly periodS: number;
  /** The direction in which it travels, at the origin. */
  readonly azimuthDeg: number;
  /** t. By default 0. */
  readonly elapsedS?: number;
  readonly phaseDeg?: number;
  /** λz. By default equal to λ, which tilts the fronts by 45°. */
  readonly verticalWavelengthKm?: number;
  /** h₀ and H. By default 250 and 100 km. */
  readonly heightKm?: number;
  readonly depthKm?: number;
}

class DisturbedMedium implements Medium {
  readonly floorKm: number;
  readonly ceilingKm: number;
  readonly toleranceKm: number;
  readonly #wave: Required<Disturbance>;
  readonly #up: Vector3;
  readonly #ahead: Vector3;
  readonly #factorGradient = new Float64Array(3);
  readonly #calm: Medium;

  constructor(calm: Medium, disturbance: Disturbance) {
    this.#calm = calm;
    const { elapsedS = 0, phaseDeg = 0, heightKm = 250, depthKm = 100 } = disturbance;
    const { verticalWavelengthKm = disturbance.wavelengthKm } = disturbance;
    this.#wave = { ...disturbance, elapsedS, phaseDeg, heightKm, depthKm, verticalWavelengthKm };
    checkDisturbance(this.#wave);
    this.floorKm = calm.floorKm;
    this.ceilingKm = calm.ceilingKm;
    this.toleranceKm = calm.toleranceKm;
    this.#up = unitVectorTo(disturbance.origin);
    this.#ahead = directionFrom(disturbance.origin, disturbance.azimuthDeg);
  }

  longestStepKm(heightKm: number, climb: number): number {
    const { wavelengthKm, verticalWavelengthKm, depthKm } = this.#wave;
    const acrossWaveKm = stepForRiseKm(Math.min(verticalWavelengthKm / 4, depthKm), climb);
    return Math.min(this.#calm.longestStepKm(heightKm, climb), wavelengthKm / 4, acrossWaveKm);
  }

  sample(x: number, y: number, z: number, gradient: Float64Array): number {
    const density = this.#calm.sample(x, y, z, gradient);
    const factor = this.factorAt([x, y, z]);
    for (let i = 0; i < 3; i++) gradient[i] = factor * gradient[i] + density * this.#factorGradient[i];
    return factor * density;
  }

  /** N/N₀. Its gradient goes into `factorGradient`. */
  factorAt(position: Vector3): number {
    const wave = this.#wave;
    const radius = norm(position);
    const aboveKm = radius - EARTH_RADIUS_KM - wave.heightKm;
    const forward = dot(position, this.#ahead);
    const upward = dot(position, this.#up);
    const perKmAhead = (2 * Math.PI) / wave.wavelengthKm;
    const perKmUp = (-2 * Math.PI) / wave.verticalWavelengthKm;
    const phase =
      perKmAhead * EARTH_RADIUS_KM * Math.atan2(forward, upward) +
      perKmUp * aboveKm -
      (2 * Math.PI * wave.elapsedS) / wave.periodS +
      toRadians(wave.phaseDeg);
    const envelope = wave.amplitude * Math.exp(-((aboveKm / wave.depthKm) ** 2));
    const ripple = envelope * Math.cos(phase);
    const byPhase = -envelope * Math.sin(phase);
    const outward = (byPhase * perKmUp - (2 * aboveKm * ripple) / wave.depthKm ** 2) / radius;
    const around = (byPhase * perKmAhead * EARTH_RADIUS_KM) / (forward * forward + upward * upward + 1e-6);
    for (let i = 0; i < 3; i++) {
      this.#factorGradient[i] =
        outward * position[i] + around * (upward * this.#ahead[i] - forward * this.#up[i]);
    }
    return 1 + ripple;
  }
}

function checkDisturbance(wave: Required<Disturbance>): void {
  checkPoint(wave.origin);
  checkWithin("the disturbance's amplitude", wave.amplitude, 0, 1);
  checkWithin("the disturbance's wavelength", wave.wavelengthKm, 5, 1e6, ' km');
  checkWithin("the disturbance's vertical wavelength", wave.verticalWavelengthKm, 5, Infinity, ' km');
  checkWithin("the disturbance's period", wave.periodS, 1, 1e6, ' s');
  checkWithin("the disturbance's azimuth", wave.azimuthDeg, -360, 360, '°');
  checkWithin("the disturbance's height", wave.heightKm, 0, TOP_HEIGHT_KM, ' km');
  checkWithin("the disturbance's depth", wave.depthKm, 1, Infinity, ' km');
  checkWithin("the disturbance's elapsed time", wave.elapsedS, -1e12, 1e12, ' s');
  checkWithin("the disturbance's phase", wave.phaseDeg, -360, 360, '°');
}

/** Whatever else the ionosphere offers, such as a climatology's layer parameters, stays undisturbed. */
export function withDisturbance<Calm extends Ionosphere>(calm: Calm, disturbance: Disturbance): Calm {
  const medium = new DisturbedMedium(calm.medium, disturbance);
  const { amplitude, wavelengthKm } = disturbance;
  const description = `${calm.provenance.description}, ${Number((100 * amplitude).toFixed(3))} % disturbance of ${wavelengthKm} km`;
  const changed: Ionosphere = {
    provenance: { ...calm.provenance, description },
    medium,
    profileAt: (point) => {
      const [profile, up] = [calm.profileAt(point), unitVectorTo(point)];
      return (heightKm) =>
        profile(heightKm) * Math.sqrt(medium.factorAt(scale(up, EARTH_RADIUS_KM + heightKm)));
    },
  };
  return { ...calm, ...changed };
}
