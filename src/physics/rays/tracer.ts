import { InputError } from '../../errors.ts';
import {
  angleBetween,
  azimuthOfDirectionDeg,
  directionFrom,
  EARTH_RADIUS_KM,
  norm,
  pointBelow,
  scale,
  toDegrees,
  unitVectorTo,
  type Vector3,
} from '../geometry.ts';
import { type Ionosphere, type Medium, TOP_HEIGHT_KM } from '../ionosphere/ionosphere.ts';
import { checkCount, checkPoint, checkWithin } from '../limits.ts';
import { ABSORPTION, DEVIATIVE_ABSORPTION, PHASE_PATH, rayEquations } from './equations.ts';
import { Flight } from './flight.ts';
import type { Apex, Landing, Launch, PathPoint, Ray, RayProgress, Wave } from './ray.ts';
import { E_REGION_KM } from './ray.ts';

export const MOST_HOPS = 20;
export const FREQUENCY_LIMITS_MHZ = [0.1, 10_000] as const;

const HALF_CIRCUMFERENCE_KM = Math.PI * EARTH_RADIUS_KM;

/** Below the gyrofrequency the extraordinary wave meets a resonance, where ray theory fails. */
export function lowestFrequencyMhz({ from, magnetoionic }: Omit<Wave, 'frequencyMhz'>): number {
  const gyrofrequencyMhz =
    magnetoionic?.mode === 'extraordinary' ? magnetoionic.field.at(from, 0).gyrofrequencyMhz : 0;
  return Math.max(FREQUENCY_LIMITS_MHZ[0], 1.1 * gyrofrequencyMhz);
}

function checkWave(wave: Wave): void {
  checkPoint(wave.from);
  checkWithin('the frequency', wave.frequencyMhz, ...FREQUENCY_LIMITS_MHZ, ' MHz');
  const lowestMhz = lowestFrequencyMhz(wave);
  if (wave.frequencyMhz >= lowestMhz) return;
  throw new InputError(
    `${wave.frequencyMhz} MHz is too near or under the gyrofrequency for an extraordinary ray. Use at least ${(lowestMhz + 0.005).toFixed(2)} MHz.`,
  );
}

/** A ray belongs to the E layer if it turns under a peak in the E region, or under the usual height of one. */
function layerAt(medium: Medium, apex: Vector3): Apex['layer'] {
  const gradient = new Float64Array(3);
  const radius = norm(apex);
  let below = 0;
  if (radius - EARTH_RADIUS_KM <= E_REGION_KM.peak) return 'E';
  for (let above = radius; above < EARTH_RADIUS_KM + E_REGION_KM.top; above += 2) {
    const density = medium.sample(...scale(apex, above / radius), gradient);
    if (density < below || above > EARTH_RADIUS_KM + medium.ceilingKm) return 'E';
    below = density;
  }
  return 'F';
}

/** Traces any number of rays of one wave. */
export class RayTracer {
  readonly #medium: Medium;
  readonly #flight: Flight;
  readonly #origin: Vector3;
  #landings: Landing[] = [];

  constructor(
    ionosphere: Ionosphere,
    readonly wave: Wave,
  ) {
    checkWave(wave);
    this.#medium = ionosphere.medium;
    const toleranceKm = wave.toleranceKm ?? this.#medium.toleranceKm;
    checkWithin('the tolerance', toleranceKm, 1e-9, 0.01, ' km');
    this.#flight = new Flight(this.#medium, rayEquations(this.#medium, wave), toleranceKm);
    this.#origin = scale(unitVectorTo(wave.from), EARTH_RADIUS_KM);
  }

