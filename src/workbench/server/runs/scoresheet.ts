/** A run's detections as they arrive, with their truth and score. */
import { least } from 'd3-array';
import type { Hit, Score } from '../../../blocks/detection/facts.ts';
import { matchScan } from '../../../blocks/detection/matching.ts';
import { summaryTable, Tally } from '../../../blocks/detection/tally.ts';
import type { Detection, Truth } from '../../../blocks/facts.ts';
import { aliasedValue } from '../../../dsp/axis.ts';
import { dopplerToSpeedKmh } from '../../../dsp/units.ts';
import type { TableFigure } from '../../../runtime/figures.ts';
import { parseEndpoint } from '../../../runtime/graph.ts';
import type { Detector, PortList, Start } from './messages.ts';

/** Beyond this many records, the oldest scans are forgotten. */
const MOST_RECORDS = 200_000;

/** A place on the map of one scan, as Doppler across and range up. */
export interface Mark {
  readonly map?: string;
  readonly scan: number;
  readonly x: number;
  readonly y: number;
}

export interface TruthMark extends Mark {
  readonly truth: Truth;
}

/** A detection, or a target that was missed. */
export interface Entry {
  /** Stays the same as more arrive. */
  readonly key: string;
  readonly detector: string;
  readonly mark: Mark;
  /** Undefined where there is no truth to judge by. */
  readonly verdict?: 'hit' | 'false alarm' | 'miss';
  readonly detection?: Detection;
  readonly truth?: Truth;
  readonly hit?: Hit;
}

interface Judged {
  readonly entries: Entry[];
  readonly truths: TruthMark[];
  readonly scores: Score[];
}

const placeKey = ({ rangeKm, dopplerHz, snrDb }: Detection): string => `${rangeKm} ${dopplerHz} ${snrDb}`;
const isPlaced = (record: Truth | Detection | undefined): boolean =>
  Number.isFinite(record?.rangeKm) && Number.isFinite(record?.dopplerHz);

/** A score does not say which detection made a hit, but it gives that detection's SNR and error. */
function hitsByDetection(score: Score, detections: Detection[], truths: Truth[]): Map<Detection, Hit> {
  const falseAlarms = new Set(score.falseAlarms.map(placeKey));
  const claimed = new Set(detections.filter((detection) => !falseAlarms.has(placeKey(detection))));
  const hits = new Map<Detection, Hit>();
  for (const hit of score.hits) {
    const truth = truths.find(({ target }) => target === hit.target);
    const [rangeKm, dopplerHz] = [
      (truth?.rangeKm ?? 0) + hit.rangeErrorKm,
      (truth?.dopplerHz ?? 0) + hit.dopplerErrorHz,
    ];
    const detection = least(
      [...claimed].filter(({ snrDb }) => snrDb === hit.snrDb),
      (one) => Math.hypot(one.rangeKm - rangeKm, one.dopplerHz - dopplerHz),
    );
    if (!detection) continue;
    claimed.delete(detection);
    hits.set(detection, hit);
  }
  return hits;
}

export class Scoresheet {
  /** Counts changes. */
  version = 0;
  hasForgotten = false;
  readonly #start: Pick<Start, 'streams' | 'detectors'>;
  readonly #scans = new Map<number, { lists: Map<string, unknown[]>; size: number; judged?: Judged }>();
  #size = 0;

  constructor(start: Pick<Start, 'streams' | 'detectors'>) {
    this.#start = start;
  }

