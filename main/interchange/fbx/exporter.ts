import { propertyOf } from '../../../core/scene/item.ts';
import { formatFrameRate, framesPerSecond } from '../../../core/time/frameRate.ts';
import { timecodeText } from '../../../core/time/timecode.ts';
import type { Exporter } from '../kit/exporter.ts';
import type { Shot } from '../kit/shot.ts';
import { branch, leaf, STAMP, VERSION, writeBinary, type OutRecord } from './binaryWriter.ts';
import { CUSTOM_TIME_MODE, TIME_MODES } from './format.ts';
import { isForBlender, writeNodes } from './nodeWriter.ts';
import { ObjectWriter, properties, property } from './objectWriter.ts';

const CREATOR = leaf('Creator', 'Backlot');
const TIME_STAMP = { Version: 1000, Year: 1970, Month: 1, Day: 1, Hour: 10, Minute: 0, Second: 0, Millisecond: 0 };
const Y_UP = { UpAxis: 1, FrontAxis: 2, CoordAxis: 0, OriginalUpAxis: 1 };

const HEADER = branch(
  'FBXHeaderExtension',
  [],
  [
    leaf('FBXHeaderVersion', 1003),
    leaf('FBXVersion', VERSION),
    leaf('EncryptionType', 0),
    branch(
      'CreationTimeStamp',
      [],
      Object.entries(TIME_STAMP).map(([name, value]) => leaf(name, value)),
    ),
    CREATOR,
  ],
);

function globalSettings({ frameRate, metresPerUnit, timecode }: Shot, { start, stop }: ObjectWriter): OutRecord {
  const fps = framesPerSecond(frameRate);
  const [mode] = [...TIME_MODES].find(([, rate]) => rate === fps) ?? [CUSTOM_TIME_MODE];
  const list = [
    ...Object.entries(Y_UP).flatMap(([name, axis]) => [property.int(name, axis), property.int(`${name}Sign`, 1)]),
    property.double('UnitScaleFactor', metresPerUnit * 100),
    property.double('OriginalUnitScaleFactor', metresPerUnit * 100),
    property.text('DefaultCamera', 'Producer Perspective'),
    property.enum('TimeMode', mode),
    property.time('TimeSpanStart', start),
    property.time('TimeSpanStop', stop),
    property.double('CustomFrameRate', fps),
    ...(timecode ? [property.text('StartTimecode', timecodeText(timecode))] : []),
  ];
  return branch('GlobalSettings', [], [leaf('Version', 1000), properties(list)]);
}

function definitions(objects: OutRecord[]): OutRecord {
  const counts = new Map([['GlobalSettings', 1]]);
  for (const { name } of objects) counts.set(name, (counts.get(name) ?? 0) + 1);
  const types = [...counts].map(([kind, count]) => branch('ObjectType', [kind], [leaf('Count', count)]));
  return branch('Definitions', [], [leaf('Version', 100), leaf('Count', objects.length + 1), ...types]);
}

function cameraNotes(shot: Shot): string[] {
  const cameras = shot.nodes.flatMap(({ item, lens }) => (lens ? { item, lens } : []));
  if (cameras.length === 0) return [];
  const notes = ['FBX has no f-stop of its own, so it is the custom property fStop. Set the lens from that.'];
  if (!isForBlender(shot)) return notes;
  notes.push(
    'Focus is written as Blender 3.4 reads it. For Maya or Unreal choose their preset, or it is 1,000 times too far.',
  );
  for (const { item, lens } of cameras) {
    const size = ['FrameWidth', 'FrameHeight'].map((side) => propertyOf(item, side)).join(' × ');
    if (lens[0].aspect < 1)
      notes.push(
        `${item.name} has a portrait frame. In Blender, set the resolution to ${size} and leave Sensor Fit at Auto.`,
      );
    if (lens.some(({ sensorHeight }) => sensorHeight !== lens[0].sensorHeight))
      notes.push(`The sensor of ${item.name} changes size, and Blender keeps that of the first frame.`);
  }
  return notes;
}

export const fbxExporter: Exporter = {
  label: 'Autodesk FBX',
  extensions: ['fbx'],
  write(shot) {
    const { name, frames, frameRate } = shot;
    const writer = new ObjectWriter(name, frames, frameRate);
    writeNodes(shot, writer);
    const document = branch(
      'Document',
      [writer.newId(), 'Scene', 'Scene'],
      [
        properties([leaf('P', 'SourceObject', 'object', '', ''), property.text('ActiveAnimStackName', name)]),
        leaf('RootNode', 0n),
      ],
    );
    const take = branch(
      'Take',
      [name],
      [
        leaf('FileName', `${name.replace(/\W/g, '_')}.tak`),
        leaf('LocalTime', writer.start, writer.stop),
        leaf('ReferenceTime', writer.start, writer.stop),
      ],
    );
    const data = writeBinary([
      HEADER,
      ...STAMP,
      CREATOR,
      globalSettings(shot, writer),
      branch('Documents', [], [leaf('Count', 1), document]),
      branch('References', [], []),
      definitions(writer.objects),
      branch('Objects', [], writer.objects),
      branch('Connections', [], writer.connections),
      branch('Takes', [], [leaf('Current', name), take]),
    ]);
    const notes = [`Keys are at ${formatFrameRate(frameRate)} fps. In Blender, import with Animation Offset 0.`];
    if (frameRate.denominator !== 1)
      notes.push('Blender 3.4 places FBX keys by the nearest whole rate, so at this rate they drift off their frames.');
    return { data, notes: [...notes, ...cameraNotes(shot)] };
  },
};
