import { Registry } from '../base/registry.ts';
import type { PropertySpec } from '../syntax/properties.ts';

/** A number of an item that keys and traits can drive. */
export interface ChannelSpec {
  name: string;
  label: string;
  unit?: string;
  default: number;
  min?: number;
  max?: number;
}

export interface ItemType {
  type: string;
  label: string;
  /** Starts with `MOTION_CHANNELS`. Evaluated values are packed in this order. */
  channels: readonly ChannelSpec[];
  /** Settings that are not animated. */
  properties: readonly PropertySpec[];
}

/** A thousand million metres or degrees: far beyond any set, and small enough that no product of values overflows. */
export const MAX_CHANNEL_VALUE = 1e9;

function triple(group: string, parts: string, defaults: Omit<ChannelSpec, 'name' | 'label'>): ChannelSpec[] {
  return [...parts].map((part) => ({ name: `${group}.${part}`, label: `${group} ${part}`, ...defaults }));
}

export const MOTION_CHANNELS: readonly ChannelSpec[] = [
  ...triple('Position', 'XYZ', { unit: 'm', default: 0 }),
  ...triple('Rotation', 'HPB', { unit: '°', default: 0 }),
  ...triple('Scale', 'XYZ', { default: 1 }),
];

export const APERTURE_HEIGHT: ChannelSpec = {
  name: 'ApertureHeight',
  label: 'Sensor height',
  unit: 'm',
  default: 0.015,
  min: 0.0001,
  max: 1,
};

export const LIGHT_KINDS = ['distant', 'point', 'spot', 'area'] as const;
export const MESH_SHAPES = ['box', 'sphere', 'cylinder', 'cone', 'torus', 'plane'] as const;

function length(name: string, label: string): PropertySpec {
  return { name, label, default: 1, unit: 'm', min: 0.0001, max: 100_000 };
}

function pixels(name: string, label: string, count: number): PropertySpec {
  return { name, label, default: count, unit: 'px', min: 16, max: 16_384, whole: true };
}

const camera: ItemType = {
  type: 'camera',
  label: 'Camera',
  channels: [
    ...MOTION_CHANNELS,
    { name: 'ZoomFactor', label: 'Zoom factor', default: 3.2, min: 0.01, max: 10_000 },
    APERTURE_HEIGHT,
    { name: 'FocalDistance', label: 'Focus distance', unit: 'm', default: 5, min: 0.001 },
    { name: 'LensFStop', label: 'F-stop', default: 4, min: 0.1, max: 1000 },
  ],
  properties: [
    pixels('FrameWidth', 'Frame width', 1920),
    pixels('FrameHeight', 'Frame height', 1080),
    { name: 'PixelAspect', label: 'Pixel aspect', default: 1, min: 0.1, max: 10 },
    { name: 'ShiftX', label: 'Shift X', default: 0, min: -10, max: 10, help: 'In widths of the sensor, to the right.' },
    { name: 'ShiftY', label: 'Shift Y', default: 0, min: -10, max: 10, help: 'In widths of the sensor, upward.' },
  ],
};

const light: ItemType = {
  type: 'light',
  label: 'Light',
  channels: [
    ...MOTION_CHANNELS,
    { name: 'Intensity', label: 'Intensity', default: 1, min: 0 },
    ...triple('Color', 'RGB', { default: 1, min: 0 }),
    { name: 'ConeAngle', label: 'Cone half-angle', unit: '°', default: 30, min: 0.1, max: 90 },
    { name: 'EdgeAngle', label: 'Soft edge', unit: '°', default: 5, min: 0, max: 90 },
  ],
  properties: [
    { name: 'Kind', label: 'Kind', default: 'distant', choices: LIGHT_KINDS },
    { name: 'Shadows', label: 'Casts shadows', default: true },
    length('Width', 'Area width'),
    length('Height', 'Area height'),
  ],
};

const mesh: ItemType = {
  type: 'mesh',
  label: 'Mesh',
  channels: [...MOTION_CHANNELS, ...triple('Color', 'RGB', { default: 0.6, min: 0, max: 1 })],
  properties: [
    { name: 'Shape', label: 'Shape', default: 'box', choices: MESH_SHAPES },
    length('Width', 'Width'),
    length('Height', 'Height'),
    length('Depth', 'Depth'),
    { name: 'Roughness', label: 'Roughness', default: 0.6, min: 0, max: 1 },
    { name: 'Metalness', label: 'Metalness', default: 0, min: 0, max: 1 },
  ],
};

/** Imported geometry. Without an asset it is a placeholder for its source. */
const model: ItemType = {
  type: 'model',
  label: 'Model',
  channels: MOTION_CHANNELS,
  properties: [
    { name: 'Asset', label: 'Stored geometry', default: '' },
    { name: 'Source', label: 'Source file', default: '' },
    { name: 'Layer', label: 'Source layer', default: -1, min: -1, max: 1e6, whole: true, help: '-1 is every layer.' },
    { name: 'Part', label: 'Part of the stored geometry', default: 0, min: 0, max: 1e6, whole: true },
  ],
};

/** Channels that only some models have. */
export const VISIBILITY: ChannelSpec = { name: 'Visibility', label: 'Visibility', default: 1, min: 0, max: 1 };
export const CLIP_SPEED: ChannelSpec = { name: 'ClipSpeed', label: 'Clip speed', default: 1, min: -100, max: 100 };
export const MORPH_PREFIX = 'Morph.';

/** It follows a joint of the model that is its parent, and its own motion moves that joint on top of any clip. */
const joint: ItemType = {
  type: 'joint',
  label: 'Joint',
  channels: MOTION_CHANNELS,
  properties: [{ name: 'Joint', label: 'Joint', default: '' }],
};

export const itemTypes = new Registry<ItemType>('item type', (entry) => entry.type, [
  { type: 'null', label: 'Null', channels: MOTION_CHANNELS, properties: [] },
  camera,
  light,
  mesh,
  model,
  joint,
]);
