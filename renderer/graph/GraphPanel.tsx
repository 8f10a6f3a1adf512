import type { ReactNode } from 'react';

export function GraphPanel(): ReactNode {
  return null;
}
