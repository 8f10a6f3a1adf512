/** The channels of cameras and lights. */
import { clamp, RADIANS } from '../../../core/math/scalar.ts';
import { setSampled } from '../kit/importedMotion.ts';
import type { ImportContext, ImportedItem } from '../kit/importer.ts';
import type { Animation, Track } from './animation.ts';
import type { FbxObject } from './document.ts';
import { LIGHT_TYPES, METRES_PER_INCH } from './format.ts';

const APERTURE = { both: 0, horizontal: 1, vertical: 2, focalLength: 3 };
const GATE = { none: 0, vertical: 1, horizontal: 2, fill: 3, overscan: 4 };

export interface AttributeContext extends Pick<ImportContext, 'note'> {
  animation: Animation;
  /** The file's units of length in one unit of `FocusDistance`. */
  focusScale: number;
}

function setChannel(
  item: ImportedItem,
  channel: string,
  animation: Animation,
  tracks: Track[],
  convert: (...numbers: number[]) => number,
): void {
  const times = animation.times(tracks);
  const values = times.map((time) => convert(...tracks.flatMap((track) => track.at(time))));
  setSampled(item, channel, times, values);
}

export function readCamera(
  item: ImportedItem,
  camera: FbxObject,
  { animation, focusScale, note }: AttributeContext,
): void {
  const film = [animation.track(camera, 'FilmWidth', 0.816), animation.track(camera, 'FilmHeight', 0.612)];
  const squeeze = camera.number('FilmSqueezeRatio', 1) || 1;
  const filmAspect = (film[0].at(0)[0] * squeeze) / film[1].at(0)[0];
  const fit = camera.number('GateFit', GATE.none);
  const pixelAspect = clamp(camera.number('PixelAspectRatio', 1), 0.1, 10);
  let [width, height] = [camera.number('AspectWidth', 0), camera.number('AspectHeight', 0)];
  const sized = [width, height].every((side) => side >= 16 && side <= 16_384);
  if (!sized) width = 1920;
  if (!sized || fit === GATE.none) height = clamp((width * pixelAspect) / filmAspect, 16, 16_384);
  item.properties = { FrameWidth: Math.round(width), FrameHeight: Math.round(height), PixelAspect: pixelAspect };

  const aspect = (width * pixelAspect) / height;
  const byWidth = fit === GATE.horizontal || fit === (aspect > filmAspect ? GATE.fill : GATE.overscan);
  /** Inches of the film's height that the picture covers. */
  const seen = (filmWidth: number, filmHeight: number): number =>
    byWidth ? (filmWidth * squeeze) / aspect : filmHeight;
  setChannel(item, 'ApertureHeight', animation, film, (...sides) => seen(sides[0], sides[1]) * METRES_PER_INCH);

  const mode = camera.number('ApertureMode', APERTURE.vertical);
  const focalLength = animation.track(camera, 'FocalLength', 35);
  const angle = animation.track(camera, mode === APERTURE.both ? 'FieldOfViewY' : 'FieldOfView', 40);
  const byFocalLength =
    angle.curves.length > 0 === focalLength.curves.length > 0
      ? mode === APERTURE.focalLength
      : focalLength.curves.length > 0;
  setChannel(
    item,
    'ZoomFactor',
    animation,
    [byFocalLength ? focalLength : angle, ...film],
    (lens, filmWidth, filmHeight) => {
      const side = mode === APERTURE.vertical || mode === APERTURE.both ? filmHeight : filmWidth * squeeze;
      const inches = byFocalLength ? lens / 1000 / METRES_PER_INCH : side / 2 / Math.tan((lens * RADIANS) / 2);
      return (2 * inches) / seen(filmWidth, filmHeight);
    },
  );
  setChannel(
    item,
    'FocalDistance',
    animation,
    [animation.track(camera, 'FocusDistance', 200)],
    (distance) => distance * (camera.sets('FocusDistance') ? focusScale : 1),
  );

  if (camera.number('CameraProjectionType', 0) === 1) note('Orthographic cameras became perspective ones.');
  if (['FilmOffsetX', 'FilmOffsetY', 'Roll'].some((name) => camera.number(name, 0) !== 0))
    note("Cameras' film offset and roll settings were left out.");
}

export function readLight(item: ImportedItem, light: FbxObject, { animation, note }: AttributeContext): void {
  const kind = LIGHT_TYPES[light.number('LightType', 0)] as string | undefined;
  if (!kind) note('Volume lights became point lights.');
  item.properties = { Kind: kind ?? 'point', Shadows: light.number('CastShadows', 1) !== 0 };
  setChannel(item, 'Intensity', animation, [animation.track(light, 'Intensity', 100)], (percent) => percent / 100);
  const color = animation.track(light, 'Color', 1, 1, 1);
  [...'RGB'].forEach((part, index) => setChannel(item, `Color.${part}`, animation, [color], (...rgb) => rgb[index]));
  if (kind !== 'spot') return;
  const older = light.values('OuterAngle').length === 0;
  const cone = [
    animation.track(light, older ? 'Cone angle' : 'OuterAngle', 45),
    animation.track(light, older ? 'HotSpot' : 'InnerAngle', 0),
  ];
  setChannel(item, 'ConeAngle', animation, cone, (outer, inner) => Math.max(outer, inner) / 2);
  setChannel(item, 'EdgeAngle', animation, cone, (outer, inner) => Math.abs(outer - inner) / 2);
}
