import { propertyOf } from '../../../core/scene/item.ts';
import type { Lens } from '../../../core/scene/lens.ts';
import { formatFrameRate, framesPerSecond } from '../../../core/time/frameRate.ts';
import { timecodeText } from '../../../core/time/timecode.ts';
import type { Exporter } from '../kit/exporter.ts';
import { angleKeys, positionKeys } from '../kit/keptFrames.ts';
import { rightHandedAngles, rightHandedPosition, type Shot, type ShotNode } from '../kit/shot.ts';

const LIGHT_TYPES: Record<string, string> = {
  distant: 'DistantLight',
  point: 'SphereLight',
  spot: 'SphereLight',
  area: 'RectLight',
};

type Attribute = (declaration: string, valueAt: (index: number) => number | number[], kept?: number[]) => string[];

function quoted(text: string): string {
  const escape = (mark: string): string =>
    /["\\]/.test(mark) ? `\\${mark}` : `\\x${mark.charCodeAt(0).toString(16).padStart(2, '0')}`;
  // eslint-disable-next-line no-control-regex -- a string must stay on its line
  return `"${text.replace(/["\\\x00-\x1f\x7f]/g, escape)}"`;
}

/** Prim names allow little, so the true name goes in `displayName`. */
function primNames(nodes: ShotNode[]): string[] {
  const taken = new Set<string>();
  return nodes.map(({ item }) => {
    const plain =
      item.name
        .normalize('NFKD')
        .replace(/\p{M}/gu, '')
        .replace(/\W/g, '_')
        .replace(/^(?=\d)/, '_') || '_';
    let name = plain;
    for (let number = 2; taken.has(name); number++) name = `${plain}_${number}`;
    taken.add(name);
    return name;
  });
}

function attributeWriter(frames: number[]): Attribute {
  const number = (value: number): string => String(Number(value.toPrecision(12)) + 0);
  return (declaration, valueAt, kept = [...frames.keys()]) => {
    const values = kept
      .map((index) => valueAt(index))
      .map((value) => (Array.isArray(value) ? `(${value.map(number).join(', ')})` : number(value)));
    const still = `${declaration} = ${values[0]}`;
    if (values.every((value) => value === values[0])) return [still];
    return [
      still,
      `${declaration}.timeSamples = {`,
      ...values.map((value, index) => `    ${frames[kept[index]]}: ${value},`),
      '}',
    ];
  };
}

function cameraLines({ item }: ShotNode, lens: Lens[], metresPerUnit: number, attribute: Attribute): string[] {
  const property = (name: string): number => Number(propertyOf(item, name));
  const tenthsOfUnit = (millimetres: number): number => millimetres / 100 / metresPerUnit;
  return [
    attribute('float2 clippingRange', () => [0.05 / metresPerUnit, 10_000 / metresPerUnit]),
    attribute('float focalLength', (index) => tenthsOfUnit(lens[index].focalLength)),
    attribute('float horizontalAperture', (index) => tenthsOfUnit(lens[index].sensorWidth)),
    attribute('float verticalAperture', (index) => tenthsOfUnit(lens[index].sensorHeight)),
    ...['horizontal', 'vertical'].map((side, axis) =>
      attribute(`float ${side}ApertureOffset`, (index) =>
        tenthsOfUnit(lens[index].shift[axis] * lens[index].sensorWidth),
      ),
    ),
    attribute('float focusDistance', (index) => lens[index].focusDistance / metresPerUnit),
    attribute('float fStop', (index) => lens[index].fStop),
    attribute('custom int2 userProperties:resolution', () => [property('FrameWidth'), property('FrameHeight')]),
    attribute('custom double userProperties:pixelAspect', () => property('PixelAspect')),
  ].flat();
}

function lightLines({ item, channels }: ShotNode, metresPerUnit: number, attribute: Attribute): string[] {
  const kind = propertyOf(item, 'Kind');
  const lines = [
    attribute('float inputs:intensity', (index) => channels.Intensity[index]),
    attribute('color3f inputs:color', (index) => [...'RGB'].map((part) => channels[`Color.${part}`][index])),
  ];
  if (kind === 'spot') {
    lines.push(attribute('float inputs:shaping:cone:angle', (index) => channels.ConeAngle[index]));
    lines.push(
      attribute('float inputs:shaping:cone:softness', (i) =>
        Math.min(1, channels.EdgeAngle[i] / channels.ConeAngle[i]),
      ),
    );
  }
  for (const side of kind === 'area' ? ['Width', 'Height'] : []) {
    lines.push(attribute(`float inputs:${side.toLowerCase()}`, () => Number(propertyOf(item, side)) / metresPerUnit));
  }
  return lines.flat();
}

function primLines(shot: Shot, names: string[], parent: number | null): string[] {
  const { metresPerUnit } = shot;
  const attribute = attributeWriter(shot.frames);
  return shot.nodes.flatMap((node, index) => {
    if (node.parent !== parent) return [];
    const kind = node.item.type === 'light' ? String(propertyOf(node.item, 'Kind')) : undefined;
    const body = [
      node.lens
        ? cameraLines(node, node.lens, metresPerUnit, attribute)
        : kind
          ? lightLines(node, metresPerUnit, attribute)
          : [],
      attribute(
        'double3 xformOp:translate',
        (frame) => rightHandedPosition(node, frame, metresPerUnit),
        positionKeys(shot, node),
      ),
      attribute('float3 xformOp:rotateZXY', (frame) => rightHandedAngles(node, frame), angleKeys(shot, node)),
      attribute('float3 xformOp:scale', (frame) => [...node.scale.subarray(frame * 3, frame * 3 + 3)]),
      'uniform token[] xformOpOrder = ["xformOp:translate", "xformOp:rotateZXY", "xformOp:scale"]',
      primLines(shot, names, index),
    ].flat();
    return [
      ['', `def ${node.lens ? 'Camera' : kind ? LIGHT_TYPES[kind] : 'Xform'} "${names[index]}" (`],
      kind === 'spot' ? ['    prepend apiSchemas = ["ShapingAPI"]'] : [],
      [`    displayName = ${quoted(node.item.name)}`, ')', '{'],
      body.map((line) => line && `    ${line}`),
      '}',
    ].flat();
  });
}

export const usdExporter: Exporter = {
  label: 'USD text',
  extensions: ['usda'],
  write(shot) {
    const { frames, frameRate, metresPerUnit } = shot;
    const names = primNames(shot.nodes);
    const settings = {
      defaultPrim: `"${names[0]}"`,
      doc: quoted(shot.name),
      ...(shot.timecode && {
        customLayerData: `{\n        string startTimecode = "${timecodeText(shot.timecode)}"\n    }`,
      }),
      startTimeCode: frames[0],
      endTimeCode: frames[frames.length - 1],
      framesPerSecond: framesPerSecond(frameRate),
      timeCodesPerSecond: framesPerSecond(frameRate),
      metersPerUnit: metresPerUnit,
      upAxis: '"Y"',
    };
    const header = [
      '#usda 1.0',
      '(',
      ...Object.entries(settings).map(([name, value]) => `    ${name} = ${value}`),
      ')',
    ];
    const notes = [`Time codes are frames at ${formatFrameRate(frameRate)} fps.`];
    if (metresPerUnit !== 0.01)
      notes.push(
        'Lenses are in tenths of the unit, as USD asks. For a reader that expects millimetres, export in centimetres.',
      );
    return { data: `${header.concat(primLines(shot, names, null)).join('\n')}\n`, notes };
  },
};
