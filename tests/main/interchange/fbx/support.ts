import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Matrix4, Vector3 } from 'three';
import { evaluateEnvelope } from '../../../../core/scene/keys.ts';
import { scratchFolder } from '../../../support/files.ts';
import { hpbMatrix, moving, product, scaling } from '../../../support/matrices.ts';

export const MIRROR = scaling([1, 1, -1]);

export const valueAt = (item, channel, time) =>
  item.envelopes?.[channel] ? evaluateEnvelope(item.envelopes[channel], time) : item.values[channel];

/** An imported item's world matrix, right-handed and in the file's unit. */
export function worldOf(items, item, time) {
  const three = (group, parts) => [...parts].map((part) => valueAt(item, `${group}.${part}`, time));
  const local = [moving(three('Position', 'XYZ')), hpbMatrix(three('Rotation', 'HPB')), scaling(three('Scale', 'XYZ'))];
  const above = item.parent === undefined ? [] : [worldOf(items, items[item.parent], time)];
  return product(...above, MIRROR, ...local, MIRROR);
}

/** The least X, Y and Z of a model in metres, then the greatest. */
export function boundsOf({ items, metresPerUnit }, item) {
  const world = new Matrix4().fromArray(worldOf(items, item, 0).flat()).transpose();
  const points = item.parts.flatMap(({ positions }) =>
    Array.from({ length: positions.length / 3 }, (_, at) =>
      new Vector3().fromArray(positions, at * 3).applyMatrix4(world),
    ),
  );
  return [Math.min, Math.max].flatMap((pick) =>
    [...'xyz'].map((axis) => pick(...points.map((point) => point[axis])) * metresPerUnit),
  );
}

export const SECOND = 46_186_158_000;

export function saved(data, folder = scratchFolder()) {
  writeFileSync(join(folder, 'a.fbx'), data);
  return join(folder, 'a.fbx');
}

const props = (table) =>
  `Properties70: {\n${Object.entries(table)
    .map(([name, value]) => `P: "${name}", "", "", "",${value}\n`)
    .join('')}}\n`;
export const object = (kind, id, name, subtype, table = {}, rest = '') =>
  `${kind}: ${id}, "${kind}::${name}", "${subtype}" {\n${props(table)}${rest}}\n`;
export const array = (name, values) => `${name}: *${values.length} {\na: ${values}\n}\n`;
export const ascii = (objects, links = [], settings = {}) =>
  `; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\nGlobalSettings: {\n${props(settings)}}\n` +
  `Objects: {\n${objects.join('')}}\nConnections: {\n` +
  links.map(([from, to, name]) => (name ? `C: "OP",${from},${to}, "${name}"\n` : `C: "OO",${from},${to}\n`)).join('') +
  '}\n';
