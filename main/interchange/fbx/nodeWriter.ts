import { propertyOf } from '../../../core/scene/item.ts';
import type { Lens } from '../../../core/scene/lens.ts';
import { angleKeys, positionKeys } from '../kit/keptFrames.ts';
import { rightHandedAngles, rightHandedPosition, type Shot, type ShotNode } from '../kit/shot.ts';
import { leaf, type OutRecord } from './binaryWriter.ts';
import {
  APERTURE,
  BLENDER_FOCUS_SCALE,
  FOCUS_SCALE,
  GATE,
  LIGHT_TYPES,
  METRES_PER_INCH,
  ROTATION_ORDERS,
} from './format.ts';
import { asUsers, properties, property, type ObjectWriter } from './objectWriter.ts';

/**
 * An FBX camera faces +X and a light -Y. Blender 3.4 applies a post-rotation backwards, so the quarter turn goes into the
 * angles instead, in the order that keeps them heading, pitch and bank: no gimbal lock when level, and whole turns kept.
 */
interface Facing {
  subtype: string;
  order: string;
  /** From the angles about X, Y and Z of an item that faces -Z. */
  angles(angles: number[]): number[];
  /** A pre-rotation about X that the angles need. */
  tilt: number;
  scaleAxes: number[];
  /** A child's position, and what is added to its heading, in the turned axes. */
  childPosition(position: number[]): number[];
  childHeading: number;
}

const PLAIN: Facing = {
  subtype: 'Null',
  order: 'ZXY',
  angles: (angles) => angles,
  tilt: 0,
  scaleAxes: [0, 1, 2],
  childPosition: (position) => position,
  childHeading: 0,
};
const FACINGS: Record<string, Facing | undefined> = {
  camera: {
    subtype: 'Camera',
    order: 'XZY',
    angles: ([x, y, z]) => [0 - z, y + 90, x],
    tilt: 0,
    scaleAxes: [2, 1, 0],
    childPosition: ([x, y, z]) => [0 - z, y, x],
    childHeading: -90,
  },
  light: {
    subtype: 'Light',
    order: 'YXZ',
    angles: ([x, y, z]) => [x, z, 0 - y],
    tilt: 90,
    scaleAxes: [0, 2, 1],
    childPosition: ([x, y, z]) => [x, z, 0 - y],
    childHeading: 0,
  },
};
const facingOf = (node?: ShotNode): Facing => FACINGS[node?.item.type ?? ''] ?? PLAIN;

type Animate = (name: string, type: string, valuesAt: (index: number) => number[]) => OutRecord;

/** Blender reads a camera in its own way, which a file follows unless it is meant for another application. */
export const isForBlender = ({ target = 'blender' }: Shot): boolean => target === 'blender';

function cameraRecords({ item }: ShotNode, lens: Lens[], shot: Shot, animate: Animate): OutRecord[] {
  const { metresPerUnit } = shot;
  const focusScale = isForBlender(shot) ? BLENDER_FOCUS_SCALE : 1;
  // Blender lays the film's width along the frame's longer side. A square film, fitted by height, is right either way.
  const square = isForBlender(shot) && lens[0].aspect < 1;
  const filmWidth = ({ sensorWidth, sensorHeight }: Lens): number => (square ? sensorHeight : sensorWidth);
  const inches = (millimetres: number): number => millimetres / 1000 / METRES_PER_INCH;
  const horizontalFov = (one: Lens): number => (Math.atan(filmWidth(one) / 2 / one.focalLength) * 360) / Math.PI;
  const list = [
    property.enum('AspectRatioMode', 2),
    property.double('AspectWidth', Number(propertyOf(item, 'FrameWidth'))),
    property.double('AspectHeight', Number(propertyOf(item, 'FrameHeight'))),
    property.double('PixelAspectRatio', Number(propertyOf(item, 'PixelAspect'))),
    animate('FilmWidth', 'Number', (index) => [inches(filmWidth(lens[index]))]),
    animate('FilmHeight', 'Number', (index) => [inches(lens[index].sensorHeight)]),
    property.double('FilmAspectRatio', square ? 1 : lens[0].aspect),
    ...[...'XY'].map((axis, at) =>
      leaf('P', `FilmOffset${axis}`, 'Number', '', 'A', { double: inches(lens[0].shift[at] * lens[0].sensorWidth) }),
    ),
    property.enum('ApertureMode', APERTURE.focalLength),
    property.enum('GateFit', square ? GATE.vertical : GATE.horizontal),
    leaf('P', 'FieldOfView', 'FieldOfView', '', 'A', { double: horizontalFov(lens[0]) }),
    animate('FocalLength', 'Number', (index) => [lens[index].focalLength]),
    property.double('NearPlane', 0.05 / metresPerUnit),
    property.double('FarPlane', 10_000 / metresPerUnit),
    property.enum('FocusSource', 1),
    animate('FocusDistance', 'Number', (index) => [lens[index].focusDistance / metresPerUnit / focusScale]),
    leaf('P', FOCUS_SCALE, 'double', 'Number', 'U', { double: focusScale }),
  ];
  return [properties(list), leaf('TypeFlags', 'Camera'), leaf('GeometryVersion', 124)];
}