  trace({
    azimuthDeg,
    elevationDeg,
    hops = 1,
    keepPath = false,
    maxGroupPathKm = hops * HALF_CIRCUMFERENCE_KM,
  }: Launch): Ray {
    checkWithin('the azimuth', azimuthDeg, -360, 360, '°');
    checkWithin('the elevation', elevationDeg, 0, 90, '°');
    checkCount('the number of hops', hops, MOST_HOPS);
    const flight = this.#flight;
    const landings: Landing[] = [];
    const path: PathPoint[] = [];
    this.#landings = landings;
    flight.start(this.#origin, directionFrom(this.wave.from, azimuthDeg, elevationDeg));
    flight.onPoint = keepPath
      ? (position, groupPathKm) => path.push(this.#pathPoint(position, groupPathKm))
      : undefined;
    flight.onPoint?.(this.#origin, 0);
    const { frequencyMhz } = this.wave;
    while (landings.length < hops) {
      const outcome = this.#hop(maxGroupPathKm);
      if (outcome !== 'ground') {
        return { outcome, frequencyMhz, azimuthDeg, elevationDeg, landings, path, ...this.#progress() };
      }
      landings.push(this.#landing());
      flight.bounce();
    }
    const { apexKm, apexPoint, layer } = landings.reduce((a, b) => (b.apexKm > a.apexKm ? b : a));
    const last = landings[landings.length - 1];
    return {
      outcome: 'ground',
      frequencyMhz,
      azimuthDeg,
      elevationDeg,
      landings,
      path,
      ...last,
      apexKm,
      apexPoint,
      layer,
    };
  }

  /** A tilted layer can send a ray over the ground and back up, any number of times. */
  #hop(limitKm: number): Ray['outcome'] {
    const flight = this.#flight;
    do {
      flight.riseTo(this.#medium.floorKm);
      const exit = flight.crossMedium(limitKm);
      if (exit === 'trapped') return exit;
      if (exit === 'ceiling') {
        flight.riseTo(TOP_HEIGHT_KM);
        return 'escaped';
      }
    } while (!flight.descend());
    return 'ground';
  }

  /** Along the great circle from the launch, the long way round once the ray has passed the antipode. */
  #groundRangeKm(position: Vector3): number {
    const directKm = EARTH_RADIUS_KM * angleBetween(this.#origin, position);
    const previous = this.#landings.at(-1);
    if (!previous) return directKm;
    const summedKm =
      previous.groundRangeKm + EARTH_RADIUS_KM * angleBetween(unitVectorTo(previous.end), position);
    return summedKm < HALF_CIRCUMFERENCE_KM ? directKm : summedKm;
  }

  #pathPoint(position: Vector3, groupPathKm: number): PathPoint {
    const heightKm = Math.max(0, norm(position) - EARTH_RADIUS_KM);
    return { ...pointBelow(position), heightKm, groundRangeKm: this.#groundRangeKm(position), groupPathKm };
  }

  #progress(): RayProgress {
    const { position, groupPathKm, state } = this.#flight;
    return {
      end: pointBelow(position),
      groundRangeKm: this.#groundRangeKm(position),
      groupPathKm,
      phasePathKm: state[PHASE_PATH],
      absorptionDb: state[ABSORPTION],
      deviativeAbsorptionDb: state[DEVIATIVE_ABSORPTION],
    };
  }

  #landing(): Landing {
    const { position, direction, apex } = this.#flight;
    const progress = this.#progress();
    return Object.assign(progress, {
      apexKm: norm(apex) - EARTH_RADIUS_KM,
      apexPoint: pointBelow(apex),
      layer: layerAt(this.#medium, apex),
      arrivalElevationDeg: Math.max(0, toDegrees(angleBetween(position, direction)) - 90),
      arrivalAzimuthDeg: azimuthOfDirectionDeg(progress.end, direction),
    });
  }
}

export function traceRay(ionosphere: Ionosphere, ray: Wave & Launch): Ray {
  return new RayTracer(ionosphere, ray).trace(ray);
}

export function traceFan(
  ionosphere: Ionosphere,
  fan: Wave & Omit<Launch, 'elevationDeg'> & { readonly elevationsDeg: readonly number[] },
): Ray[] {
  const tracer = new RayTracer(ionosphere, fan);
  return fan.elevationsDeg.map((elevationDeg) => tracer.trace({ ...fan, elevationDeg }));
}
