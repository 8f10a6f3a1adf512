import { z } from 'zod';
import type { SettingsSection } from './settings.ts';

export function section<Schema extends z.ZodType>(name: string, schema: Schema): SettingsSection<z.infer<Schema>> {
  return { name, schema: schema as z.ZodType<z.infer<Schema>> };
}

export const projectsSection = section('projects', z.looseObject({ recent: z.array(z.string()).default(() => []) }));

/** What the window remembers, such as its layout. The engine does not look inside. */
export const viewSection = section('view', z.record(z.string(), z.unknown()));
