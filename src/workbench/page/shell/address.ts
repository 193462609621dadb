/** The page's address names the open files after its #, so that reloading it opens the same ones. */

type Slot = 'open' | 'scenario';

const fragment = (): URLSearchParams => new URLSearchParams(location.hash.slice(1));

export const pathInAddress = (slot: Slot): string | undefined => fragment().get(slot) ?? undefined;

export function showInAddress(slot: Slot, path: string | undefined): void {
  const parts = fragment();
  if (path === undefined) parts.delete(slot);
  else parts.set(slot, path);
  history.replaceState(null, '', `${location.search}${parts.size > 0 ? `#${parts}` : ''}`);
}
