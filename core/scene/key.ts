import { z } from 'zod';

/** The spans that need no tangents or handles. */
export const PLAIN_SPANS = ['smooth', 'linear', 'stepped'] as const;

/**
 * `span` shapes the stretch that ends at this key, and says which of the other fields gives the key's tangents.
 * Without that field they follow the neighbours.
 */
export const keySchema = z.object({
  time: z.number(),
  value: z.number(),
  span: z.enum([...PLAIN_SPANS, 'hermite', 'bezier']),
  /** For `smooth`: tension, continuity and bias. */
  tcb: z.tuple([z.number(), z.number(), z.number()]).optional(),
  /** For `hermite`: incoming and outgoing. */
  tangents: z.tuple([z.number(), z.number()]).optional(),
  /** For `bezier`: time and value of the incoming handle, then of the outgoing one, as offsets from the key. */
  handles: z.tuple([z.number(), z.number(), z.number(), z.number()]).optional(),
});
export type Key = z.infer<typeof keySchema>;
