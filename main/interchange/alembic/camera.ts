import { filmBack } from '../kit/filmBack.ts';
import { setSampled } from '../kit/importedMotion.ts';
import type { ImportedItem } from '../kit/importer.ts';
import type { Compound } from './archive.ts';
import { damaged } from './ogawa.ts';

/** The numbers of a scale, a move and a matrix that change nothing. */
const NO_CHANGE: Record<string, number[] | undefined> = { s: [1, 1], t: [0, 0], m: [1, 0, 0, 0, 1, 0, 0, 0, 1] };

function movesFilm(schema: Compound): boolean {
  const [operations, values] = ['.filmBackOps', '.filmBackChannels'].map((name) => schema.property(name));
  // Each is a letter for its kind, and then a hint.
  const idle = (operations?.texts() ?? []).flatMap((operation) => NO_CHANGE[operation[0]] ?? []);
  return Array.from(values?.numbersAt() ?? []).some((value, at) => !(Math.abs(value - idle[at]) < 1e-6));
}

/** Without its motion. The focal length is in millimetres, the film in centimetres, and the focus in the file's unit. */
export function cameraOf(name: string, schema: Compound, note: (text: string) => void): ImportedItem {
  const core = schema.property('.core') ?? damaged('a camera has no lens');
  const { times } = core;
  const lenses = times.map((time) => {
    const [focal, width, right, height, up, squeeze, ...rest] = Array.from(core.numbersAt(time));
    const [fStop, focus] = rest.slice(4);
    if (rest.length < 6) damaged('a camera lacks numbers');
    return {
      focal,
      height,
      fStop,
      focus,
      properties: filmBack(width * (squeeze || 1), height, [right * (squeeze || 1), up]),
    };
  });
  const item: ImportedItem = { name, type: 'camera', properties: lenses[0].properties };
  const set = (channel: string, valueOf: (lens: (typeof lenses)[number]) => number): void =>
    setSampled(item, channel, times, lenses.map(valueOf));
  set('ZoomFactor', ({ focal, height }) => focal / (5 * height));
  set('ApertureHeight', ({ height }) => height / 100);
  if (lenses.every(({ focus }) => focus > 0)) set('FocalDistance', ({ focus }) => focus);
  if (lenses.every(({ fStop }) => fStop > 0)) set('LensFStop', ({ fStop }) => fStop);
  if (new Set(lenses.map(({ properties }) => JSON.stringify(properties))).size > 1)
    note('An animated lens shift or shape of the frame keeps its first value.');
  if (movesFilm(schema)) note("A camera's film fit, roll and scale were left out.");
  return item;
}
