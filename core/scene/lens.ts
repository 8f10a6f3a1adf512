import { DEGREES } from '../math/scalar.ts';
import { channelIndex, propertyOf, type Item } from './item.ts';
import type { ChannelSpec } from './itemTypes.ts';

/** Not stored: another way to read and write `ZoomFactor`. */
export const FOCAL_LENGTH: ChannelSpec = {
  name: 'FocalLength',
  label: 'Focal length',
  unit: 'mm',
  default: 24,
  min: 0.1,
  max: 50_000,
};

/** Millimetres of focal length for each unit of zoom factor, given the sensor's height in metres. */
export function focalLengthPerZoom(apertureHeight: number): number {
  return apertureHeight * 500;
}

export interface Lens {
  zoomFactor: number;
  /** Millimetres, as are the sensor's sides. */
  focalLength: number;
  sensorWidth: number;
  sensorHeight: number;
  /** Full angle in degrees. */
  verticalFov: number;
  /** The picture's width over its height. */
  aspect: number;
  focusDistance: number;
  fStop: number;
  /** How far the picture's centre lies right of and above the lens's axis, in widths of the sensor. */
  shift: [x: number, y: number];
}

/** `values` are the camera's evaluated channels. */
export function lensOf(camera: Item, values: ArrayLike<number>): Lens {
  const channel = (name: string): number => values[channelIndex(camera, name)];
  const property = (name: string): number => Number(propertyOf(camera, name));
  const zoomFactor = channel('ZoomFactor');
  const sensorHeight = channel('ApertureHeight') * 1000;
  const aspect = (property('FrameWidth') * property('PixelAspect')) / property('FrameHeight');
  return {
    zoomFactor,
    focalLength: zoomFactor * focalLengthPerZoom(channel('ApertureHeight')),
    sensorWidth: sensorHeight * aspect,
    sensorHeight,
    verticalFov: 2 * Math.atan(1 / zoomFactor) * DEGREES,
    aspect,
    focusDistance: channel('FocalDistance'),
    fStop: channel('LensFStop'),
    shift: [property('ShiftX'), property('ShiftY')],
  };
}
