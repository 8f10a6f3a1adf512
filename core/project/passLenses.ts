/** The lens, sensor, focus and f-stop that a pass was shot with, where none of its takes holds them. */
import { channelIndex, ownValue, typeOf, type Item } from '../scene/item.ts';
import { evaluateEnvelope } from '../scene/keys.ts';
import { FOCAL_LENGTH, focalLengthPerZoom } from '../scene/lens.ts';
import { itemsBy, withEntries } from './itemTable.ts';
import { playedTakesOf } from './passes.ts';
import type { Pass, Project, Take, Trait } from './project.ts';
import { chosenTake, hasData, traitName } from './traits.ts';

const LENS_CHANNELS = {
  ZoomFactor: { label: 'Lens', text: (millimetres: number) => `${rounded(millimetres)} mm` },
  ApertureHeight: { label: 'Sensor', text: (metres: number) => `${rounded(metres * 1000)} mm` },
  FocalDistance: { label: 'Focus', text: (metres: number) => `${rounded(metres)} m` },
  LensFStop: { label: 'F-stop', text: (stop: number) => `f/${rounded(stop)}` },
};
type LensChannel = keyof typeof LENS_CHANNELS;
const CHANNEL_NAMES = Object.keys(LENS_CHANNELS) as LensChannel[];

type CameraLens = Pass['lenses'][string];
type Setting = CameraLens[string];

function rounded(value: number): number {
  return Number(value.toFixed(2));
}

