/** Finds a run's detectors, and the map, truth and score that go with each. */
import type { Gates } from '../../../blocks/detection/matching.ts';
import { gatesOf } from '../../../blocks/detection/score.ts';
import type { CheckResult } from '../../../flowgraph.ts';
import { parseEndpoint } from '../../../runtime/graph.ts';
import type { StreamFacts } from '../../../runtime/streams.ts';
import type { Detector } from './messages.ts';

const blockOf = (port: string): string => parseEndpoint(port).block;

function defaultGates(facts: StreamFacts): Gates | undefined {
  try {
    return gatesOf({}, facts);
  } catch {
    return undefined;
  }
}

export function findDetectors({ streams, connections }: CheckResult): Detector[] {
  const carries =
    (type: string) =>
    (port: string): boolean => {
      const stream = streams[port];
      return stream.kind === 'matrix' ? stream.layout === type : stream.type === type;
    };
  const ports = Object.keys(streams);
  const outputsOf = (block: string): string[] => ports.filter((port) => blockOf(port) === block);
  const feeding = (port: string): string[] =>
    connections.filter(({ to }) => blockOf(to) === blockOf(port)).map(({ from }) => from);
  const fedBy = (port: string): string[] =>
    connections.filter(({ from }) => from === port).flatMap(({ to }) => outputsOf(blockOf(to)));
  /** Nearest first. */
  function upstreamOf(port: string): string[] {
    const found = new Set(feeding(port));
    for (const nearer of found) for (const farther of feeding(nearer)) found.add(farther);
    return [...found];
  }
  return ports
    .filter((port) => carries('detections')(port) && !fedBy(port).some(carries('detections')))
    .map((port) => {
      const upstream = upstreamOf(port);
      const scores = fedBy(port).find(carries('scores'));
      const sources = [
        ...(scores ? feeding(scores) : []),
        ...upstream.map(blockOf).flatMap(outputsOf),
        ...ports,
      ];
      const truth = sources.find(carries('truth'));
      const { facts } = streams[port];
      return {
        port,
        name: facts.detector ?? blockOf(port),
        map: upstream.find(carries('map')),
        truth,
        scores,
        gates: truth ? defaultGates({ ...streams[truth].facts, ...facts }) : undefined,
      };
    });
}
