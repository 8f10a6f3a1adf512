import { UserError } from '../../../core/base/errors.ts';
import { frameToSeconds } from '../../../core/time/frameRate.ts';
import type { ImportContext, ImportedScene, Importer, SourceFile } from '../kit/importer.ts';
import type { Declared } from './itemLines.ts';
import { MAX_DEPTH } from './lines.ts';
import { readObject, type ObjectLayer } from './objectImporter.ts';
import { SceneParser } from './sceneParser.ts';

function link(declared: readonly Declared[], context: ImportContext): void {
  const indices = new Map(declared.map(({ id }, index) => [id, index]));
  for (const entry of declared) {
    const { item, aimed } = entry;
    for (const role of ['parent', 'target'] as const) {
      const id = entry[role];
      if (id === undefined) continue;
      if (!indices.has(id) || id === entry.id) context.note(`The ${role} of "${item.name}" is not in the scene.`);
      else if (role === 'parent' || aimed.size === 2) item[role] = indices.get(id);
      else context.note(`"${item.name}" does not aim both heading and pitch at its target; its keys are used.`);
    }
  }
  for (const { item } of declared) {
    for (let depth = 0, above = item.parent; above !== undefined; above = declared[above].item.parent) {
      if (++depth > MAX_DEPTH)
        throw new UserError(`The parents of "${item.name}" form a ring or are more than ${MAX_DEPTH} deep.`);
    }
  }
}

function missingNote([first, ...others]: string[]): string {
  const fact =
    others.length === 0
      ? `The object ${first} was not found, so it is a placeholder.`
      : `The objects ${first} and ${others.length} more were not found, so they are placeholders.`;
  return `${fact} Press Relink in Properties, or set the content directory in Preferences and import again.`;
}

/** An object that is missing or damaged leaves a placeholder, so that the rest of the scene still opens. */
function loadObjects(declared: readonly Declared[], scene: SourceFile, context: ImportContext): void {
  const loaded = new Map<string, ObjectLayer[] | undefined>();
  const missing: string[] = [];
  const load = (path: string): ObjectLayer[] | undefined => {
    try {
      const file = context.find(path, scene) ?? context.find(`${path}.lwo`, scene);
      if (file) return readObject(file, context);
      missing.push(path);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      context.note(`The object ${path} is a placeholder. ${error.message}`);
    }
    return undefined;
  };
  declared.forEach(({ item, hasPivot }, index) => {
    if (!item.source) return;
    const { path, layer } = item.source;
    if (!loaded.has(path)) loaded.set(path, load(path));
    context.progress((1 + index / declared.length) / 2);
    const all = loaded.get(path);
    if (!all) return;
    const whole = layer === undefined || (layer === 1 && all.length === 1);
    const layers = whole ? all : all.filter(({ number }) => number === layer);
    if (layers.length === 0) return context.note(`The object ${path} has no layer ${layer}, so it is a placeholder.`);
    const [first] = layers;
    item.parts = layers.length === 1 ? first.parts : layers.flatMap(({ parts }) => parts);
    if (!whole && all.length > 1) item.name += `:${first.name || `Layer${layer}`}`;
    if (!hasPivot) item.pivot = { position: [...first.pivot], rotation: item.pivot?.rotation ?? [0, 0, 0] };
  });
  if (missing.length > 0) context.note(missingNote(missing));
}

export const lightwaveSceneImporter: Importer = {
  label: 'LightWave scene',
  extensions: ['lws'],
  read(file, context): ImportedScene {
    const { declared, settings, frameRate } = new SceneParser(file.text(), context);
    link(declared, context);
    loadObjects(declared, file, context);

    const cameras = declared.filter(({ item }) => item.type === 'camera');
    const size = settings.get('GlobalFrameSize');
    for (const { item, globalResolution } of cameras) {
      const PixelAspect = settings.get('GlobalPixelAspect')?.[0] ?? 1;
      if (globalResolution && size) item.properties = { FrameWidth: size[0], FrameHeight: size[1], PixelAspect };
    }
    const current = cameras[settings.get('CurrentCamera')?.[0] ?? 0] ?? cameras[0];
    const [start, end] = ['FirstFrame', 'LastFrame'].map((name) =>
      frameToSeconds((settings.get(`Preview${name}`) ?? settings.get(name))?.[0] ?? NaN, frameRate),
    );
    return {
      items: declared.map(({ item }) => item),
      metresPerUnit: 1,
      up: 'Y',
      frameRate,
      range: start < end ? { start, end } : undefined,
      camera: current ? declared.indexOf(current) : undefined,
    };
  },
};