function same(a: Setting | undefined, b: Setting | undefined): boolean {
  if (typeof a === 'number' && typeof b === 'number') return Math.abs(a - b) <= 1e-12 * Math.abs(a);
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

function atTime(setting: Setting, time: number): number {
  return typeof setting === 'number' ? setting : evaluateEnvelope(setting, time);
}

/** The cameras that some traits act on, directly or through a parent or a target. */
export function camerasOf(project: Project, traits: readonly string[]): Item[] {
  const driven = new Set(traits.map((id) => project.traits[id].item));
  const follows = (id: string | null): boolean => id !== null && (driven.has(id) || follows(project.items[id].parent));
  return itemsBy(project.items, 'type')('camera').filter((item) => follows(item.id) || follows(item.target));
}

/** A camera's own settings. `shown` are its evaluated channels at `time`, which win where a trait makes them differ. */
export function lensSettings(camera: Item, time = 0, shown?: ArrayLike<number>): CameraLens {
  return Object.fromEntries(
    CHANNEL_NAMES.map((name) => {
      const index = channelIndex(camera, name);
      const own = ownValue(camera, typeOf(camera).channels[index], time);
      return [name, shown && shown[index] !== own ? shown[index] : (camera.envelopes[name] ?? own)];
    }),
  );
}

function itemChannel({ channel }: Trait): string {
  return channel === FOCAL_LENGTH.name ? 'ZoomFactor' : channel;
}

/** Whether a trait drives something that a pass remembers. */
export function isLensTrait(trait: Trait, { lenses }: Pass): boolean {
  return itemChannel(trait) in (lenses[trait.item] ?? {});
}

/** One channel of one camera, as a pass remembers it. */
interface Remembered {
  camera: Item;
  channel: LensChannel;
  setting: Setting;
  /** The trait that the channel has now, if any. */
  trait: Trait | undefined;
  /** The pass's take that drives the channel, and so stands in for the setting. */
  take: Take | undefined;
}

function remembered(project: Project, pass: Pass): Remembered[] {
  const played = playedTakesOf(project, pass);
  return Object.entries(pass.lenses).flatMap(([id, lens]) => {
    const camera = project.items[id];
    if (camera?.type !== 'camera') return [];
    const traits = Object.values(project.traits).filter(({ item }) => item === id);
    return CHANNEL_NAMES.filter((channel) => channel in lens).map((channel) => {
      const trait = traits.find((own) => itemChannel(own) === channel);
      const take = played.find((take) => take.trait === trait?.id && take.driven.length > 0);
      return { camera, channel, setting: lens[channel], trait, take };
    });
  });
}

/** The cameras and traits that must differ from the project's for a pass to have its lenses. */
export function restoredLenses(project: Project, pass: Pass): { items: Item[]; traits: Trait[] } {
  const items = new Map<string, Item>();
  const traits: Trait[] = [];
  const played = new Set(playedTakesOf(project, pass).map(({ trait }) => trait));
  for (const { camera, channel, setting, trait, take } of remembered(project, pass)) {
    if (take) continue;
    if (trait) {
      const other = !played.has(trait.id) && hasData(chosenTake(project, trait));
      const held = trait.frozen && !same(heldValue(trait, pass.lenses[camera.id]), setting);
      if (other || held) traits.push({ ...trait, take: other ? null : trait.take, frozen: held ? null : trait.frozen });
    }
    if (same(lensSettings(camera)[channel], setting)) continue;
    const item = items.get(camera.id) ?? {
      ...camera,
      values: { ...camera.values },
      envelopes: { ...camera.envelopes },
    };
    items.set(camera.id, item);
    if (typeof setting === 'number') {
      item.values[channel] = setting;
      delete item.envelopes[channel];
    } else {
      item.envelopes[channel] = setting;
    }
  }
  return { items: [...items.values()], traits };
}

/** What the user should know on being given a pass's lenses: keys that no pass holds go, and a device may still win. */
export function lensNotes(project: Project, pass: Pass): string[] {
  const notes = remembered(project, pass).flatMap(({ camera, channel, trait, take }) => {
    if (take) return [];
    const keys = camera.envelopes[channel];
    const lost = keys && !Object.values(project.passes).some(({ lenses }) => same(lenses[camera.id]?.[channel], keys));
    const live = project.switches.live && trait?.active && !trait.frozen && trait.graph.wires.length > 0;
    return [
      lost && `The take's own lens has replaced lens keys of ${camera.name}. Undo brings them back.`,
      live && `${traitName(project, trait)} follows its graph while LIVE! is on. Exports have the take's own lens.`,
    ].filter((note) => typeof note === 'string');
  });
  return [...new Set(notes)];
}

/** What a frozen trait gives its channel. */
function heldValue({ channel, frozen }: Trait, lens: CameraLens): number | undefined {
  if (!frozen) return undefined;
  return channel === FOCAL_LENGTH.name ? frozen[0] / focalLengthPerZoom(atTime(lens.ApertureHeight, 0)) : frozen[0];
}

/** The project with the lenses of a pass. */
export function withLenses(project: Project, pass: Pass | undefined): Project {
  const { items, traits } = pass ? restoredLenses(project, pass) : { items: [], traits: [] };
  return { ...project, items: withEntries(project.items, items), traits: withEntries(project.traits, traits) };
}

/** A camera of a pass. Where a channel moves, its value is the first. */
export interface PassLens {
  camera: string;
  /** Millimetres, as is the sensor's height. */
  focalLength: number;
  sensorHeight: number;
  focusDistance: number;
  fStop: number;
  /** The channels that are keyed, or that a take drives. */
  animated: string[];
}

/** None for a pass from before lenses were remembered. */
export function passLenses(project: Project, pass: Pass): PassLens[] {
  const start = Math.min(...playedTakesOf(project, pass).map((take) => take.start));
  return [...Map.groupBy(remembered(project, pass), ({ camera }) => camera)].map(([camera, channels]) => {
    const lens = { ...lensSettings(camera), ...pass.lenses[camera.id] };
    const [zoom, aperture, focusDistance, fStop] = CHANNEL_NAMES.map((name) => atTime(lens[name], start));
    return {
      camera: camera.name,
      focalLength: zoom * focalLengthPerZoom(aperture),
      sensorHeight: aperture * 1000,
      focusDistance,
      fStop,
      animated: channels.filter(({ take, setting }) => take ?? typeof setting !== 'number').map((one) => one.channel),
    };
  });
}

export interface LensChange {
  camera: string;
  /** `Lens`, `Sensor`, `Focus` or `F-stop`. */
  what: string;
  /** Such as `24 mm` or `keyed`. */
  was: string;
  now: string;
}

/** How the cameras now differ from what a pass was shot with. */
export function lensChanges(project: Project, pass: Pass): LensChange[] {
  return remembered(project, pass).flatMap(({ camera, channel, setting, trait, take }) => {
    if (take) return [];
    const [before, present] = [pass.lenses[camera.id], lensSettings(camera)];
    const other = trait?.active && !trait.frozen ? chosenTake(project, trait) : undefined;
    const driven = hasData(other) && other.driven.length > 0;
    const now = (trait?.active ? heldValue(trait, present) : undefined) ?? present[channel];
    if (!driven && same(now, setting)) return [];
    const { label, text } = LENS_CHANNELS[channel];
    const describe = (value: Setting, lens: CameraLens): string => {
      if (typeof value !== 'number') return 'keyed';
      return text(channel === 'ZoomFactor' ? value * focalLengthPerZoom(atTime(lens.ApertureHeight, 0)) : value);
    };
    const [was, is] = [describe(setting, before), driven ? 'from another take' : describe(now, present)];
    return [{ camera: camera.name, what: label, was, now: was === 'keyed' && is === was ? 'keyed otherwise' : is }];
  });
}

/** `Lens of Cam was 24 mm, and is now 112 mm`. */
export function describeLensChange({ camera, what, was, now }: LensChange): string {
  return `${what} of ${camera} was ${was}, and is now ${now}`;
}
