import { extname } from 'node:path';
import type { FormatInfo } from '../../core/commands/project.ts';
import { UserError } from '../../core/errors.ts';
import type { Dispose } from '../../core/signal.ts';
import type { ExporterSource } from '../plugins/exporter.ts';
import { chanExporter } from './chan.ts';
import { csvExporter } from './csv.ts';
import type { Exporter } from './exporter.ts';
import { fbxExporter } from './fbx/exporter.ts';
import { gltfExporter } from './gltf/exporter.ts';
import { lightwaveSceneExporter } from './lightwave/sceneExporter.ts';
import { usdExporter } from './usd/exporter.ts';

export const exporters: readonly Exporter[] = [
  chanExporter,
  csvExporter,
  fbxExporter,
  gltfExporter,
  usdExporter,
  lightwaveSceneExporter,
];

export interface ExportFormat extends FormatInfo {
  /** A file holds one item, in world space. */
  single?: boolean;
  /** Present for a plug-in's. */
  source?(): ExporterSource;
}

export function extensionOf(path: string): string {
  return extname(path).slice(1).toLowerCase();
}

export function formatFor<Format extends FormatInfo>(path: string, formats: readonly Format[]): Format {
  const extension = extensionOf(path);
  const format = formats.find((candidate) => candidate.extensions.includes(extension));
  if (format) return format;
  const known = formats.flatMap((candidate) => candidate.extensions.map((name) => `.${name}`)).join(', ');
  const what = extension ? `Cannot export to ".${extension}"` : `${path} has no extension to pick the format`;
  throw new UserError(`${what}. The formats are ${known}.`);
}

/** The built-in formats and those of plug-ins. No two share an extension. */
export class ExportFormats {
  readonly #formats = new Set<ExportFormat>(exporters);

  add(format: ExportFormat): Dispose {
    const taken = this.all()
      .flatMap(({ extensions }) => extensions)
      .find((extension) => format.extensions.includes(extension));
    if (taken) throw new UserError(`There is already an exporter for ".${taken}".`);
    this.#formats.add(format);
    return () => void this.#formats.delete(format);
  }

  all(): ExportFormat[] {
    return [...this.#formats];
  }
}
