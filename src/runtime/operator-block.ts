import { type OperatorFunction, Subject } from 'rxjs';
import {
  type BlockDefinition,
  type CreateContext,
  defineBlock,
  type Emission,
  type Emissions,
} from './block.ts';
import { type AnyBuffer, detach } from './execution/outlet.ts';
import type { Params } from './params.ts';
import type { Port } from './ports.ts';
import type { BufferOf, StreamDescription } from './streams.ts';

type In<Description extends StreamDescription> = { readonly in: Port<Description, false> };
type Out<Description extends StreamDescription> = { readonly out: Port<Description, false> };

export interface OperatorBlockDefinition<
  P extends Params,
  I extends StreamDescription,
  O extends StreamDescription,
> extends Omit<BlockDefinition<P, In<I>, Out<O>>, 'create'> {
  /**
   * For an asynchronous operator that answers each buffer with one value: how many may be unanswered
   * before the input is held back. Without it, RxJS would queue them without limit.
   */
  readonly mostUnanswered?: number;
  /** The operator gets copies of the buffers, which it may keep. */
  operator(context: CreateContext<P, In<I>, Out<O>>): OperatorFunction<BufferOf<I>, Emission<O>>;
}

/** Declares a block with one input and one output whose work is an RxJS operator. */
export function defineOperatorBlock<
  P extends Params,
  I extends StreamDescription,
  O extends StreamDescription,
>({
  operator,
  mostUnanswered = Number.POSITIVE_INFINITY,
  ...declaration
}: OperatorBlockDefinition<P, I, O>): BlockDefinition<P, In<I>, Out<O>> {
  return defineBlock({
    ...declaration,
    create(context) {
      const input = new Subject<BufferOf<I>>();
      const ready: Emission<O>[] = [];
      let unanswered = 0;
      let ending: { error?: unknown } | undefined;
      let wake: (() => void) | undefined;
      const end = (how: { error?: unknown }): void => {
        ending = how;
        context.finish();
        wake?.();
      };
      const subscription = input.pipe(operator(context)).subscribe({
        next(value) {
          ready.push(value);
          unanswered--;
          wake?.();
        },
        error: (error: unknown) => end({ error }),
        complete: () => end({}),
      });

      async function* deliver(mustWait: () => boolean): AsyncIterable<Emissions<Out<O>>> {
        while (ready.length > 0 || (!ending && mustWait())) {
          if (ready.length > 0) yield { out: ready.shift() } as Emissions<Out<O>>;
          else await new Promise<void>((resolve) => (wake = resolve));
        }
        if (ending && 'error' in ending) throw ending.error;
      }

      return {
        work(buffers) {
          unanswered++;
          input.next(detach(buffers.in as AnyBuffer) as BufferOf<I>);
          return deliver(() => unanswered >= mostUnanswered);
        },
        flush() {
          input.complete();
          return deliver(() => true);
        },
        close: () => subscription.unsubscribe(),
      };
    },
  });
}
