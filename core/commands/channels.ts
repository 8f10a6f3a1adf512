import { named, number, text } from '../syntax/args.ts';
import { command } from '../syntax/spec.ts';
import { subject } from './items.ts';

const xyz = [number('x'), number('y'), number('z'), subject] as const;
const hpb = [number('heading'), number('pitch'), number('bank'), subject] as const;

export const motionCommands = {
  Position: command("Sets an item's own position, in metres.", ...xyz),
  Rotation: command("Sets an item's own rotation, in degrees.", ...hpb),
  Scale: command("Sets an item's own scale.", ...xyz),
  AddPosition: command("Adds to an item's own position.", ...xyz),
  AddRotation: command("Adds to each of an item's own angles.", ...hpb),
  AddScale: command("Adds to an item's own scale.", ...xyz),
  PivotPosition: command('Sets the point of an item that it turns and scales about.', ...xyz),
  PivotRotation: command("Turns the axes that an item's rotation is measured from.", ...hpb),
  Reset: command("Puts an item at its parent's origin, unturned and at scale 1.", subject),
  SetChannel: command('Sets the own value of any channel.', named('channel'), number('value'), subject),
  SetProperty: command(
    'Sets what is not animated, such as Kind, Shadows, Shape or Width.',
    named('name'),
    text('value'),
    subject,
  ),
};

export const cameraCommands = {
  CurrentCamera: command('Chooses the camera to look through and to export.', named('camera', 'item')),
  ZoomFactor: command('Sets the zoom: the focal length over half the sensor height.', number('zoom'), subject),
  FocalLength: command('Sets the zoom factor from a focal length.', number('millimetres'), subject),
  ApertureHeight: command("Sets the sensor's height. The field of view stays.", number('metres'), subject),
  FrameSize: command("Sets the picture's size in pixels.", number('width'), number('height'), subject),
  PixelAspect: command("Sets a pixel's width over its height.", number('aspect'), subject),
  FocalDistance: command('Sets the focus distance.', number('metres'), subject),
  LensFStop: command('Sets the f-stop.', number('stop'), subject),
};

export const lightCommands = {
  LightColor: command(
    "Sets a light's colour. Values are linear, and 1 1 1 is white.",
    number('red'),
    number('green'),
    number('blue'),
    subject,
  ),
  LightIntensity: command("Sets a light's intensity. 1 is 100%.", number('intensity'), subject),
  LightConeAngle: command("Sets the angle from a spotlight's axis to its rim.", number('degrees'), subject),
  LightEdgeAngle: command("Sets the width of a spotlight's soft edge.", number('degrees'), subject),
};
