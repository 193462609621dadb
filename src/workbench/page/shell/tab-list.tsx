import type { KeyboardEvent, ReactNode } from 'react';

const STEPS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

interface Props {
  readonly label: string;
  readonly className: string;
  readonly isVertical?: boolean;
  readonly tabs: readonly ReactNode[];
  /** −1 for none. */
  readonly selected: number;
  readonly onSelect: (rank: number) => void;
}

/** One stop for the Tab key, with the arrows to move within it. */
export function TabList({ label, className, isVertical, tabs, selected, onSelect }: Props): ReactNode {
  const press = (event: KeyboardEvent<HTMLElement>): void => {
    if (!STEPS[event.key]) return;
    event.preventDefault();
    const rank = (Math.max(0, selected) + STEPS[event.key] + tabs.length) % tabs.length;
    event.currentTarget.querySelectorAll('button')[rank].focus();
    onSelect(rank);
  };
  return (
    <div
      role="tablist"
      aria-label={label}
      aria-orientation={isVertical ? 'vertical' : 'horizontal'}
      className={className}
      onKeyDown={press}
    >
      {[...tabs.keys()].map((rank) => (
        <button
          key={rank}
          type="button"
          role="tab"
          aria-selected={rank === selected}
          tabIndex={rank === Math.max(0, selected) ? 0 : -1}
          onClick={() => onSelect(rank)}
        >
          {tabs[rank]}
        </button>
      ))}
    </div>
  );
}
