import type { Place, Problem } from '../../formats/problems.ts';
import { showValue } from '../../formats/schema-check.ts';
import { nearestName, suggestName } from '../../suggest.ts';
import { type ConnectionSpec, type Endpoint, parseEndpoint } from '../graph.ts';
import { unknownPort } from '../wiring.ts';
import { checkConnectionCount, checkProblemCount } from './budget.ts';

/** A block of one file as its connections see it: a plain block, or a nested flowgraph. */
export interface Member {
  readonly id: string;
  readonly outputNames: readonly string[];
  readonly exposed?: ExposedPorts;
}

/** The plain ports behind the ports of a nested flowgraph. */
export type ExposedPorts = Readonly<Record<'input' | 'output', ReadonlyMap<string, readonly Endpoint[]>>>;

/** Turns the names in one file's connections into the ports of plain blocks. */
export class Connector {
  constructor(
    readonly members: ReadonlyMap<string, Member>,
    readonly connections: ConnectionSpec[],
    readonly problems: Problem[],
  ) {}

  /** Adds "a -> b.port -> c". */
  addChain(chain: string, place: Place): void {
    checkProblemCount(this.problems);
    const parts = chain.normalize().split(/->|→/);
    checkConnectionCount(parts.length - 1, place);
    const links = parts.map(parseEndpoint);
    if (links.length < 2 || links.some(({ block }) => block === '')) {
      const suggestion = 'Write it as "a -> b", "a -> b -> c" or "a.port -> b.port".';
      this.problems.push({
        message: `cannot read the connection ${showValue(chain)}`,
        suggestion,
        place,
      });
      return;
    }
    // In mid-chain, a port's name says which side it is on.
    const namesOutput = ({ block, port }: Endpoint): boolean =>
      !!port && !!this.members.get(block)?.outputNames.includes(port);
    for (let i = 1; i < links.length; i++) {
      const [source, target] = [links[i - 1], links[i]];
      const [from] = this.resolve(
        i === 1 || namesOutput(source) ? source : { block: source.block },
        'output',
        place,
      );
      const isLast = i === links.length - 1;
      const targets = this.resolve(
        isLast || !namesOutput(target) ? target : { block: target.block },
        'input',
        place,
      );
      for (const to of targets) this.connections.push({ from, to, place });
      checkConnectionCount(this.connections.length, place);
    }
  }

  /** The plain ports behind one port of the flowgraph itself, each once. */
  expose(names: readonly string[], side: 'input' | 'output', place: Place): Endpoint[] {
    const ends = new Map<string, Endpoint>();
    for (const name of new Set(names)) {
      for (const end of this.resolve(parseEndpoint(name), side, place))
        ends.set(`${end.block}.${end.port}`, end);
      checkConnectionCount(ends.size, place);
    }
    return [...ends.values()];
  }

  /** The plain ports that a name stands for. None if it is wrong, which is reported. */
  resolve({ block, port }: Endpoint, side: 'input' | 'output', place?: Place): readonly Endpoint[] {
    checkProblemCount(this.problems);
    const member = this.members.get(block.normalize()) ?? this.members.get(block);
    if (!member) {
      const names = [...this.members.keys()];
      const suggestion = suggestName(block, names, 'Add it under "blocks".');
      this.problems.push({ message: `there is no block "${block}"`, suggestion, place });
      if (side === 'input') this.#excuse(this.members.get(nearestName(block, names) ?? ''));
      return [];
    }
    if (!member.exposed) return [{ block: member.id, port }];
    const ports = member.exposed[side];
    const inner = ports.get(port ?? [...ports.keys()][0]);
    if (inner) return inner;
    this.problems.push(unknownPort(`block "${member.id}"`, side, port, [...ports.keys()], place));
    if (side === 'input') this.#excuse(member);
    return [];
  }

  /** Keeps the block that a faulty connection was meant for from being reported as dangling too. */
  #excuse(member: Member | undefined): void {
    if (!member) return;
    const ends = member.exposed ? [...member.exposed.input.values()].flat() : [{ block: member.id }];
    for (const to of ends) this.connections.push({ to });
  }
}
