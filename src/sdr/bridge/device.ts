/** What SoapySDR, UHD and the simulated radio have in common. No stream call waits for long. */
import type { Direction, FoundRadio, Tuned, Tuning } from '../protocol.ts';

/** One thread serves both streams, so neither may keep it. */
export const STREAM_TIMEOUT_S = 1e-4;

export interface Backend {
  find(args: string): FoundRadio[];
  open(args: string): Device;
}

export interface Abilities {
  readonly hardware: string;
  readonly channels: Readonly<Record<Direction, number>>;
  readonly isFullDuplex: boolean;
  readonly hasClock: boolean;
}

export interface Device {
  readonly abilities: Abilities;
  setClockSource(source: string): void;
  tune(direction: Direction, tuning: Tuning): void;
  readBack(direction: Direction, channel: number): Tuned;
  /** True also where no sensor can tell. */
  isLocked(direction: Direction, channel: number): boolean;
  /** Sets the clock to 0, where it can be set. */
  resetClock(): void;
  timeNs(): bigint;
  openReceiver(channel: number): ReceiveStream;
  openTransmitter(channel: number): TransmitStream;
  close(): void;
}

/** 'stopped' is a late start or a broken chain, after which the stream must be started again. */
export type ReceiveFault = 'overflow' | 'stopped' | 'stream error';

export interface Reading {
  /** Valid also with a fault, which lies after these samples. */
  readonly count: number;
  readonly timeNs?: bigint;
  readonly fault?: ReceiveFault;
}

export interface ReceiveStream {
  /** The most samples in one transfer. */
  readonly mtu: number;
  /** Starts at that time, or at once. False if the radio does not take a time. */
  start(timeNs?: bigint): boolean;
  read(target: Float32Array): Reading;
  close(): void;
}

/** A lost packet counts as an underflow: both make what follows leave at the wrong time. */
export type TransmitFault = 'late' | 'underflow';

export interface BurstMarks {
  readonly isFirst: boolean;
  /** These samples include the last of the burst. */
  readonly isLast: boolean;
  /** Only until the first sample is accepted. */
  readonly timeNs?: bigint;
}

export interface TransmitStream {
  readonly mtu: number;
  /** Gives how many samples were accepted, which may be any number of them. */
  write(samples: Float32Array, marks: BurstMarks): number | TransmitFault;
  /** The oldest report that the radio has queued. */
  nextReport(): TransmitFault | 'other' | undefined;
  close(): void;
}