  add({ port, index, records }: PortList): void {
    const { lists, size } = this.#scans.get(index) ?? { lists: new Map<string, unknown[]>(), size: 0 };
    lists.set(port, (lists.get(port) ?? []).concat(records));
    this.#scans.set(index, { lists, size: size + records.length + 1 });
    this.#size += records.length + 1;
    this.version++;
    for (const [oldest, forgotten] of this.#scans) {
      if (this.#size <= MOST_RECORDS || oldest === index) break;
      this.#scans.delete(oldest);
      this.#size -= forgotten.size;
      this.hasForgotten = true;
    }
  }

  /** In order. The detections of each are strongest first, and its misses follow. */
  scans(): Judged[] {
    return [...this.#scans.keys()].sort((a, b) => a - b).flatMap((scan) => this.scan(scan) ?? []);
  }

  scan(scan: number): Judged | undefined {
    const kept = this.#scans.get(scan);
    if (!kept || kept.judged) return kept?.judged;
    const parts = this.#start.detectors.map((detector) => this.#judge(detector, scan, kept.lists));
    const strength = ({ detection }: Entry): number => detection?.snrDb ?? -Number.MAX_VALUE;
    const truths = new Map(
      parts.flatMap(({ truths }) => truths).map((mark) => [`${mark.map} ${mark.x} ${mark.y}`, mark]),
    );
    kept.judged = {
      entries: parts.flatMap(({ entries }) => entries).sort((a, b) => strength(b) - strength(a)),
      truths: [...truths.values()],
      scores: parts.flatMap(({ scores }) => scores),
    };
    return kept.judged;
  }

  scoreTable(): TableFigure {
    const tallies = new Map<string, Tally>();
    for (const score of this.scans().flatMap(({ scores }) => scores)) {
      const tally = tallies.get(score.block) ?? new Tally(score.block);
      tallies.set(score.block, tally);
      tally.add(score);
    }
    return summaryTable('Score', [...tallies.values()]);
  }

  #judge(detector: Detector, scan: number, lists: ReadonlyMap<string, unknown[]>): Judged {
    const { port, name, map } = detector;
    const listOf = <Item>(from = ''): Item[] | undefined => lists.get(from) as Item[] | undefined;
    const defaults = { block: parseEndpoint(port).block, scan, radialSpeedKmh: null };
    const detections = (listOf<Detection>(port) ?? [])
      .filter(isPlaced)
      .map((one) => ({ ...defaults, ...one }));
    const truths = (listOf<Truth>(detector.truth) ?? []).filter(isPlaced);
    const grid = this.#start.streams[map ?? ''];
    const markOf = ({ dopplerHz: x, rangeKm: y }: Detection | Truth): Mark => ({ map, scan, x, y });
    const foldedMarkOf = (truth: Truth): Mark =>
      grid?.kind === 'matrix'
        ? {
            map,
            scan,
            x: aliasedValue(grid.columns, truth.dopplerHz),
            y: aliasedValue(grid.rows, truth.rangeKm),
          }
        : markOf(truth);

    let score = listOf<Score>(detector.scores)?.[0];
    if (![score?.hits, score?.misses, score?.falseAlarms].every(Array.isArray)) score = undefined;
    if (!detector.scores && detector.gates && lists.has(port) && listOf(detector.truth)) {
      const { carrierHz } = this.#start.streams[port].facts;
      const kmhPerHz = carrierHz ? dopplerToSpeedKmh(1, carrierHz) : null;
      score = { block: name, scan, ...matchScan(detections, truths, detector.gates, kmhPerHz) };
    }
    const hits = score && hitsByDetection(score, detections, truths);
    const found = detections.map((detection, rank): Entry => {
      const hit = hits?.get(detection);
      const truth = hit && truths.find(({ target }) => target === hit.target);
      const verdict = hits && (hit ? 'hit' : 'false alarm');
      return {
        key: `${port} ${scan} ${rank}`,
        detector: name,
        mark: markOf(detection),
        verdict,
        detection,
        truth,
        hit,
      };
    });
    const missed = truths
      .filter(({ target }) => score?.misses.includes(target))
      .map((truth, rank): Entry => {
        return {
          key: `${port} ${scan} miss ${rank}`,
          detector: name,
          mark: foldedMarkOf(truth),
          verdict: 'miss',
          truth,
        };
      });
    return {
      entries: [...found, ...missed],
      truths: truths.map((truth) => ({ ...foldedMarkOf(truth), truth })),
      scores: score ? [{ ...score, block: name }] : [],
    };
  }
}
