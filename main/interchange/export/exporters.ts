import { extname } from 'node:path';
import { UserError } from '../../../core/base/errors.ts';
import type { Dispose } from '../../../core/base/signal.ts';
import type { FormatInfo } from '../../../core/commands/project.ts';
import { fbxExporter } from '../fbx/exporter.ts';
import { gltfExporter } from '../gltf/exporter.ts';
import type { Exporter } from '../kit/exporter.ts';
import { lightwaveSceneExporter } from '../lightwave/sceneExporter.ts';
import { chanExporter } from '../motion/chanExporter.ts';
import { csvExporter } from '../motion/csvExporter.ts';
import { usdExporter } from '../usd/exporter.ts';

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
  /** For a format that is not built in: the script of the thread that writes it, which gets `source` with the request. */
  worker?(): { script: string; source: unknown };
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
