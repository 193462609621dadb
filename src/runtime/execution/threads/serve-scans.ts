/** The life of one of a run's other threads. Any fault ends it, and its scans are then done elsewhere. */
import { confine } from '../../../confinement.ts';
import { Arena } from '../../../dsp/kernels/arena.ts';
import type { BlockDefinition } from '../../block.ts';
import { BufferPool } from '../buffer-pool.ts';
import type { Packet } from '../edge.ts';
import { type AnyBuffer, detach } from '../outlet.ts';
import type { Briefing, Order, Reply } from './crew.ts';
import { type BlockOrigin, followRecipe } from './recipe.ts';
import { Stage } from './stage.ts';

export async function serveScans(
  { recipe, settings, confinement, port }: Briefing,
  importBlock: (origin: BlockOrigin) => Promise<BlockDefinition>,
  trusted: ReadonlySet<BlockDefinition>,
): Promise<void> {
  confine(confinement);
  const ignore = (): void => {};
  const surroundings = {
    settings,
    pool: new BufferPool(),
    arena: new Arena(),
    trusted,
    wake: ignore,
    note: ignore,
  };
  const segments = await followRecipe(recipe, importBlock, settings.dataDirectory);
  const stages = segments.map((segment) => new Stage(segment, surroundings));
  for (const stage of stages) await stage.open();
  const reply = (message: Reply): void => port.postMessage(message);
  port.on('message', ({ segment, scan, room }: Order) => {
    const { outputs, notes, failure } = stages[segment].process(stages[segment].adopt(scan));
    if (failure) throw failure;
    const share = sharerOf(room);
    reply({ outputs: outputs.map((packets) => packets.map(share)), notes });
  });
  reply('ready');
}

/** Moves each packet out of the pool: into shared memory while there is room, which saves a copy. */
function sharerOf(room: Float32Array): (packet: Packet) => AnyBuffer {
  let used = 0;
  return ({ buffer, slot }) => {
    if (!slot) return buffer;
    const data = room.subarray(used, used + buffer.data.length);
    const fits = data.length === buffer.data.length;
    if (fits) data.set(buffer.data);
    used += data.length;
    const shared = fits ? { ...buffer, data } : detach(buffer);
    slot.release();
    return shared;
  };
}
