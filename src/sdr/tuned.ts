/** Public types, apart from the protocol so that a user's program needs no declarations of Node. */
export type Direction = 'rx' | 'tx';

/** What the radio says that it is set to. */
export interface Tuned {
  readonly sampleRateHz: number;
  readonly frequencyHz: number;
  readonly gainDb: number;
}

export interface Readback extends Partial<Readonly<Record<Direction, Tuned>>> {
  readonly hardware: string;
}
