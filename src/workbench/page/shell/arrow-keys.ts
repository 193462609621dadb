import type { KeyboardEvent } from 'react';

/** For a search field above a list: the arrows move through the field and the buttons marked `data-item`. */
export function moveThroughItems(event: KeyboardEvent<HTMLElement>): void {
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>('input, [data-item]')];
  const index = items.indexOf(event.target as HTMLElement);
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) items[index + step]?.focus();
  else if (event.key === 'Enter' && index === 0 && !event.ctrlKey && !event.metaKey) items[1]?.click();
  else return;
  event.preventDefault();
}
