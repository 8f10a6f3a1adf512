/** The channels of cameras and lights. */
import { clamp, RADIANS } from '../../../core/math/scalar.ts';
import { setSampled } from '../kit/importedMotion.ts';
import type { ImportContext, ImportedItem } from '../kit/importer.ts';
import type { Take, Track } from './animation.ts';
import type { FbxObject } from './document.ts';
import { APERTURE, BLENDER_FOCUS_SCALE, FOCUS_SCALE, GATE, LIGHT_TYPES, METRES_PER_INCH } from './format.ts';

/** FBX has no f-stop of its own. These are the names that applications add one under. */
const F_STOP = /(?:^|\||aperture_)(?:f[-_ ]?stop|f[-_ ]?number|CurrentAperture)$/i;

export interface AttributeContext extends Pick<ImportContext, 'note'> {
  take: Take;
  fromBlender: boolean;
}

function setChannel(
  item: ImportedItem,
  channel: string,
  take: Take,
  tracks: Track[],
  convert: (...numbers: number[]) => number,
): void {
  const times = take.times(tracks);
  const values = times.map((time) => convert(...tracks.flatMap((track) => track.at(time))));
  setSampled(item, channel, times, values);
}

export function readCamera(
  item: ImportedItem,
  camera: FbxObject,
  model: FbxObject,
  { take, fromBlender, note }: AttributeContext,
): void {
  const film = [take.track(camera, 'FilmWidth', 0.816), take.track(camera, 'FilmHeight', 0.612)];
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
  // Blender always states a fit by width, but unless told otherwise lays that width along the frame's longer side.
  const upright = fromBlender && aspect < 1;
  if (upright) note("Portrait cameras were read as with Blender's Sensor Fit at Auto, which the file does not state.");
  /** Inches of the film's height that the picture covers. */
  const seen = (filmWidth: number, filmHeight: number): number =>
    upright ? filmWidth : byWidth ? (filmWidth * squeeze) / aspect : filmHeight;
  const seenWidth = seen(film[0].at(0)[0], film[1].at(0)[0]) * aspect;
  item.properties.ShiftX = (camera.number('FilmOffsetX', 0) * squeeze) / seenWidth;
  item.properties.ShiftY = camera.number('FilmOffsetY', 0) / seenWidth;
  setChannel(item, 'ApertureHeight', take, film, (...sides) => seen(sides[0], sides[1]) * METRES_PER_INCH);

  const mode = camera.number('ApertureMode', APERTURE.vertical);
  const focalLength = take.track(camera, 'FocalLength', 35);
  const angle = take.track(camera, mode === APERTURE.both ? 'FieldOfViewY' : 'FieldOfView', 40);
  const byFocalLength =
    angle.curves.length > 0 === focalLength.curves.length > 0
      ? mode === APERTURE.focalLength
      : focalLength.curves.length > 0;
  setChannel(
    item,
    'ZoomFactor',
    take,
    [byFocalLength ? focalLength : angle, ...film],
    (lens, filmWidth, filmHeight) => {
      const side = mode === APERTURE.vertical || mode === APERTURE.both ? filmHeight : filmWidth * squeeze;
      const inches = byFocalLength ? lens / 1000 / METRES_PER_INCH : side / 2 / Math.tan((lens * RADIANS) / 2);
      return (2 * inches) / seen(filmWidth, filmHeight);
    },
  );
  const focusScale = camera.number(FOCUS_SCALE, fromBlender ? BLENDER_FOCUS_SCALE : 1);
  setChannel(
    item,
    'FocalDistance',
    take,
    [take.track(camera, 'FocusDistance', 200)],
    (distance) => distance * (camera.sets('FocusDistance') ? focusScale : 1),
  );
  for (const owner of [model, camera]) {
    const name = owner.find(F_STOP);
    if (name && owner.number(name, 0) > 0) setChannel(item, 'LensFStop', take, [take.track(owner, name, 4)], Number);
  }

  if (camera.number('CameraProjectionType', 0) === 1) note('Orthographic cameras became perspective ones.');
  if (['Roll', 'FilmRollValue', 'FilmTranslateX', 'FilmTranslateY'].some((name) => camera.number(name, 0) !== 0))
    note("Cameras' roll and film translation settings were left out.");
}

export function readLight(item: ImportedItem, light: FbxObject, { take, note }: AttributeContext): void {
  const kind = LIGHT_TYPES[light.number('LightType', 0)] as string | undefined;
  if (!kind) note('Volume lights became point lights.');
  item.properties = { Kind: kind ?? 'point', Shadows: light.number('CastShadows', 1) !== 0 };
  setChannel(item, 'Intensity', take, [take.track(light, 'Intensity', 100)], (percent) => percent / 100);
  const color = take.track(light, 'Color', 1, 1, 1);
  [...'RGB'].forEach((part, index) => setChannel(item, `Color.${part}`, take, [color], (...rgb) => rgb[index]));
  if (kind !== 'spot') return;
  const older = light.values('OuterAngle').length === 0;
  const cone = [
    take.track(light, older ? 'Cone angle' : 'OuterAngle', 45),
    take.track(light, older ? 'HotSpot' : 'InnerAngle', 0),
  ];
  setChannel(item, 'ConeAngle', take, cone, (outer, inner) => Math.max(outer, inner) / 2);
  setChannel(item, 'EdgeAngle', take, cone, (outer, inner) => Math.abs(outer - inner) / 2);
}
