import { type RefObject, useLayoutEffect, useState } from 'react';
import type { Area } from '../../../report/frame.ts';

/** Undefined while the element has no room. */
export function useSize(element: RefObject<HTMLElement | null>): Area | undefined {
  const [size, setSize] = useState<Area>();
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      const { width, height } = contentRect;
      if (width > 0 && height > 0) setSize({ width, height });
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return size;
}
