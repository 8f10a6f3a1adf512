/** A file's objects, with their properties and the connections between them. */
import { UserError } from '../../../core/base/errors.ts';
import type { SourceFile } from '../kit/importer.ts';
import { parseAscii } from './asciiParser.ts';
import { parseBinary } from './binaryParser.ts';
import { MAGIC, NAME_SEPARATOR, TICKS_PER_SECOND } from './format.ts';
import { childOf, childrenOf, textOf, type FbxRecord, type Value } from './record.ts';

/** Files of FBX 2020 and later may declare this finer tick. */
const NEWER_TICKS_PER_SECOND = 141_120_000;
const OLDER_TICKS_DEFINITION = 127;

type Properties = ReadonlyMap<string, Value[]>;

function propertiesOf(record: FbxRecord | undefined): Properties {
  const list = childrenOf(childOf(record, 'Properties70'), 'P');
  return new Map(list.map(({ values }) => [String(values[0]), values.slice(4)]));
}

export class FbxObject {
  readonly record: FbxRecord;
  readonly id: string;
  readonly kind: string;
  readonly name: string;
  readonly subtype: string;
  /** What is connected to this object or to one of its properties, in the file's order. */
  readonly links: { source: FbxObject; property?: string }[] = [];
  readonly #own: Properties;
  readonly #template: Properties | undefined;

  constructor(record: FbxRecord, template?: Properties) {
    const [id = '', name = '', subtype = ''] = record.values.slice(0, 3).map(String);
    this.record = record;
    this.id = id;
    this.kind = record.name;
    this.name = name.includes(NAME_SEPARATOR) ? name.split(NAME_SEPARATOR)[0] : name.replace(/^\w*::/, '');
    this.subtype = subtype;
    this.#own = propertiesOf(record);
    this.#template = template;
  }

  /** Whether the object itself, and not its template, sets a property. */
  sets(name: string): boolean {
    return this.#own.has(name);
  }

  /** The first of its own properties whose name matches. */
  find(pattern: RegExp): string | undefined {
    return [...this.#own.keys()].find((name) => pattern.test(name));
  }

  values(name: string): Value[] {
    return this.#own.get(name) ?? this.#template?.get(name) ?? [];
  }

  number(name: string, usual: number, part = 0): number {
    return Number(this.values(name)[part] ?? usual);
  }

  sources(kind: string): FbxObject[] {
    return this.links.filter(({ source, property }) => source.kind === kind && !property).map(({ source }) => source);
  }
}

export interface FbxDocument {
  objects: FbxObject[];
  settings: FbxObject;
  /** The library that wrote it, and the application that it was saved from. */
  creator: string;
  application: string;
  activeStack: string;
  ticksPerSecond: number;
}

export function readDocument(file: SourceFile): FbxDocument {
  const binary = MAGIC.subarray(0, 18).equals(file.bytes.subarray(0, 18));
  const root = binary ? parseBinary(file.bytes, file.decode) : parseAscii(file.text());
  const [objectList, connections] = ['Objects', 'Connections'].map((name) => childOf(root, name));
  if (!objectList || !connections) throw new UserError('it is cut short: its objects or their connections are missing');

  const templates = new Map<string, Properties>();
  for (const type of childrenOf(childOf(root, 'Definitions'), 'ObjectType')) {
    for (const template of childrenOf(type, 'PropertyTemplate')) {
      const key = type.values[0] === 'NodeAttribute' ? template.values[0] : type.values[0];
      templates.set(String(key), propertiesOf(template));
    }
  }
  const objects = objectList.children.map((record) => {
    const key = record.name === 'NodeAttribute' ? `Fbx${String(record.values[2])}` : record.name;
    return new FbxObject(record, templates.get(key));
  });
  const byId = new Map(objects.map((object) => [object.id, object]));
  for (const { values } of connections.children) {
    const [, from, to, property] = values.map(String);
    const source = byId.get(from);
    if (source) byId.get(to)?.links.push({ source, property });
  }

  const header = childOf(root, 'FBXHeaderExtension');
  const ticks = childOf(childOf(header, 'OtherFlags'), 'TCDefinition')?.values[0] ?? OLDER_TICKS_DEFINITION;
  return {
    objects,
    settings: new FbxObject(childOf(root, 'GlobalSettings') ?? root),
    creator: textOf(header, 'Creator'),
    application: String(propertiesOf(childOf(header, 'SceneInfo')).get('LastSaved|ApplicationName')?.[0] ?? ''),
    activeStack: textOf(childOf(root, 'Takes'), 'Current'),
    ticksPerSecond: ticks === OLDER_TICKS_DEFINITION ? TICKS_PER_SECOND : NEWER_TICKS_PER_SECOND,
  };
}
