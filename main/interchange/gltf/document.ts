import { GLB_BUFFER, Logger, NodeIO, type Document, type GLTF } from '@gltf-transform/core';
import { ALL_EXTENSIONS } from '@gltf-transform/extensions';
import { messageOf, UserError } from '../../../core/base/errors.ts';
import { MAX_NESTING } from '../../../core/project/rules.ts';
import { DRAWN_EXTENSIONS, INSTANCING } from '../kit/gltfNodes.ts';
import type { ImportContext, SourceFile } from '../kit/importer.ts';
import { POINTER, unpackGlb } from './container.ts';

/** More than any file within the size limit can hold honestly. */
const MAX_ELEMENTS = 100_000_000;
const CARRIED = new Set([
  ...['animation_pointer', 'lights_punctual', 'node_visibility'].map((name) => `KHR_${name}`),
  ...['KHR_draco_mesh_compression', 'KHR_mesh_quantization', 'KHR_meshopt_compression', 'EXT_meshopt_compression'],
  ...['KHR_texture_transform', 'KHR_texture_basisu', 'EXT_texture_webp', 'EXT_texture_avif', INSTANCING],
  ...['KHR_materials_pbrSpecularGlossiness', ...DRAWN_EXTENSIONS],
]);

function parseJson(text: string): GLTF.IGLTF {
  let json: GLTF.IGLTF | null;
  try {
    json = JSON.parse(text) as GLTF.IGLTF | null;
  } catch (error) {
    throw new UserError(`it is neither GLB nor JSON (${messageOf(error)})`);
  }
  if (!json?.asset?.version) throw new UserError('it is not a glTF file');
  if (!String(json.asset.version).startsWith('2'))
    throw new UserError(`it is glTF version ${json.asset.version}, and only 2 can be read`);
  return json;
}

function checkLimits({ accessors = [], nodes = [] }: GLTF.IGLTF): void {
  if (!(accessors.reduce((sum, { count }) => sum + count, 0) <= MAX_ELEMENTS)) {
    throw new UserError(`it declares more than ${MAX_ELEMENTS} vertices and keys`);
  }
  const parents = new Map(
    nodes.flatMap(({ children = [] }, index) => children.map((child) => [child, index] as const)),
  );
  for (const start of parents.keys()) {
    let depth = 0;
    for (let node = parents.get(start); node !== undefined; node = parents.get(node)) {
      if (++depth > MAX_NESTING)
        throw new UserError(`its nodes are nested more than ${MAX_NESTING} deep, or in a ring`);
    }
  }
}

function decoded(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

async function decoders(used: readonly string[]): Promise<Record<string, unknown>> {
  const loaded: Record<string, unknown> = {};
  if (used.some((name) => name.includes('draco')))
    loaded['draco3d.decoder'] = await (await import('draco3dgltf')).default.createDecoderModule();
  if (used.some((name) => name.includes('meshopt'))) {
    const { MeshoptDecoder } = await import('meshoptimizer');
    await MeshoptDecoder.ready;
    loaded['meshopt.decoder'] = MeshoptDecoder;
  }
  return loaded;
}

/** Reads a .gltf or .glb with the files that it refers to. The library is given their bytes and fetches nothing. */
export async function readDocument(
  file: SourceFile,
  context: ImportContext,
): Promise<{ document: Document; json: GLTF.IGLTF }> {
  const glb = unpackGlb(file.bytes);
  const json = parseJson(file.text(glb?.json));
  const resources: Record<string, Uint8Array<ArrayBuffer>> = {};
  try {
    checkLimits(json);
    if (glb?.binary) resources[GLB_BUFFER] = new Uint8Array(glb.binary);
    for (const entry of [...(json.buffers ?? []), ...(json.images ?? [])]) {
      if (!entry.uri) continue;
      const embedded = entry.uri.startsWith('data:')
        ? Buffer.from(entry.uri.slice(entry.uri.indexOf(',') + 1), 'base64')
        : undefined;
      const bytes = embedded ?? context.find(decoded(entry.uri), file)?.bytes;
      const name = embedded ? 'an embedded buffer' : decoded(entry.uri);
      if ('byteLength' in entry && (bytes?.length ?? 0) < entry.byteLength)
        throw new UserError(`${name} is ${bytes ? 'cut short' : 'missing'}`);
      if (!bytes) context.note(`The picture ${name} was not found.`);
      entry.uri = `resource${Object.keys(resources).length}`;
      resources[entry.uri] = new Uint8Array(bytes ?? []);
    }
    const used = json.extensionsUsed ?? [];
    for (const name of used) if (!CARRIED.has(name)) context.note(`The extension ${name} was left out.`);
    json.extensionsRequired = json.extensionsRequired?.filter((name) => name !== POINTER);
    const io = new NodeIO().setLogger(new Logger(Logger.Verbosity.SILENT)).registerExtensions(ALL_EXTENSIONS);
    return { document: await io.registerDependencies(await decoders(used)).readJSON({ json, resources }), json };
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(`it is damaged (${messageOf(error)})`);
  }
}
