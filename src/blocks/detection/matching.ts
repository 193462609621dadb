/** Pairs the detections of one scan with its true targets. */
import { bisectLeft, bisectRight, range, sort } from 'd3-array';
import type { Detection, Truth } from '../facts.ts';
import type { Hit, Score } from './facts.ts';

/** How far a detection may lie from a target on one axis, and after how much that axis folds. */
export interface Gate {
  readonly tolerance: number;
  readonly period?: number;
}

export interface Gates {
  readonly rangeKm: Gate;
  readonly dopplerHz: Gate;
}

function folded(error: number, { period }: Gate): number {
  return period ? error - period * Math.round(error / period) : error;
}

function hitOf(detection: Detection, truth: Truth, gates: Gates, kmhPerHz: number | null): Hit {
  const dopplerErrorHz = folded(detection.dopplerHz - truth.dopplerHz, gates.dopplerHz);
  return {
    target: truth.target,
    rangeErrorKm: folded(detection.rangeKm - truth.rangeKm, gates.rangeKm),
    dopplerErrorHz,
    speedErrorKmh: kmhPerHz === null ? null : kmhPerHz * dopplerErrorHz,
    snrDb: detection.snrDb,
  };
}

/** Finds the detections, in their own order, that may lie within the gate of a range. */
function rangeIndex(detections: readonly Detection[], gate: Gate): (rangeKm: number) => Detection[] {
  const { period = 0, tolerance } = gate;
  const places = detections.map(({ rangeKm }) => folded(rangeKm, gate));
  const order = sort(range(places.length), (at) => places[at]);
  const sorted = order.map((at) => places[at]);
  return (rangeKm) => {
    // Twice the gate, so that the rounding of a fold decides nothing.
    const near = [-period, 0, period].flatMap((shift) => {
      const centre = folded(rangeKm, gate) + shift;
      return order.slice(
        bisectLeft(sorted, centre - 2 * tolerance),
        bisectRight(sorted, centre + 2 * tolerance),
      );
    });
    return sort(new Set(near)).map((at) => detections[at]);
  };
}

/** The nearest pairs are made first, and nothing is paired twice. */
export function matchScan(
  detections: readonly Detection[],
  truths: readonly Truth[],
  gates: Gates,
  kmhPerHz: number | null,
): Pick<Score, 'hits' | 'misses' | 'falseAlarms'> {
  const detectionsNear = rangeIndex(detections, gates.rangeKm);
  const candidates = truths.flatMap((truth) =>
    detectionsNear(truth.rangeKm).flatMap((detection) => {
      const hit = hitOf(detection, truth, gates, kmhPerHz);
      const shares = [
        hit.rangeErrorKm / gates.rangeKm.tolerance,
        hit.dopplerErrorHz / gates.dopplerHz.tolerance,
      ];
      const isInside = shares.every((share) => Math.abs(share) <= 1);
      return isInside ? [{ truth, detection, hit, distance: Math.hypot(...shares) }] : [];
    }),
  );
  const [missed, unclaimed] = [new Set(truths), new Set(detections)];
  const hits: Hit[] = [];
  for (const { truth, detection, hit } of candidates.sort((a, b) => a.distance - b.distance)) {
    if (!missed.has(truth) || !unclaimed.has(detection)) continue;
    missed.delete(truth);
    unclaimed.delete(detection);
    hits.push(hit);
  }
  return { hits, misses: [...missed].map(({ target }) => target), falseAlarms: [...unclaimed] };
}
