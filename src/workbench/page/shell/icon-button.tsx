import type { LucideIcon } from 'lucide-react';
import type { ButtonHTMLAttributes, ReactNode } from 'react';

interface IconButtonProps extends ButtonHTMLAttributes<HTMLButtonElement> {
  readonly label: string;
  readonly icon: LucideIcon;
  readonly keys?: string;
}

export function IconButton({ label, icon: Icon, keys, ...button }: IconButtonProps): ReactNode {
  return (
    <button
      type="button"
      className="quiet icon"
      aria-label={label}
      title={keys ? `${label} (${keys})` : label}
      {...button}
    >
      <Icon />
    </button>
  );
}
