import { Axis3d, Bone, Box, Lightbulb, Package, PackageX, PersonStanding, Video, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { propertyOf, typeOf, type Item } from '../../core/scene/item.ts';

const ICONS: Record<string, LucideIcon> = { camera: Video, light: Lightbulb, mesh: Box, model: Package, joint: Bone };

export function ItemIcon({ item }: { item: Item }): ReactNode {
  const { type, label } = typeOf(item);
  if (type === 'model' && propertyOf(item, 'Asset') === '')
    return <PackageX data-tone="warning" role="img" aria-label="Missing model" />;
  const Icon = item.rig?.joints ? PersonStanding : (ICONS[type] ?? Axis3d);
  return <Icon className="hint" role="img" aria-label={label} />;
}
