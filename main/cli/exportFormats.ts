import { existsSync } from 'node:fs';
import { standaloneRegistries } from '../app/standalone.ts';
import { Settings } from '../config/settings.ts';
import { exporters, extensionOf, type ExportFormat } from '../interchange/export/exporters.ts';

/** The formats to pick from for a file. Plug-ins are loaded only when no built-in format has its extension. */
export async function exportFormatsFor(path: string, configFolder: string): Promise<readonly ExportFormat[]> {
  const builtIn = exporters.some(({ extensions }) => extensions.includes(extensionOf(path)));
  if (builtIn || !existsSync(configFolder)) return exporters;
  const { exportFormats, warnings } = await standaloneRegistries(await Settings.open(configFolder));
  for (const text of warnings) console.error(text);
  return exportFormats.all();
}
