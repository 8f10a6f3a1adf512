import { z } from 'zod';
import type { ListedSection } from '../config/preferences.ts';

export const MAX_OUTPUTS = 32;

const outputSchema = z.looseObject({
  name: z.string(),
  kind: z.string(),
  address: z.string(),
  /** By name, so that it serves any project. */
  item: z.string(),
  enabled: z.boolean().default(false),
  options: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])).default(() => ({})),
});
export type OutputSettings = z.infer<typeof outputSchema>;

export const outputsSection: ListedSection<{ outputs: OutputSettings[] }> = {
  name: 'outputs',
  label: 'Outputs',
  schema: z.looseObject({
    outputs: z
      .array(outputSchema)
      .max(MAX_OUTPUTS)
      .default(() => []),
  }),
  readAtStart: true,
  disarm({ outputs }) {
    const enabled = outputs.filter((output) => output.enabled);
    for (const output of enabled) output.enabled = false;
    if (enabled.length === 0) return undefined;
    return `These outputs stay off until you enable them in the Device Manager: ${enabled.map(({ name }) => name).join(', ')}.`;
  },
};
