/** The blocks and connections that one flowgraph's text names, read by the rules of the loader. */
import type { Node } from 'jsonc-parser';
import { type Endpoint, parseEndpoint, portName } from '../../runtime/graph.ts';
import { canCarry } from '../../runtime/ports.ts';
import type { BlockType, BlockTypes, PortType } from './block-type.ts';
import { elementsOf, membersOf, nodeAt, parse, textAt, textsUnder } from './json-text.ts';

export type End = Required<Endpoint>;
export type Side = 'inputs' | 'outputs';

export interface Link {
  readonly from: End;
  readonly to: End;
}

/** A link as it is written: the arrow number `hop`, from 1, of a chain. */
export interface Hop extends Link {
  readonly chain: number;
  readonly hop: number;
}

export const linkName = ({ from, to }: Link): string => `${portName(from)} to ${portName(to)}`;

export const isSameEnd = (a: End, b: End): boolean => a.block === b.block && a.port === b.port;

/** A chain's names at the even places, and its arrows with their spaces between them. */
export const splitChain = (chain: string): string[] => chain.split(/(\s*(?:->|→)\s*)/);

export class Outline {
  /** Missing where the text is no well-formed JSON object. */
  readonly root?: Node;
  /** The name of each block's type, by its own name. */
  readonly blocks: ReadonlyMap<string, string>;
  readonly chains: readonly string[];
  readonly hops: readonly Hop[];

  constructor(
    readonly text: string,
    readonly types: BlockTypes,
  ) {
    const root = parse(text);
    this.root = root?.type === 'object' ? root : undefined;
    const entries = [...membersOf(nodeAt(root, ['blocks']))];
    this.blocks = new Map(entries.map(([id, node]) => [id, textAt(node, ['type']) ?? '']));
    this.chains = elementsOf(nodeAt(root, ['connections'])).map((node) => textAt(node, []) ?? '');
    this.hops = this.chains.flatMap((chain, index) => this.hopsOf(chain, index));
  }

  withText(text: string): Outline {
    return new Outline(text, this.types);
  }

  typeOf(block: string): BlockType | undefined {
    return this.types.get(this.blocks.get(block) ?? '');
  }

  portOf({ block, port }: Endpoint, side: Side): PortType | undefined {
    return this.typeOf(block)?.[side].find(({ name }) => name === port);
  }

  /** The port that a name alone stands for. */
  firstPort(block: string, side: Side): string {
    return this.typeOf(block)?.[side][0]?.name ?? (side === 'inputs' ? 'in' : 'out');
  }

  /** The shortest way to write an end. */
  spell(end: End, side: Side): string {
    return end.port === this.firstPort(end.block, side) ? end.block : portName(end);
  }

  endOf({ block, port }: Endpoint, side: Side): End {
    return { block, port: port ?? this.firstPort(block, side) };
  }

  hopsOf(chain: string, index = 0): Hop[] {
    const names = splitChain(chain)
      .filter((_, i) => i % 2 === 0)
      .map(parseEndpoint);
    if (names.some(({ block }) => block === '')) return [];
    // In mid-chain, a port's name says which side it is on.
    const endAt = (i: number, side: Side): End => {
      const isOuter = i === 0 || i === names.length - 1;
      const isMeant = isOuter || (side === 'outputs') === (this.portOf(names[i], 'outputs') !== undefined);
      return this.endOf(isMeant ? names[i] : { block: names[i].block }, side);
    };
    return names
      .slice(1)
      .map((_, i) => ({ from: endAt(i, 'outputs'), to: endAt(i + 1, 'inputs'), chain: index, hop: i + 1 }));
  }

  /** Each connection between blocks that exist, once. */
  get links(): Link[] {
    const real = this.hops.filter(({ from, to }) => this.blocks.has(from.block) && this.blocks.has(to.block));
    return [...new Map(real.map(({ from, to }) => [linkName({ from, to }), { from, to }])).values()];
  }

  /** The inner ports behind the flowgraph's own. */
  exposed(side: Side): { name: string; end: End; node: Node }[] {
    return [...membersOf(nodeAt(this.root, [side]))].flatMap(([name, value]) =>
      textsUnder(value).map((node) => ({ name, end: this.endOf(parseEndpoint(node.value), side), node })),
    );
  }

  /** Whether the kinds of two ports agree, as far as they are known. */
  fits({ from, to }: Link): boolean {
    return canCarry(this.portOf(to, 'inputs') ?? {}, this.portOf(from, 'outputs') ?? {});
  }

  /** A block and all that it feeds, directly or not. Feeding it from one of them would make a cycle. */
  downstreamOf(block: string): Set<string> {
    const reached = new Set([block]);
    for (const source of reached) {
      for (const { from, to } of this.hops) {
        if (from.block === source) reached.add(to.block);
      }
    }
    return reached;
  }
}
