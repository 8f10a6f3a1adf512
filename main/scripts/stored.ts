import { z } from 'zod';
import { UserError } from '../../core/base/errors.ts';
import { section } from '../config/sections.ts';
import type { Settings } from '../config/settings.ts';

const MAX_STORED_LENGTH = 200_000;

/** Keys with their values as JSON text, so that a key may be any word. */
const storedSection = section(
  'scriptValues',
  z.looseObject({ entries: z.array(z.tuple([z.string(), z.string()])).default(() => []) }),
);

export function recall(settings: Settings, key: string): string | undefined {
  return settings.get(storedSection).entries.find(([name]) => name === key)?.[1];
}

/** Resolves when the value is on the disk. Undefined forgets the key. */
export async function store(settings: Settings, key: string, json: string | undefined): Promise<void> {
  if (recall(settings, key) === json) return;
  await settings.update(storedSection, (stored) => {
    stored.entries = stored.entries.filter(([name]) => name !== key);
    if (json === undefined) return;
    stored.entries.push([key, json]);
    if (JSON.stringify(stored.entries).length > MAX_STORED_LENGTH) {
      throw new UserError(`Stored values take at most ${MAX_STORED_LENGTH} characters in all.`);
    }
  });
}
