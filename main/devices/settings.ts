import { z } from 'zod';
import { section } from '../config/sections.ts';

const managerSchema = z.looseObject({
  kind: z.string(),
  address: z.string().default(''),
  enabled: z.boolean().default(true),
  /** Fed by a simulator that the studio starts itself. */
  simulated: z.boolean().default(false),
});
export type ManagerSettings = z.infer<typeof managerSchema>;

const deviceSchema = z.looseObject({
  manager: z.string(),
  key: z.string(),
  name: z.string(),
  enabled: z.boolean().default(false),
});
export type DeviceSettings = z.infer<typeof deviceSchema>;

export const devicesSection = section(
  'devices',
  z.looseObject({
    managers: z.array(managerSchema).default(() => []),
    devices: z.array(deviceSchema).default(() => []),
  }),
);

export function managerName({ kind, address, simulated }: ManagerSettings): string {
  if (simulated) return `${kind}@simulated`;
  return address ? `${kind}@${address}` : kind;
}
