import { useEffect, useState } from 'react';
import { causeOf } from '../../../errors.ts';
import type { FrameRequest } from '../../server/runs/frames.ts';
import { call, type OutputOf } from '../api.ts';
import { hasEnded, pause, useRun } from './run-store.ts';

const FRAME_MS = 60;

export interface Fetched {
  readonly frame?: NonNullable<OutputOf<'runs/frame'>>;
  /** It is of an earlier run or request, and stands in until the right one comes. */
  readonly isStale: boolean;
}

/** Asks for a frame only when the last has been painted, which a hidden page never does. */
export function useFrame({ port, view, bins, scan }: Partial<FrameRequest>, isHeld = false): Fetched {
  const id = useRun(({ status }) => status?.id);
  const isLive = useRun(({ status }) => status !== undefined && !hasEnded(status));
  const wanted = JSON.stringify([id, port, view, bins, scan]);
  const [last, setLast] = useState<{ wanted: string; frame: Fetched['frame'] }>();
  const isStale = last?.wanted !== wanted;
  const isFrozen = isHeld && !isStale;
  useEffect(() => {
    if (id === undefined || port === undefined || isFrozen) return;
    const leaving = new AbortController();
    async function fetchFrames(request: FrameRequest & { id: string }): Promise<void> {
      let seen: number | undefined;
      do {
        const frame: OutputOf<'runs/frame'> = await call('runs/frame', { ...request, seen }, leaving.signal);
        if (frame) setLast({ wanted, frame });
        if (frame && 'stamp' in frame) seen = frame.stamp;
        await Promise.all([pause(FRAME_MS), new Promise(requestAnimationFrame)]);
      } while (isLive);
    }
    fetchFrames({ id, port, view, bins, scan }).catch((error) => {
      const isReplaced = useRun.getState().isActive && !isLive;
      if (!leaving.signal.aborted && !isReplaced) setLast({ wanted, frame: { absence: causeOf(error) } });
    });
    return () => leaving.abort();
  }, [id, port, view, bins, scan, wanted, isLive, isFrozen]);
  return { frame: last?.frame, isStale };
}
