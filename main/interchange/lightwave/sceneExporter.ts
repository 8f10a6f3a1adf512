import { RADIANS } from '../../../core/math/scalar.ts';
import { propertyOf } from '../../../core/scene/item.ts';
import { frameToSeconds, framesPerSecond } from '../../../core/time/frameRate.ts';
import type { Exporter } from '../kit/exporter.ts';
import { angleKeys, positionKeys } from '../kit/keptFrames.ts';
import { shiftNotes, type Shot, type ShotNode } from '../kit/shot.ts';
import { itemId, KIND, LIGHT_TYPES } from './itemLines.ts';

/** Line breaks and control characters, which the format cannot quote. */
const UNWRITABLE = /[\p{Cc}\u2028\u2029]+/gu;

function decimal(value: number): string {
  return String(Number(value.toPrecision(12)));
}

function isStill(values: Float64Array): boolean {
  return values.every((value) => decimal(value) === decimal(values[0]));
}

/** A linear key for each frame, or one key if nothing changes. */
function envelope(times: readonly number[], values: Float64Array, factor = 1): string {
  const keys = (isStill(values) ? times.slice(0, 1) : times).map(
    (time, index) => `  Key ${decimal(values[index] * factor)} ${time} 3 0 0 0 0 0 0\n`,
  );
  return `{ Envelope\n  ${keys.length}\n${keys.join('')}  Behaviors 1 1\n}`;
}

function scalar(keyword: string, times: readonly number[], values: Float64Array, envelopeFactor = 1): string {
  return `${keyword} ${isStill(values) ? decimal(values[0]) : `(envelope)\n${envelope(times, values, envelopeFactor)}`}`;
}

function motion(shot: Shot, node: ShotNode, times: readonly number[]): string[] {
  const { item, position, angles, scale } = node;
  const unscaledCamera = item.type === 'camera' && scale.every((value) => decimal(value) === '1');
  const groups = [
    { triples: position, kept: positionKeys(shot, node) },
    { triples: angles, kept: angleKeys(shot, node) },
    ...(unscaledCamera ? [] : [{ triples: scale, kept: [...times.keys()] }]),
  ];
  const channels = groups.flatMap(({ triples, kept }) =>
    [0, 1, 2].map((axis) => {
      const values = Float64Array.from(kept, (index) => triples[index * 3 + axis]);
      return envelope(
        kept.map((index) => times[index]),
        values,
        triples === angles ? RADIANS : 1,
      );
    }),
  );
  return [`NumChannels ${channels.length}`, ...channels.map((text, index) => `Channel ${index}\n${text}`)];
}

function cameraLines({ item, channels }: ShotNode, times: readonly number[]): string[] {
  return [
    ...['ZoomFactor', 'ApertureHeight', 'FocalDistance', 'LensFStop'].map((name) =>
      scalar(name, times, channels[name]),
    ),
    `FrameSize ${propertyOf(item, 'FrameWidth')} ${propertyOf(item, 'FrameHeight')}`,
    `PixelAspect ${propertyOf(item, 'PixelAspect')}`,
    'UseGlobalResolution 0',
    'Plugin CameraHandler 1 Perspective\nEndPlugin',
  ];
}

function lightLines({ item, channels }: ShotNode, times: readonly number[], notes: string[]): string[] {
  const kind = String(propertyOf(item, 'Kind'));
  const color = ['R', 'G', 'B'].map((part) => channels[`Color.${part}`]);
  if (!color.every(isStill)) notes.push(`"${item.name}" keeps the colour of its first frame.`);
  const cone = kind === 'spot' ? ['ConeAngle', 'EdgeAngle'] : [];
  return [
    `LightColor ${color.map((values) => decimal(values[0])).join(' ')}`,
    scalar('LightIntensity', times, channels.Intensity),
    `LightType ${LIGHT_TYPES.lastIndexOf(kind)}`,
    ...cone.map((name) => scalar(`Light${name}`, times, channels[name], RADIANS)),
    `ShadowType ${propertyOf(item, 'Shadows') ? 1 : 0}`,
    `Plugin LightHandler 1 ${kind[0].toUpperCase()}${kind.slice(1)}Light\nEndPlugin`,
  ];
}

/** A version 5 scene, always in metres. */
export const lightwaveSceneExporter: Exporter = {
  label: 'LightWave scene',
  extensions: ['lws'],
  write(shot) {
    const { nodes, frames, frameRate } = shot;
    const times = frames.map((frame) => frameToSeconds(frame, frameRate));
    const notes = ['Open it in Layout, or merge it into a scene with Load Items From Scene; units are metres.'];
    notes.push(...shiftNotes(shot));
    const counts = { object: 0, light: 0, camera: 0 };
    const entries = nodes.map((node) => {
      const { type } = node.item;
      const kind: keyof typeof KIND = type === 'camera' || type === 'light' ? type : 'object';
      return { node, kind, id: itemId(KIND[kind], counts[kind]++).toString(16) };
    });
    const blocks = entries
      .toSorted((a, b) => KIND[a.kind] - KIND[b.kind])
      .map(({ node, kind, id }) => {
        const name = node.item.name.replace(UNWRITABLE, ' ');
        if (name !== node.item.name) notes.push(`"${name}" has spaces for the line breaks in its name.`);
        const word = kind === 'light' ? 'Light' : 'Camera';
        return [
          kind === 'object'
            ? `AddNullObject ${id} ${name}\nObjectMotion`
            : `Add${word} ${id}\n${word}Name ${name}\n${word}Motion`,
          ...motion(shot, node, times),
          ...(node.parent === null ? [] : [`ParentItem ${entries[node.parent].id}`]),
          ...(kind === 'camera' ? cameraLines(node, times) : kind === 'light' ? lightLines(node, times, notes) : []),
        ].join('\n');
      });
    const [first, second = first + 1] = frames;
    const range = [`FirstFrame ${first}`, `LastFrame ${frames.at(-1)}`, `FrameStep ${second - first}`];
    const header = [...range, ...range.map((line) => `Preview${line}`), `CurrentFrame ${first}`];
    header.push(`FramesPerSecond ${framesPerSecond(frameRate)}`);
    const footer = counts.camera > 0 ? ['CurrentCamera 0'] : [];
    return { data: `${['LWSC\n5', header.join('\n'), ...blocks, ...footer].join('\n\n')}\n`, notes };
  },
};
