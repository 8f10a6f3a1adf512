import { UserError } from '../../../core/base/errors.ts';
import { framesPerSecond, parseFrameRate, type FrameRate } from '../../../core/time/frameRate.ts';
import type { ImportContext, ImportedItem } from '../kit/importer.ts';
import type { KeySource } from './envelopes.ts';
import { boneId, hexId, itemId, KIND, readItemLine, type Declared } from './itemLines.ts';
import { firstWord, Lines } from './lines.ts';

const MAX_ITEMS = 100_000;
const SETTINGS = /^((Preview)?(First|Last)Frame|CurrentCamera|GlobalFrameSize|GlobalPixelAspect)$/;
/** Plug-ins that only arrange LightWave's windows, or repeat what other lines say. */
const HARMLESS_PLUGIN = /^MasterHandler\s+\d+\s+\.?SceneEditor|\s(Perspective|(Distant|Point|Spot|Area|Linear)Light)$/;

/** Reads a scene's lines into items, with their links and objects left to resolve. */
export class SceneParser {
  readonly declared: Declared[] = [];
  /** The numbers of the scene's own lines, by keyword. */
  readonly settings = new Map<string, number[]>();
  frameRate: FrameRate = { numerator: 30, denominator: 1 };
  readonly #source: KeySource;
  readonly #context: ImportContext;
  readonly #counts = new Map<number, number>();
  #object: number | undefined;

  constructor(text: string, context: ImportContext) {
    const lines = new Lines(text);
    if (lines.take('LWSC') === undefined)
      throw new UserError('This is not a LightWave scene: it does not start with LWSC.');
    const [version] = lines.numbers(lines.next());
    this.#context = context;
    this.#source = { lines, version, fps: 30, note: (note) => context.note(note) };
    while (lines.peek() !== '') this.#readLine(...firstWord(lines.next()));
    if (this.declared.length === 0) throw new UserError('The scene has no items; the file may be cut short.');
    if (version > 5 && this.#counts.has(KIND.light))
      context.note('Light intensities are as the file has them; recent LightWave releases may state them higher.');
  }

  #readLine(word: string, rest: string): void {
    const { lines, note } = this.#source;
    if (word.startsWith('{')) {
      if (!(word + rest).endsWith('}')) lines.skipBlock();
    } else if (word === 'Plugin') {
      lines.skipPlugin();
      if (!HARMLESS_PLUGIN.test(rest))
        note(`The plug-in ${firstWord(firstWord(rest)[1])[1].slice(0, 60)} was left out.`);
    } else if (word === 'FramesPerSecond') {
      this.frameRate = parseFrameRate(String(lines.numbers(rest)[0]));
      this.#source.fps = framesPerSecond(this.frameRate);
    } else if (SETTINGS.test(word)) {
      this.settings.set(word, lines.numbers(rest, word === 'GlobalFrameSize' ? 2 : 1));
    } else if (!this.#readDeclaration(word, rest)) {
      // The camera of an old scene has no declaration.
      const ofCamera = word === 'ShowCamera' || word === 'CameraMotion';
      if (ofCamera && !this.#counts.has(KIND.camera)) this.#readDeclaration('AddCamera', '');
      const current = this.declared.at(-1);
      if (current) readItemLine(this.#source, current, word, rest);
    }
  }

  #readDeclaration(word: string, rest: string): boolean {
    switch (word) {
      case 'LoadObject':
      case 'LoadObjectLayer': {
        const [layer, named] = word === 'LoadObject' ? [undefined, rest] : firstWord(rest);
        const [id, path] = this.#identify(KIND.object, named);
        const name =
          path
            .split(/[/\\:]/)
            .at(-1)
            ?.replace(/\.lwo?b?$/i, '') || 'Object';
        const source = layer === undefined ? { path } : { path, layer: this.#source.lines.numbers(layer)[0] };
        this.#object = this.#add(id, { name, type: 'model', source }).id;
        return true;
      }
      case 'AddNullObject': {
        const [id, name] = this.#identify(KIND.object, rest);
        this.#object = this.#add(id, { name: name || 'Null', type: 'null' }).id;
        return true;
      }
      case 'AddLight':
        this.#add(this.#identify(KIND.light, rest)[0], { name: 'Light', type: 'light', properties: {} });
        return true;
      case 'AddCamera': {
        const properties = { FrameWidth: 640, FrameHeight: 480 };
        this.#add(this.#identify(KIND.camera, rest)[0], { name: 'Camera', type: 'camera', properties });
        return true;
      }
      case 'AddBone': {
        const owner = this.#object;
        if (owner === undefined) throw this.#source.lines.fault('a bone comes before any object');
        const id = rest === '' ? boneId(this.#nextNumber(owner), owner) : hexId(this.#source, firstWord(rest)[0]);
        Object.assign(this.#add(id, { name: 'Bone', type: 'null' }), { owner, parent: owner });
        this.#context.note('A bone became a null; it does not deform its object.');
        return true;
      }
      default:
        return false;
    }
  }

  /** Counts within a kind, or within an object for its bones. */
  #nextNumber(group: number): number {
    const number = this.#counts.get(group) ?? 0;
    this.#counts.set(group, number + 1);
    return number;
  }

  /** The stored id and what follows it. Before version 4 items are numbered in file order. */
  #identify(kind: number, text: string): [id: number, rest: string] {
    const number = this.#nextNumber(kind);
    const [word, rest] = firstWord(text);
    const stored = this.#source.version >= 4 && /^[1-4][\da-f]{7}$/i.test(word);
    return stored ? [parseInt(word, 16), rest] : [itemId(kind, number), text];
  }

  #add(id: number, item: ImportedItem): Declared {
    const { lines } = this.#source;
    if (this.declared.length === MAX_ITEMS) throw lines.fault(`the scene has more than ${MAX_ITEMS} items`);
    const declared = { id, item, aimed: new Set<string>() };
    this.declared.push(declared);
    this.#context.progress(lines.progress / 2);
    return declared;
  }
}
