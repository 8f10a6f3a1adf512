import { messageOf, UserError } from '../../core/base/errors.ts';
import type { Shot, Values } from '../../plugin.d.ts';
import type { ExportedFile } from '../interchange/kit/exporter.ts';
import { importPlugin } from './module.ts';
import { checked, exportedFileSchema } from './schema.ts';

/** What the export's thread needs in order to load a plug-in's exporter for itself. */
export interface ExporterSource {
  path: string;
  settings: Values;
}

export async function writeWithPlugin(source: ExporterSource, shot: Shot, extension: string): Promise<ExportedFile> {
  try {
    const { exporters = [] } = await importPlugin(source.path);
    const exporter = exporters.find(({ extensions }) => extensions.includes(extension));
    if (!exporter) throw new Error('It has changed since the studio started.');
    const nodes = shot.nodes.map((node) => ({ ...node, item: { name: node.item.name, type: node.item.type } }));
    const file = await exporter.write({ ...shot, nodes }, { extension, settings: source.settings });
    return checked('Its result', exportedFileSchema, file);
  } catch (error) {
    throw new UserError(`The plug-in for ".${extension}" failed: ${messageOf(error)}`);
  }
}
