import { pathToFileURL } from 'node:url';
import { UserError } from '../../core/base/errors.ts';
import type { Plugin } from '../../plugin.d.ts';
import { API_VERSION, checked, pluginSchema } from './schema.ts';

/** Runs a plug-in's module in this thread and checks what it declares. */
export async function importPlugin(path: string): Promise<Plugin> {
  const { default: declared } = (await import(pathToFileURL(path).href)) as { default?: { apiVersion?: unknown } };
  if (!declared) throw new UserError('It has no default export.');
  const { apiVersion } = declared;
  if (typeof apiVersion === 'number' && apiVersion !== API_VERSION)
    throw new UserError(`It needs version ${apiVersion} of the plug-in API, and this Backlot has ${API_VERSION}.`);
  return checked('Its declaration', pluginSchema, declared);
}
