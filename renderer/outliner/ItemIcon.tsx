import { Axis3d, Box, Lightbulb, Package, Video, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { typeOf, type Item } from '../../core/scene/item.ts';

const ICONS: Record<string, LucideIcon> = { camera: Video, light: Lightbulb, mesh: Box, model: Package };

export function ItemIcon({ item }: { item: Item }): ReactNode {
  const { type, label } = typeOf(item);
  const Icon = ICONS[type] ?? Axis3d;
  return <Icon className="hint" role="img" aria-label={label} />;
}
