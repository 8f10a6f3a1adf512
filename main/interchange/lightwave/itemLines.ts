/** The lines of a scene that describe the item declared before them. */
import { DEGREES } from '../../../core/math/scalar.ts';
import { MOTION_CHANNELS } from '../../../core/scene/itemTypes.ts';
import { scaleEnvelope } from '../../../core/scene/keys.ts';
import type { ImportedItem } from '../kit/importer.ts';
import { readAnimated, readMotion, setChannel, type KeySource } from './envelopes.ts';

/** The first hex digit of an id. */
export const KIND = { object: 1, light: 2, camera: 3, bone: 4 } as const;

export function itemId(kind: number, number: number): number {
  return kind * 0x1000_0000 + number;
}

export function boneId(number: number, owner: number): number {
  return itemId(KIND.bone, number * 0x1_0000 + (owner % 0x1_0000));
}

/** An item whose links are still the scene's ids. */
export interface Declared {
  id: number;
  item: ImportedItem;
  /** The object that a bone belongs to. */
  owner?: number;
  parent?: number;
  target?: number;
  /** Which of heading and pitch follow the target. */
  aimed: Set<string>;
  hasPivot?: boolean;
  globalResolution?: boolean;
}

/** By `LightType`. A linear light becomes an area light. */
export const LIGHT_TYPES = ['distant', 'point', 'spot', 'area', 'area'];

const CHANNELS: Partial<Record<ImportedItem['type'], Map<string, string[]>>> = {
  camera: new Map(['ZoomFactor', 'ApertureHeight', 'FocalDistance', 'LensFStop'].map((name) => [name, [name]])),
  light: new Map([
    ['LightColor', ['Color.R', 'Color.G', 'Color.B']],
    ['LightIntensity', ['Intensity']],
    ['LgtIntensity', ['Intensity']],
    ['LightConeAngle', ['ConeAngle']],
    ['ConeAngle', ['ConeAngle']],
    ['LightEdgeAngle', ['EdgeAngle']],
    ['EdgeAngle', ['EdgeAngle']],
  ]),
};

/** Features that are left out when their value is not zero. */
const LEFT_OUT = new Map([
  ['GoalObject', 'Inverse kinematics is not solved; items follow their own keys.'],
  ['LightFalloffType', "A light's falloff was left out."],
  ['MorphTarget', 'Morphing was left out.'],
  ['ObjectDissolve', "An object's dissolve was left out."],
  ['LensFlare', 'A lens flare was left out.'],
]);

function readChannels(source: KeySource, item: ImportedItem, channels: string[], rest: string): void {
  const factor = source.version === 1 && channels[0] === 'Color.R' ? 1 / 255 : 1;
  if (!/^\(envelopes?\)/i.test(rest)) {
    const values = source.lines.numbers(rest, channels.length);
    channels.forEach((channel, index) => ((item.values ??= {})[channel] = values[index] * factor));
    return;
  }
  const inRadians = source.version > 1 && channels[0].endsWith('Angle');
  const envelopes = readAnimated(source, channels.length).slice(0, channels.length);
  envelopes.forEach((envelope, index) =>
    setChannel(item, channels[index], scaleEnvelope(envelope, inRadians ? DEGREES : factor)),
  );
}

function readProperty(
  { lines, note }: KeySource,
  { type, properties = {} }: ImportedItem,
  word: string,
  rest: string,
): void {
  if (type === 'camera' && (word === 'FrameSize' || word === 'CustomSize')) {
    [properties.FrameWidth, properties.FrameHeight] = lines.numbers(rest, 2);
  } else if (type === 'camera' && (word === 'PixelAspect' || word === 'CustomPixelRatio')) {
    [properties.PixelAspect] = lines.numbers(rest);
  } else if (type === 'light' && word === 'ShadowType') {
    properties.Shadows = lines.numbers(rest)[0] !== 0;
  } else if (type === 'light' && word === 'LightType') {
    const [code] = lines.numbers(rest);
    properties.Kind = LIGHT_TYPES[code] ?? 'point';
    if (code === 3 || !LIGHT_TYPES[code]) note(`A light of type ${code} became the nearest kind, ${properties.Kind}.`);
  }
}

export function hexId({ lines }: KeySource, text: string): number {
  if (!/^(0x)?[\da-f]{1,8}$/i.test(text)) throw lines.fault(`"${text.slice(0, 60)}" is not an item's id`);
  return parseInt(text, 16);
}

export function readItemLine(source: KeySource, declared: Declared, word: string, rest: string): void {
  const { lines, version, note } = source;
  const { item, owner } = declared;
  const channels = CHANNELS[item.type]?.get(word);
  if (channels) return readChannels(source, item, channels, rest);
  switch (word) {
    case 'LightName':
    case 'CameraName':
    case 'BoneName':
      item.name = rest || item.name;
      break;
    case 'ObjectMotion':
    case 'LightMotion':
    case 'CameraMotion':
    case 'BoneMotion': {
      // Version 1 cameras have no scale, and some writers put zeros there.
      const count = version === 1 && item.type === 'camera' ? 6 : MOTION_CHANNELS.length;
      for (const [channel, envelope] of readMotion(source))
        if (channel < count && channel in MOTION_CHANNELS) setChannel(item, MOTION_CHANNELS[channel].name, envelope);
      break;
    }
    case 'PivotPoint':
    case 'PivotPosition':
    case 'PivotRotation': {
      const [x, y, z] = lines.numbers(rest, 3);
      item.pivot ??= { position: [0, 0, 0], rotation: [0, 0, 0] };
      item.pivot[word === 'PivotRotation' ? 'rotation' : 'position'] = [x, y, z];
      declared.hasPivot ||= word !== 'PivotRotation';
      break;
    }
    case 'ParentItem':
      declared.parent = hexId(source, rest) || undefined;
      break;
    case 'TargetItem':
      declared.target = hexId(source, rest) || undefined;
      break;
    case 'ParentObject':
    case 'TargetObject': {
      const number = lines.numbers(rest)[0] - 1;
      if (number < 0) break;
      if (word === 'TargetObject')
        Object.assign(declared, { target: itemId(KIND.object, number), aimed: new Set('HP') });
      else declared.parent = owner === undefined ? itemId(KIND.object, number) : boneId(number, owner);
      break;
    }
    case 'HController':
    case 'PController':
    case 'BController':
      if (rest === '1' && word !== 'BController') declared.aimed.add(word[0]);
      else if (rest !== '0')
        note('A rotation controller such as IK or path alignment was left out; its keys are used.');
      break;
    case 'UseGlobalResolution':
      declared.globalResolution = rest === '1';
      break;
    default: {
      const feature = LEFT_OUT.get(word);
      if (feature && Number(rest) !== 0) note(feature);
      readProperty(source, item, word, rest);
    }
  }
}
