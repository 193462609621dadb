import { Arena } from '../../src/dsp/kernels/arena.ts';

/** Runs `use` with an arena that is released when it returns. */
export function withArena<Result>(use: (arena: Arena) => Result): Result {
  const arena = new Arena();
  try {
    return use(arena);
  } finally {
    arena.release();
  }
}
