/** What the ionosphere does to waves that leave the radar along one azimuth, at one time. */
import { powerRatioToDb } from '../../dsp/units.ts';
import { remembered } from '../../remembered.ts';
import {
  aboveMufLossDb,
  nonDeviativeAbsorptionDb,
  type PenetrationPoint,
  penetrationRangeKm,
} from '../absorption.ts';
import { cosDeg, destinationPoint, EARTH_RADIUS_KM, type GeoPoint, sinDeg, toDegrees } from '../geometry.ts';
import type { Climatology } from '../ionosphere/climatology.ts';
import { Sun } from '../ionosphere/sun.ts';
import { Column, tracingLauncher } from './launchers.ts';
import { RayFan, type Tube } from './ray-fan.ts';
import type { Environment } from './scenario.ts';

/** A way from the radar to a point on the ground. Its gains and losses are one way. */
export interface Mode extends Tube {
  /** Such as "1F low". A second ray of one kind is "1F low 2". */
  readonly name: string;
  /** Over the inverse square of the group path. */
  readonly focusingDb: number;
  readonly absorptionDb: number;
  readonly aboveMufDb: number;
}

/**
 * The modes that reach a ground range, in order of elevation. If none can have a group path of `leastPathKm`,
 * it may give none, and so spare the tracing of them.
 */
export type ModeFinder = (groundRangeKm: number, leastPathKm?: number) => Mode[];

interface DRegion extends PenetrationPoint {
  readonly longitudinalGyroMhz: number;
}

/** Ray theory gives infinite focusing at the skip distance and the horizon; real waves reach about this. */
const MOST_FOCUSING_DB = 9;
/** How much lower than `mirrorElevationDeg` a ray may leave under a tilt. */
const TILT_ALLOWANCE_DEG = 8;
const D_REGION_STEP_KM = 100;
const MUF_STEP = 0.97;
const MUF_PRECISION_HZ = 5e3;

/** The ionosphere over a point, as P.533 wants it. */
function dRegionAt(climatology: Climatology, point: GeoPoint): DRegion {
  const { dipDeg, gyrofrequencyMhz } = climatology.field.at(point, 100);
  const sun = Sun.at(climatology.time, point);
  return {
    latDeg: point.latDeg,
    foEMhz: climatology.parametersAt(point).foEMhz,
    dipDeg,
    solarZenithDeg: sun.zenithDeg,
    noonSolarZenithDeg: sun.atNoon().zenithDeg,
    longitudinalGyroMhz: gyrofrequencyMhz * sinDeg(dipDeg),
  };
}

/** The tube leaves into a solid angle cos β dβ dφ, and arrives with a section Rₑ sin(D/Rₑ) dφ × |dD| sin ψ. */
function focusingDb({
  groundRangeKm,
  groupPathKm,
  elevationDeg,
  grazingDeg,
  rangeSlopeKmPerDeg,
}: Tube): number {
  const acrossKm = EARTH_RADIUS_KM * Math.sin(groundRangeKm / EARTH_RADIUS_KM);
  const alongKm = toDegrees(Math.abs(rangeSlopeKmPerDeg)) * sinDeg(grazingDeg);
  const gain = (groupPathKm ** 2 * cosDeg(elevationDeg)) / (acrossKm * alongKm);
  return Math.min(MOST_FOCUSING_DB, powerRatioToDb(gain));
}

/** The elevation of a hop off a mirror with this group path. By Breit and Tuve's theorem no real hop is lower. */
function mirrorElevationDeg(groundRangeKm: number, groupPathKm: number): number {
  const halfAngle = groundRangeKm / 2 / EARTH_RADIUS_KM;
  const chordKm = 2 * EARTH_RADIUS_KM * Math.sin(halfAngle);
  return groupPathKm > chordKm ? toDegrees(Math.acos(chordKm / groupPathKm) - halfAngle) : 0;
}

export class Radial {
  readonly #environment: Environment;
  readonly #site: GeoPoint;
  readonly #fanAt = remembered(
    (frequencyHz: number) =>
      new RayFan(
        tracingLauncher(this.#environment.ionosphere, this.#site, frequencyHz, this.azimuthDeg),
        'tilted',
      ),
  );
  readonly #columnFor = remembered(
    (hopKm: number) => new Column(this.#environment.ionosphere.profileAt(this.pointAt(hopKm / 2))),
  );
  readonly #dRegionNode = remembered((node: number) =>
    dRegionAt(this.#environment.climatology, this.pointAt(node * D_REGION_STEP_KM)),
  );

  constructor(
    environment: Environment,
    site: GeoPoint,
    readonly azimuthDeg: number,
  ) {
    this.#environment = environment;
    this.#site = site;
  }

