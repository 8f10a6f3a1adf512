import type { ReactNode } from 'react';

export function Viewport(): ReactNode {
  return null;
}
