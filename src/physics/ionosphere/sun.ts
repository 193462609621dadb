/** The sun as IRI places it. */
import { cosDeg, type GeoPoint, sinDeg, toDegrees, wrap360 } from '../geometry.ts';
import { dayOfYear, hourOfDay } from './calendar.ts';

const YEARLY_RAD_PER_DAY = 0.017203534;

export const sigmoid = (x: number): number => 1 / (1 + Math.exp(-x));

/** ln(1 + eˣ): a ramp with a rounded corner. */
export const softRamp = (x: number): number => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));

const localTimeHours = (time: Date, lonDeg: number): number => (hourOfDay(time) + wrap360(lonDeg) / 15) % 24;

/** Day and night at one height. */
export interface Daylight {
  readonly isNight: boolean;
  /** From sunrise to sunset; Infinity where the sun does not rise or does not set. */
  readonly lengthHours: number;
  /** A day value and a night value, mixed over about an hour around sunrise and sunset. */
  blend(day: number, night: number): number;
}

export class Sun {
  readonly zenithDeg: number;
  readonly #declinationDeg: number;
  readonly #equationOfTimeMinutes: number;
  readonly #point: GeoPoint;

  constructor(
    readonly dayOfYear: number,
    readonly localHour: number,
    point: GeoPoint,
  ) {
    this.#point = point;
    // IRI's epoch can be a day off the true one. It is kept, to give IRI's numbers.
    const epochDays = dayOfYear + (localHour + (360 - wrap360(point.lonDeg)) / 15) / 24 + 0.9369;
    const phase = (harmonic: number, lagDays: number): number =>
      harmonic * YEARLY_RAD_PER_DAY * (epochDays - lagDays);
    this.#declinationDeg =
      0.339137 +
      23.256 * Math.sin(phase(1, 82.242)) +
      0.381 * Math.sin(phase(2, 44.855)) +
      0.167 * Math.sin(phase(3, 23.355)) -
      0.013 * Math.sin(phase(4, -11.97)) +
      0.011 * Math.sin(phase(6, 10.41));
    this.#equationOfTimeMinutes =
      -7.38 * Math.sin(phase(1, 4.5)) -
      9.87 * Math.sin(phase(2, -8.5)) +
      0.27 * Math.sin(phase(3, 53.5)) -
      0.2 * Math.cos(phase(4, 17.5));
    const hourAngleDeg = 15 * (localHour - 12) + this.#equationOfTimeMinutes / 4;
    const cosZenith = this.#steadyPart + this.#dailyPart * cosDeg(hourAngleDeg);
    this.zenithDeg = toDegrees(Math.acos(Math.max(-1, Math.min(1, cosZenith))));
  }

  static at(time: Date, point: GeoPoint): Sun {
    return new Sun(dayOfYear(time), localTimeHours(time, point.lonDeg), point);
  }

  atNoon(): Sun {
    return new Sun(this.dayOfYear, 12, this.#point);
  }

  daylightAt(heightKm: number): Daylight {
    const horizonZenithDeg = 90.83 + 0.0347 * Math.sqrt(1000 * heightKm);
    const cosHalfDay = (cosDeg(horizonZenithDeg) - this.#steadyPart) / this.#dailyPart;
    if (cosHalfDay > 1) return { isNight: true, lengthHours: Infinity, blend: (_, night) => night };
    const halfDayHours = toDegrees(Math.acos(Math.max(-1, cosHalfDay))) / 15;
    const middayHour = 12 - this.#equationOfTimeMinutes / 60;
    const [rise, set] = [middayHour - halfDayHours, middayHour + halfDayHours];
    if (rise < 0 || set >= 24) return { isNight: false, lengthHours: Infinity, blend: (day) => day };
    const share = sigmoid(this.localHour - rise) - sigmoid(this.localHour - set);
    return {
      isNight: this.localHour < rise || this.localHour > set,
      lengthHours: set - rise,
      blend: (day, night) => night + (day - night) * share,
    };
  }

  get #steadyPart(): number {
    return sinDeg(this.#point.latDeg) * sinDeg(this.#declinationDeg);
  }

  get #dailyPart(): number {
    return cosDeg(this.#point.latDeg) * cosDeg(this.#declinationDeg);
  }
}
