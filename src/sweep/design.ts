/** The points and trials of a sweep. Each is worked out from its number, so that none need be stored. */
import { hash } from 'node:crypto';
import { Random } from '../dsp/random.ts';
import { InputError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import type { Settings, Sweep } from './sweep.ts';
import type { Trial, TrialNumber } from './trial/messages.ts';
import { cellOf, checkPointCount, type Draw, drawFrom } from './variation.ts';

/** 48 bits are at most 15 digits, which is all that a spreadsheet keeps. */
const SEED_HEX_DIGITS = 12;

function seedOf(key: string): number {
  return Number.parseInt(hash('sha256', key).slice(0, SEED_HEX_DIGITS), 16);
}

/** The same for the same values, in whatever order or spelling they are given. */
function keyOf(values: Settings): string {
  return JSON.stringify(
    Object.keys(values)
      .sort()
      .map((name) => [name, cellOf(values[name])]),
  );
}

function checkList(points: readonly Settings[]): void {
  const keys = new Set<string>();
  for (const [index, point] of points.entries()) {
    if (keys.add(keyOf(point)).size <= index)
      throw new InputError(`the point ${JSON.stringify(point)} is given twice`);
  }
}

export class Design {
  /** The variables that are the same in all trials of a point, and then those that are not. */
  readonly names: readonly string[];
  readonly pointNames: readonly string[];
  readonly pointCount: number;
  readonly trialCount: number;
  /** Each axis of the grid, as the settings of its steps. */
  readonly axes: readonly (readonly Settings[])[];
  readonly draws: readonly (readonly [name: string, draw: Draw])[];
  #last?: { point: number; values: Settings; key: string };

  constructor(
    readonly sweep: Sweep,
    readonly seed: number,
  ) {
    const { points, vary, draws, trials } = sweep;
    const varied = Object.entries(vary);
    const grid = varied.flatMap(([name, variation]) =>
      'values' in variation ? [{ name, ...variation }] : [],
    );
    this.draws = varied.flatMap(([name, variation]) =>
      'law' in variation ? [[name, variation] as const] : [],
    );
    if (draws !== undefined && this.draws.length === 0) {
      throw new InputError('there are draws, but no random variable, such as --vary "x=uniform(0,1)"');
    }
    this.pointCount = grid.reduce(
      (count, { values }) => count * values.length,
      (points?.length ?? 1) * (draws ?? 1),
    );
    checkPointCount(this.pointCount);
    this.trialCount = this.pointCount * trials;
    if (this.trialCount > LIMITS.sweepTrials) {
      throw new InputError(
        `a sweep may have ${LIMITS.sweepTrials} trials, and this one has ${this.trialCount}`,
      );
    }
    checkList(points ?? []);
    this.axes = [
      ...(points ? [points] : []),
      ...grid.map(({ name, values }) => values.map((value) => ({ [name]: value }))),
    ];
    const fixedNames = [...new Set(points?.flatMap(Object.keys)), ...grid.map(({ name }) => name)];
    this.names = [...fixedNames, ...this.draws.map(([name]) => name)];
    this.pointNames = draws === undefined ? fixedNames : this.names;
  }

  /** The values of `pointNames`. */
  valuesAt(point: number): Settings {
    return this.#pointAt(point).values;
  }

  /** Its seed follows from the point's values and not from its number, so a longer grid keeps the old trials. */
  trial({ point, trial }: TrialNumber): Trial {
    const { values, key } = this.#pointAt(point);
    const seed = seedOf(`${this.seed}\n${key}\n${trial}`);
    const drawn = this.sweep.draws === undefined ? this.#draw(`trial ${seed}`) : {};
    return { point, trial, seed, settings: { ...this.sweep.set, ...values, ...drawn } };
  }

  numberAt(index: number): TrialNumber {
    return { point: Math.floor(index / this.sweep.trials), trial: index % this.sweep.trials };
  }

  /** Undefined for a trial that this sweep does not have. */
  indexOf({ point, trial }: TrialNumber): number | undefined {
    const { trials } = this.sweep;
    return point < this.pointCount && trial < trials ? point * trials + trial : undefined;
  }

  #pointAt(point: number): { values: Settings; key: string } {
    if (this.#last?.point === point) return this.#last;
    const { draws } = this.sweep;
    let rest = Math.floor(point / (draws ?? 1));
    let values: Settings = {};
    for (const axis of this.axes.toReversed()) {
      values = { ...axis[rest % axis.length], ...values };
      rest = Math.floor(rest / axis.length);
    }
    const draw = draws === undefined ? '' : `draw ${point % draws}`;
    if (draw) values = { ...values, ...this.#draw(`${this.seed} ${draw}`) };
    this.#last = { point, values, key: keyOf(values) + draw };
    return this.#last;
  }

  #draw(key: string): Settings {
    const random = new Random(key);
    return Object.fromEntries(this.draws.map(([name, draw]) => [name, drawFrom(draw, random.fork(name))]));
  }
}