  pointAt(groundRangeKm: number): GeoPoint {
    return destinationPoint(this.#site, this.azimuthDeg, groundRangeKm);
  }

  /** From rays traced in three dimensions. They are kept, so further questions cost little. */
  traced(frequencyHz: number): ModeFinder {
    return this.#finder(this.#fanAt(frequencyHz), frequencyHz);
  }

  usableElevationsDeg(frequencyHz: number): [number, number] | undefined {
    return this.#fanAt(frequencyHz).usableElevationsDeg();
  }

  /** From the profile at the middle of a hop of `hopKm`, for ground ranges near that. */
  estimated(frequencyHz: number, hopKm: number): ModeFinder {
    return this.#finder(new RayFan(this.#columnFor(hopKm).launcher(frequencyHz), 'stratified'), frequencyHz);
  }

  /** No frequency above this reaches a ground range by `estimated(…, hopKm)`. */
  mufCeilingHz(hopKm: number, groundRangeKm: number): number {
    return this.#columnFor(hopKm).mufCeilingHz(groundRangeKm);
  }

  /** The highest frequency at which an estimated ray lands at a range, and that ray. Undefined if none does. */
  muf(groundRangeKm: number): { frequencyHz: number; tube: Tube } | undefined {
    const column = this.#columnFor(groundRangeKm);
    const attempt = (frequencyHz: number): { frequencyHz: number; tube: Tube } | undefined => {
      const [tube] = new RayFan(column.launcher(frequencyHz), 'stratified').tubesTo(groundRangeKm);
      return tube && { frequencyHz, tube };
    };
    const ceilingHz = column.mufCeilingHz(groundRangeKm) / MUF_STEP;
    for (let failsHz = ceilingHz; failsHz > ceilingHz / 3; failsHz *= MUF_STEP) {
      let best = attempt(failsHz * MUF_STEP);
      if (!best) continue;
      while (failsHz - best.frequencyHz > MUF_PRECISION_HZ) {
        const middleHz: number = (failsHz + best.frequencyHz) / 2;
        const found = attempt(middleHz);
        if (found) best = found;
        else failsHz = middleHz;
      }
      return best;
    }
    return undefined;
  }

  /** P.533's allowance for a point that no ray reaches: the ray at the MUF, unfocused, with a further loss. */
  aboveMufMode(frequencyHz: number, groundRangeKm: number): Mode | undefined {
    const muf = this.muf(groundRangeKm);
    if (!muf || frequencyHz <= muf.frequencyHz) return undefined;
    const { tube } = muf;
    return {
      ...this.#modeOf(tube, frequencyHz, `1${tube.layer} above MUF`),
      focusingDb: 0,
      aboveMufDb: aboveMufLossDb(frequencyHz, muf.frequencyHz, tube.layer),
    };
  }

  /** P.533's one-way loss for a hop that leaves and arrives at these angles. */
  absorptionDb(
    frequencyHz: number,
    hop: Pick<Tube, 'elevationDeg' | 'grazingDeg' | 'groundRangeKm'>,
  ): number {
    const { time, indices } = this.#environment.climatology;
    const { elevationDeg, grazingDeg, groundRangeKm } = hop;
    const inwardKm = (angleDeg: number): number => Math.min(penetrationRangeKm(angleDeg), groundRangeKm / 2);
    return nonDeviativeAbsorptionDb({
      frequencyHz,
      elevationDeg: (elevationDeg + grazingDeg) / 2,
      month: time.getUTCMonth() + 1,
      rz12: indices.rz12,
      longitudinalGyroMhz: this.#dRegionAt(groundRangeKm / 2).longitudinalGyroMhz,
      points: [inwardKm(elevationDeg), groundRangeKm - inwardKm(grazingDeg)].map((km) => this.#dRegionAt(km)),
    });
  }

  #dRegionAt(groundRangeKm: number): DRegion {
    const position = groundRangeKm / D_REGION_STEP_KM;
    const low = Math.floor(position);
    const [near, far] = [this.#dRegionNode(low), this.#dRegionNode(low + 1)];
    const between = (key: keyof DRegion): number => near[key] + (position - low) * (far[key] - near[key]);
    return {
      latDeg: between('latDeg'),
      foEMhz: between('foEMhz'),
      dipDeg: between('dipDeg'),
      solarZenithDeg: between('solarZenithDeg'),
      noonSolarZenithDeg: between('noonSolarZenithDeg'),
      longitudinalGyroMhz: between('longitudinalGyroMhz'),
    };
  }

  #modeOf(tube: Tube, frequencyHz: number, name: string): Mode {
    const absorptionDb = this.absorptionDb(frequencyHz, tube);
    // A plan makes a million of these, and copying each would double its time.
    return Object.assign(tube, { name, focusingDb: focusingDb(tube), absorptionDb, aboveMufDb: 0 });
  }

  #finder(fan: RayFan, frequencyHz: number): ModeFinder {
    return (groundRangeKm, leastPathKm = 0) => {
      const lowestDeg = mirrorElevationDeg(groundRangeKm, leastPathKm) - TILT_ALLOWANCE_DEG;
      if (lowestDeg > 0 && fan.tubesTo(groundRangeKm, lowestDeg).length === 0) return [];
      const tubes = fan.tubesTo(groundRangeKm);
      const kinds = tubes.map((tube) => `1${tube.layer} ${tube.rangeSlopeKmPerDeg > 0 ? 'high' : 'low'}`);
      return tubes.map((tube, index) => {
        const earlier = kinds.slice(0, index).filter((kind) => kind === kinds[index]).length;
        return this.#modeOf(tube, frequencyHz, earlier > 0 ? `${kinds[index]} ${earlier + 1}` : kinds[index]);
      });
    };
  }
}
