import type { ReactNode } from 'react';

export function ScenarioView(): ReactNode {
  return null;
}
