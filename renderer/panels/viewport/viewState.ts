import { z } from 'zod';
import { remembered } from '../../engine/remembered.ts';
import { TOOLS } from './handles.ts';

const viewSchema = z.object({
  mode: z.enum(['orbit', 'camera', 'compare']).default('camera'),
  tool: z.enum(TOOLS).default('translate'),
  /** Handles follow the item's axes and not the world's. */
  local: z.boolean().default(false),
  safeAreas: z.boolean().default(false),
  thirds: z.boolean().default(false),
});
export type ViewMode = z.infer<typeof viewSchema>['mode'];

export const useView = remembered('viewport', viewSchema);
