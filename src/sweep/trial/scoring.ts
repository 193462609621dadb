/** Hits, misses and false alarms of a trial: from its `score` blocks, or as one would count them. */
import { sum } from 'd3-array';
import type { Score } from '../../blocks/detection/facts.ts';
import { type Gates, matchScan } from '../../blocks/detection/matching.ts';
import { gatesOf } from '../../blocks/detection/score.ts';
import { Tally } from '../../blocks/detection/tally.ts';
import { finalDetectionPorts } from '../../blocks/detections.ts';
import type { Detection, Truth } from '../../blocks/facts.ts';
import { dopplerToSpeedKmh } from '../../dsp/units.ts';
import { Refusal } from '../../runtime/block.ts';
import { type Plan, portName } from '../../runtime/graph.ts';
import type { RecordsBuffer, StreamFacts } from '../../runtime/streams.ts';
import type { DetectorScore, SnrCounts } from './messages.ts';

/** The lists that an output sent in one run. */
export type ListsOf = <Item>(port: string) => readonly RecordsBuffer<Item>[];

export interface Scorer {
  readonly detector: string;
  /** The outputs whose lists it needs. */
  readonly ports: readonly string[];
  scores(listsOf: ListsOf): Score[];
}

interface RecordsPort {
  readonly block: string;
  readonly name: string;
  readonly facts: StreamFacts;
}

const MOST_NAMED_TARGETS = 16;

function portsOfType({ blocks }: Plan, type: string): RecordsPort[] {
  return blocks.flatMap(({ id, outputs }) =>
    Object.entries(outputs)
      .filter(([, stream]) => stream.kind === 'records' && stream.type === type)
      .map(([port, { facts }]) => ({ block: id, name: portName({ block: id, port }), facts })),
  );
}

/** The block itself, and all that lead to it. */
function upstreamOf({ wires }: Plan, block: string): Set<string> {
  const found = new Set([block]);
  for (const id of found) for (const { from, to } of wires) if (to.block === id) found.add(from.block);
  return found;
}

/** The outputs that tell the truth about a block's signal: those upstream of it, or else the only one. */
export function truthPortsFor(plan: Plan, block: string): RecordsPort[] {
  const all = portsOfType(plan, 'truth');
  const isPassedOn = ({ name }: RecordsPort): boolean =>
    plan.wires.some(
      ({ from, to }) => portName(from) === name && all.some((other) => other.block === to.block),
    );
  const final = all.filter((port) => !isPassedOn(port));
  const upstream = upstreamOf(plan, block);
  const own = final.filter((port) => upstream.has(port.block));
  return own.length > 0 || final.length > 1 ? own : final;
}

function defaultScorer(
  plan: Plan,
  block: string,
  port: string,
  own: StreamFacts,
  warn: (text: string) => void,
): Scorer[] {
  const truths = truthPortsFor(plan, block);
  if (truths.length === 0) return [];
  const facts = { ...truths[0].facts, ...own };
  const detector = own.detector ?? block;
  let gates: Gates;
  try {
    gates = gatesOf({}, facts);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    warn(`"${detector}" is not scored: ${error.message}. Add a score block with tolerances.`);
    return [];
  }
  const kmhPerHz = facts.carrierHz ? dopplerToSpeedKmh(1, facts.carrierHz) : null;
  const scores = (listsOf: ListsOf): Score[] => {
    const known = new Map<number, Truth[]>();
    for (const { index, records } of truths.flatMap(({ name }) => listsOf<Truth>(name))) {
      known.set(index, [...(known.get(index) ?? []), ...records]);
    }
    return listsOf<Detection>(port).flatMap(({ index: scan, records }) => {
      const truth = known.get(scan);
      return truth ? { block: detector, scan, ...matchScan(records, truth, gates, kmhPerHz) } : [];
    });
  };
  return [{ detector, ports: [port, ...truths.map(({ name }) => name)], scores }];
}

export function scorersOf(plan: Plan, warn: (text: string) => void): Scorer[] {
  const given = portsOfType(plan, 'scores');
  const isScored = (port: string): boolean =>
    plan.wires.some(
      ({ from, to }) => portName(from) === port && given.some(({ block }) => block === to.block),
    );
  const scorers = [
    ...given.map(({ block, name, facts }) => ({
      block,
      detector: facts.detector ?? block,
      ports: [name],
      scores: (listsOf: ListsOf) => listsOf<Score>(name).flatMap(({ records }) => records),
    })),
    ...finalDetectionPorts(plan).flatMap(({ block: { id, outputs }, port }) => {
      const name = portName({ block: id, port });
      const added = isScored(name) ? [] : defaultScorer(plan, id, name, outputs[port].facts, warn);
      return added.map((scorer) => ({ ...scorer, block: id }));
    }),
  ];
  // A detector that is scored in two ways goes by the blocks that tell them apart.
  return scorers.map(({ block, ...scorer }) =>
    scorers.filter(({ detector }) => detector === scorer.detector).length > 1
      ? { ...scorer, detector: block }
      : scorer,
  );
}

function countSnrs(detections: readonly { readonly snrDb: number }[]): SnrCounts {
  const counts: SnrCounts = {};
  for (const { snrDb } of detections) counts[Math.floor(snrDb)] = (counts[Math.floor(snrDb)] ?? 0) + 1;
  return counts;
}

export function addUp(detector: string, scores: readonly Score[]): DetectorScore {
  const hits = scores.flatMap((score) => score.hits);
  const falseAlarms = scores.flatMap((score) => score.falseAlarms);
  const tally = new Tally(detector);
  for (const score of scores) tally.add(score);
  const targets = [...tally.byTarget].map(([target, counts]) => ({ target: String(target), ...counts }));
  const hasSpeeds = hits.every(({ speedErrorKmh }) => speedErrorKmh !== null);
  return {
    detector,
    scans: scores.length,
    hits: hits.length,
    misses: sum(scores, ({ misses }) => misses.length),
    falseAlarms: falseAlarms.length,
    rangeErrorKm2: sum(hits, ({ rangeErrorKm }) => rangeErrorKm ** 2),
    speedErrorKmh2: hasSpeeds ? sum(hits, ({ speedErrorKmh }) => Number(speedErrorKmh) ** 2) : null,
    hitSnrs: countSnrs(hits),
    falseAlarmSnrs: countSnrs(falseAlarms),
    targets: targets.length <= MOST_NAMED_TARGETS ? targets : undefined,
  };
}
