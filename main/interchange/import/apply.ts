/** Puts what was read into a draft of the project. Each returns what the user should be told. */
import { UserError } from '../../../core/base/errors.ts';
import { sameName } from '../../../core/base/names.ts';
import { listed } from '../../../core/base/words.ts';
import { clamp } from '../../../core/math/scalar.ts';
import { MAX_FRAME, type Scene } from '../../../core/project/project.ts';
import { channelIndex, type Item } from '../../../core/scene/item.ts';
import { CLIP_SPEED, MORPH_PREFIX, VISIBILITY } from '../../../core/scene/itemTypes.ts';
import { formatFrameRate, framesPerSecond, type FrameRate } from '../../../core/time/frameRate.ts';
import type { ImportLoad } from './importFile.ts';

function framesOf({ range }: ImportLoad, rate: FrameRate): [number, number] | undefined {
  if (!range) return undefined;
  const frame = (seconds: number): number => clamp(Math.round(seconds * framesPerSecond(rate)), -MAX_FRAME, MAX_FRAME);
  const [first, last] = [frame(range.start) + 0, frame(range.end) + 0];
  return last > first ? [first, last] : undefined;
}

export function adoptTiming(scene: Scene, load: ImportLoad, camera: Item | undefined): void {
  const { frameRate: rate } = load;
  const whole = rate && [rate.numerator, rate.denominator].every((part) => Number.isSafeInteger(part) && part > 0);
  if (whole) scene.frameRate = rate;
  const frames = framesOf(load, scene.frameRate);
  if (frames) [scene.firstFrame, scene.lastFrame] = frames;
  if (camera) scene.camera = camera.id;
}

/** Says how the file's rate, range and camera differ from those that the project keeps. */
export function describeTiming(scene: Scene, load: ImportLoad, camera: Item | undefined): string[] {
  const rate = load.frameRate ?? scene.frameRate;
  const frames = framesOf(load, rate);
  const facts = [
    framesPerSecond(rate) !== framesPerSecond(scene.frameRate) && `runs at ${formatFrameRate(rate)} fps`,
    frames && (frames[0] !== scene.firstFrame || frames[1] !== scene.lastFrame) && `has frames ${frames.join(' to ')}`,
    camera && `looks through "${camera.name}"`,
  ].filter((fact) => typeof fact === 'string');
  if (facts.length === 0) return [];
  // The first use of `Intl.ListFormat` would hold the engine's thread for 30 ms.
  const listed = [facts.slice(0, -1).join(', '), facts.at(-1)].filter(Boolean).join(' and ');
  return [`The file ${listed}. The project keeps its own settings.`];
}

/** Replaces those of the item's channels that the file's likeliest item has. */
export function applyMotion(item: Item, { items }: ImportLoad): string[] {
  const moving = items.filter(({ envelopes }) => Object.keys(envelopes).length > 0);
  const source = moving.find(({ type }) => type === item.type) ?? moving.at(0) ?? items[0];
  const channels = [...new Set([...Object.keys(source.values), ...Object.keys(source.envelopes)])];
  const lacking = channels.filter((channel) => channelIndex(item, channel) < 0);
  if (lacking.length === channels.length)
    throw new UserError(`That file has no motion for a channel of "${item.name}".`);
  for (const channel of channels.filter((name) => !lacking.includes(name))) {
    if (channel in source.values) item.values[channel] = source.values[channel];
    if (channel in source.envelopes) item.envelopes[channel] = source.envelopes[channel];
    else delete item.envelopes[channel];
  }
  return [
    items.length > 1 && `Of the file's ${items.length} items, the motion of "${source.name}" was taken.`,
    lacking.length > 0 && `"${item.name}" has no ${lacking.join(', ')}, so that was left out.`,
    source.parent !== null && "The motion is relative to that item's parent in the file.",
    item.parent !== null && `"${item.name}" has a parent, and moves relative to it.`,
  ].filter((note) => typeof note === 'string');
}

/**
 * Gives a model another's geometry and rig. It keeps its place, its strips where their clips still exist, and the morph
 * channels that `isUsed` names, even if they no longer move anything.
 */
export function replaceModel(item: Item, fresh: Item, isUsed: (channel: string) => boolean): string[] {
  const has = (names: string[] | undefined, name: string): boolean =>
    names?.some((own) => sameName(own, name)) ?? false;
  const lost = item.rig?.morphs.filter((name) => !has(fresh.rig?.morphs, name) && isUsed(MORPH_PREFIX + name)) ?? [];
  const clips = fresh.rig?.clips.map(({ name }) => name) ?? [];
  const [kept, dropped] = [true, false].map(
    (stays) => item.strips?.filter(({ clip }) => clips.includes(clip) === stays) ?? [],
  );
  if (!fresh.rig && item.rig && (lost.length > 0 || [VISIBILITY, CLIP_SPEED].some(({ name }) => isUsed(name))))
    throw new UserError(
      `"${item.name}" has keys or traits on what moves in it, and nothing moves in that file. Remove them first.`,
    );
  const notes = [
    lost.length > 0 && `The model no longer has the blend shapes ${listed(lost)}. Their keys and takes are kept.`,
    dropped.length > 0 &&
      `The model no longer has ${listed([...new Set(dropped.map(({ clip }) => `"${clip}"`))])}, which left the timeline.`,
  ];
  delete item.properties.Part;
  Object.assign(item.properties, fresh.properties);
  for (const field of ['rig', 'strips', 'standIn'] as const) delete item[field];
  if (fresh.rig) {
    item.rig = { ...fresh.rig, morphs: [...fresh.rig.morphs, ...lost] };
    item.strips = kept.length > 0 ? kept : fresh.strips;
  }
  return notes.filter((note) => typeof note === 'string');
}