function lightRecords({ item, channels }: ShotNode, animate: Animate): OutRecord[] {
  const { Intensity, ConeAngle, EdgeAngle } = channels;
  const kind = String(propertyOf(item, 'Kind'));
  const list = [
    property.enum('LightType', LIGHT_TYPES.indexOf(kind)),
    property.bool('CastShadows', Boolean(propertyOf(item, 'Shadows'))),
    animate('Color', 'Color', (index) => [...'RGB'].map((part) => channels[`Color.${part}`][index])),
    animate('Intensity', 'Number', (index) => [Intensity[index] * 100]),
  ];
  if (kind === 'spot') {
    list.push(
      animate('InnerAngle', 'Number', (index) => [2 * Math.max(0, ConeAngle[index] - EdgeAngle[index])]),
      animate('OuterAngle', 'Number', (index) => [2 * ConeAngle[index]]),
    );
  }
  return [properties(list), leaf('TypeFlags', 'Light'), leaf('GeometryVersion', 124)];
}

/** Adds a model and its attribute for each of the shot's nodes. */
export function writeNodes(shot: Shot, writer: ObjectWriter): void {
  const { nodes, metresPerUnit } = shot;
  const ids = nodes.map(() => writer.newId());
  nodes.forEach((node, at) => {
    const [model, attribute] = [ids[at], writer.newId()];
    const { lens } = node;
    const own = facingOf(node);
    const outer = facingOf(node.parent === null ? undefined : nodes[node.parent]);
    const move = (name: string, valuesAt: (index: number) => number[], kept?: number[]): OutRecord =>
      writer.animate(model, name, name, valuesAt, kept);
    writer.add(model, 'Model', node.item.name, own.subtype, [
      leaf('Version', 232),
      properties([
        property.enum('RotationOrder', ROTATION_ORDERS.indexOf(own.order)),
        property.vector('PreRotation', [own.tilt - outer.tilt, 0, 0]),
        property.bool('RotationActive', true),
        property.enum('InheritType', 1),
        property.int('DefaultAttributeIndex', 0),
        move(
          'Lcl Translation',
          (index) => outer.childPosition(rightHandedPosition(node, index, metresPerUnit)),
          positionKeys(shot, node),
        ),
        move(
          'Lcl Rotation',
          (index) => {
            const [x, y, z] = rightHandedAngles(node, index);
            return own.angles([x, y + outer.childHeading, z]);
          },
          angleKeys(shot, node),
        ),
        move('Lcl Scaling', (index) => own.scaleAxes.map((axis) => node.scale[index * 3 + axis])),
        // On the model, since Blender reads no custom properties of a camera's attribute.
        ...(lens ? [asUsers(writer.animate(model, 'fStop', 'Number', (index) => [lens[index].fStop]))] : []),
      ]),
      leaf('Shading', true),
      leaf('Culling', 'CullingOff'),
    ]);
    writer.connect(model, node.parent === null ? 0n : ids[node.parent]);

    const animate: Animate = (...args) => writer.animate(attribute, ...args);
    let records = [leaf('TypeFlags', 'Null')];
    if (lens) records = cameraRecords(node, lens, shot, animate);
    else if (node.item.type === 'light') records = lightRecords(node, animate);
    writer.add(attribute, 'NodeAttribute', node.item.name, own.subtype, records);
    writer.connect(attribute, model);
  });
}
