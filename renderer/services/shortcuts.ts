import { z } from 'zod';
import { remembered } from '../engine/remembered.ts';

export const useShortcuts = remembered(
  'shortcuts',
  z.object({
    keys: z.record(z.string(), z.string().nullable()).default({}),
    /** Command lines that the user has added in order to give them keys. */
    lines: z.array(z.string()).default([]),
  }),
);
