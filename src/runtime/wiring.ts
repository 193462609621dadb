/** Checks a graph's connections, as far as that needs no stream descriptions. */

import { group } from 'd3-array';
import type { Place, Problem } from '../formats/problems.ts';
import { LIMITS } from '../limits.ts';
import { suggestName } from '../suggest.ts';
import {
  type BlockSpec,
  blockLabel,
  type Endpoint,
  type GraphSpec,
  portName,
  type Wire,
  wireName,
} from './graph.ts';
import { canCarry, type Port, type Shape, summarizePort } from './ports.ts';

export interface Wiring {
  readonly wires: Wire[];
  /** Blocks after those that feed them. Blocks in or behind a cycle are left out. */
  readonly order: BlockSpec[];
  /** Blocks with an input that is missing or wrongly connected. */
  readonly unfed: Set<string>;
}

type Side = 'input' | 'output';

export function unknownPort(
  owner: string,
  side: Side,
  name: string | undefined,
  known: string[],
  place?: Place,
): Problem {
  if (known.length > 0) {
    return {
      message: `${owner} has no ${side} "${name}"`,
      suggestion: suggestName(name ?? '', known),
      place,
    };
  }
  const suggestion = `It can only ${side === 'input' ? 'begin' : 'end'} a chain. Is the arrow the wrong way round?`;
  return { message: `${owner} has no ${side}s`, suggestion, place };
}

export function checkWiring(graph: GraphSpec, problems: Problem[]): Wiring {
  const blocks = new Map(graph.blocks.map((block) => [block.id, block]));
  const unfed = new Set<string>();
  const wiresByInput = new Map<string, Wire>();

  function findPort(
    endpoint: Endpoint,
    side: Side,
    place?: Place,
  ): { end: Required<Endpoint>; port: Port } | undefined {
    const block = blocks.get(endpoint.block);
    if (!block?.definition) return undefined;
    const ports = block.definition[`${side}s`];
    const name = endpoint.port ?? Object.keys(ports)[0];
    if (Object.hasOwn(ports, name)) return { end: { block: block.id, port: name }, port: ports[name] };
    problems.push(unknownPort(blockLabel(block), side, name, Object.keys(ports), place));
    return undefined;
  }

  for (const { from, to, place } of graph.connections) {
    const [source, target] = [from && findPort(from, 'output', place), findPort(to, 'input', place)];
    if (!source || !target) {
      unfed.add(to.block);
      continue;
    }
    const wire = { from: source.end, to: target.end, place };
    const earlier = wiresByInput.get(portName(wire.to));
    if (earlier) {
      // Chains may overlap, so the same connection twice is one connection.
      if (wireName(earlier) !== wireName(wire)) problems.push(doublyFed(earlier, wire));
      continue;
    }
    wiresByInput.set(portName(wire.to), wire);
    if (!canCarry(target.port, source.port)) {
      unfed.add(to.block);
      problems.push(kindMismatch(wire, summarizePort(source.port), source.port, target.port, graph.library));
    }
  }
  for (const block of graph.blocks.filter(({ id }) => !unfed.has(id))) {
    const dangling = danglingInputs(block, wiresByInput);
    if (dangling.length > 0) unfed.add(block.id);
    problems.push(...dangling);
  }
  const wires = [...wiresByInput.values()];
  return { wires, order: sortBlocks(blocks, wires, problems), unfed };
}

/** Names the blocks that take what is given, and give something else that is wanted. */
function adviseConversion(given: Shape, wanted: Port, library: GraphSpec['library'] = []): string {
  const converters = library.filter(({ inputs, outputs }) => {
    const [[input], [output]] = [Object.values(inputs), Object.values(outputs)];
    return input && output && canCarry(input, given) && !canCarry(output, given) && canCarry(wanted, output);
  });
  const between = `Put a block between them that turns ${summarizePort(given)} into ${summarizePort(wanted)}`;
  return converters.length > 0
    ? `${between}: ${converters.map(({ type }) => `"${type}"`).join(' or ')}.`
    : `${between}; "skywave blocks" lists what each takes and gives.`;
}

export function kindMismatch(
  wire: Wire,
  givenInWords: string,
  given: Shape,
  wanted: Port,
  library: GraphSpec['library'],
): Problem {
  return {
    message: `${portName(wire.from)} gives ${givenInWords}, but ${portName(wire.to)} takes ${summarizePort(wanted)}`,
    suggestion: adviseConversion(given, wanted, library),
    place: wire.place,
  };
}

function doublyFed(earlier: Wire, wire: Wire): Problem {
  return {
    message: `${portName(wire.to)} is fed by both ${portName(earlier.from)} and ${portName(wire.from)}`,
    suggestion:
      'An input takes one stream. Name another input, as in "block.port", or sum the two with "add".',
    place: wire.place,
  };
}

function danglingInputs(block: BlockSpec, wiresByInput: ReadonlyMap<string, Wire>): Problem[] {
  return Object.entries(block.definition?.inputs ?? {})
    .filter(([name, { optional }]) => !optional && !wiresByInput.has(`${block.id}.${name}`))
    .map(([name, port]) => ({
      message: `input "${name}" of ${blockLabel(block)} is not connected`,
      suggestion: `Feed it ${summarizePort(port)} with "… -> ${block.id}.${name}", or remove the block.`,
      place: block.locate?.([]),
    }));
}

/** Depth first, so that a chain's blocks stay together, and without recursion, so that it may be long. */
function sortBlocks(
  blocks: ReadonlyMap<string, BlockSpec>,
  wires: readonly Wire[],
  problems: Problem[],
): BlockSpec[] {
  const feeding = group(wires, (wire) => wire.to.block);
  const states = new Map<string, 'open' | 'sorted' | 'cyclic'>();
  const order: BlockSpec[] = [];
  for (const root of blocks.keys()) {
    const stack = states.has(root) ? [] : [root];
    while (stack.length > 0) {
      const id = stack[stack.length - 1];
      states.set(id, 'open');
      const inputs = feeding.get(id) ?? [];
      const unseen = inputs.find(({ from }) => !states.has(from.block));
      if (unseen) {
        stack.push(unseen.from.block);
        continue;
      }
      for (const { from, place } of inputs.filter((wire) => states.get(wire.from.block) === 'open')) {
        if (problems.length > LIMITS.problems) break;
        const loop = [from.block, ...stack.slice(stack.indexOf(from.block)).reverse()].join(' -> ');
        const suggestion =
          'Remove one of its connections: streams flow one way, and feedback belongs inside a block.';
        problems.push({ message: `the connections form a cycle: ${loop}`, suggestion, place });
      }
      const isSorted = inputs.every(({ from }) => states.get(from.block) === 'sorted');
      states.set(id, isSorted ? 'sorted' : 'cyclic');
      if (isSorted) order.push(blocks.get(id) as BlockSpec);
      stack.pop();
    }
  }
  return order;
}
