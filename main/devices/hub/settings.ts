import { z } from 'zod';
import { MAX_DELAY } from '../../../core/devices/info.ts';
import { responseSchema } from '../../../core/devices/response.ts';
import { section } from '../../config/sections.ts';

const managerSchema = z.looseObject({
  kind: z.string(),
  address: z.string().default(''),
  enabled: z.boolean().default(true),
  /** Fed by a simulator that the studio starts itself. */
  simulated: z.boolean().default(false),
  options: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])).default(() => ({})),
});
export type ManagerSettings = z.infer<typeof managerSchema>;

const deviceSchema = z.looseObject({
  manager: z.string(),
  key: z.string(),
  name: z.string(),
  enabled: z.boolean().default(false),
  responses: z.array(responseSchema).default(() => []),
  /** Seconds that its samples are held back, to line it up with a slower device. */
  delay: z.number().min(0).max(MAX_DELAY).default(0),
  useDeviceTime: z.boolean().default(true),
});
export type DeviceSettings = z.infer<typeof deviceSchema>;

const renameSchema = z.object({ from: z.string(), to: z.string() });
export type Rename = z.infer<typeof renameSchema>;

export const devicesSection = section(
  'devices',
  z.looseObject({
    /** Absent until the user's first studio has started. */
    managers: z.array(managerSchema).optional(),
    devices: z.array(deviceSchema).default(() => []),
    /** Oldest first. */
    renames: z.array(renameSchema).optional(),
  }),
);

export function managerName({
  kind,
  address,
  simulated,
}: Pick<ManagerSettings, 'kind' | 'address' | 'simulated'>): string {
  if (simulated) return `${kind}@simulated`;
  return address ? `${kind}@${address}` : kind;
}
