import type { ParamSchema } from '../../runtime/params.ts';
import type { Shape } from '../../runtime/ports.ts';

export interface PortType extends Shape {
  readonly name: string;
  readonly optional: boolean;
}

/** What the editor knows of a type of block. */
export interface BlockType {
  readonly type: string;
  readonly family: string;
  readonly summary: string;
  readonly details?: string;
  readonly inputs: readonly PortType[];
  readonly outputs: readonly PortType[];
  readonly params: ParamSchema;
  /** The file behind a nested flowgraph. */
  readonly flowgraph?: string;
  /** The file behind a plug-in. */
  readonly plugin?: string;
}

export type BlockTypes = ReadonlyMap<string, BlockType>;
