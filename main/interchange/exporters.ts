import { extname } from 'node:path';
import { UserError } from '../../core/errors.ts';
import { chanExporter } from './chan.ts';
import type { Exporter } from './exporter.ts';
import { gltfExporter } from './gltf/exporter.ts';

export const exporters: readonly Exporter[] = [chanExporter, gltfExporter];

export function exporterFor(path: string): Exporter {
  const extension = extname(path).slice(1).toLowerCase();
  const exporter = exporters.find((candidate) => candidate.extensions.includes(extension));
  if (exporter) return exporter;
  const known = exporters.flatMap((candidate) => candidate.extensions.map((name) => `.${name}`)).join(', ');
  const what = extension ? `Cannot export to ".${extension}"` : `${path} has no extension to pick the format`;
  throw new UserError(`${what}. The formats are ${known}.`);
}
