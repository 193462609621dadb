import type {
  MatrixDescription,
  RecordsDescription,
  SamplesDescription,
  StreamDescription,
} from './streams.ts';

/** What a port carries. A field left out accepts any value. */
export interface Port<
  Description extends StreamDescription = StreamDescription,
  Optional extends boolean = boolean,
> {
  readonly kind?: Description['kind'];
  readonly type?: string;
  readonly layout?: MatrixDescription['layout'];
  /** An optional input may stay unconnected. Any output may. */
  readonly optional: Optional;
  /** Only carries the description's type; never set. */
  readonly carries?: Description;
}

export type Ports = Readonly<Record<string, Port>>;

export type DescriptionOf<P extends Port> = NonNullable<P['carries']>;

/** Builders for the `inputs` and `outputs` of a block. */
export const port = {
  samples: (type?: SamplesDescription['type']): Port<SamplesDescription, false> => ({
    kind: 'samples',
    type,
    optional: false,
  }),
  matrix: (
    layout?: MatrixDescription['layout'],
    type?: MatrixDescription['type'],
  ): Port<MatrixDescription, false> => ({ kind: 'matrix', layout, type, optional: false }),
  records: <const Type extends string>(type: Type): Port<RecordsDescription<Type>, false> => ({
    kind: 'records',
    type,
    optional: false,
  }),
  any: (): Port<StreamDescription, false> => ({ optional: false }),
  optional: <Description extends StreamDescription>(
    required: Port<Description, false>,
  ): Port<Description, true> => ({ ...required, optional: true }),
};

export type Shape = Pick<Port, 'kind' | 'type' | 'layout'>;

/** False only where both sides state a field and disagree on it. */
export function canCarry(wanted: Shape, given: Shape): boolean {
  const agree = (a?: string, b?: string): boolean => a === undefined || b === undefined || a === b;
  return (
    agree(wanted.kind, given.kind) && agree(wanted.type, given.type) && agree(wanted.layout, given.layout)
  );
}

export function summarizePort({ kind, type, layout }: Shape): string {
  const noun = kind === 'matrix' ? (layout ? `${layout}s` : 'dwells or maps') : (kind ?? 'any stream');
  return type ? `${type} ${noun}` : noun;
}
