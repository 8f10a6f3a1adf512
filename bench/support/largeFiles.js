// glTF files of a large set and of a walking figure.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Document, NodeIO } from '@gltf-transform/core';
import { SphereGeometry } from 'three';
import { figure } from '../../main/interchange/models/figure.ts';
import { Library } from '../../main/interchange/models/library.ts';
import { seeded, times } from './numbers.js';

export const TRIANGLES_EACH = 400;

/** Boulders on a square, each with a shape of its own and one of 20 materials. */
export async function writeSetGlb(folder, objects) {
  const random = seeded(3);
  const document = new Document();
  const [buffer, scene] = [document.createBuffer(), document.createScene()];
  const list = (type, array) => document.createAccessor('', buffer).setType(type).setArray(array);
  const materials = times(20, () =>
    document
      .createMaterial()
      .setBaseColorFactor([...times(3, random), 1])
      .setMetallicFactor(0),
  );
  const { attributes, index } = new SphereGeometry(0.5, 20, 11);
  const side = Math.ceil(Math.sqrt(objects));
  for (let object = 0; object < objects; object++) {
    const stretch = times(3, () => 0.6 + random());
    const primitive = document
      .createPrimitive()
      .setAttribute(
        'POSITION',
        list(
          'VEC3',
          attributes.position.array.map((value, at) => value * stretch[at % 3]),
        ),
      )
      .setAttribute('NORMAL', list('VEC3', attributes.normal.array.slice()))
      .setIndices(list('SCALAR', index.array.slice()))
      .setMaterial(materials[Math.floor(random() * materials.length)]);
    const node = document.createNode(`Rock ${object}`).setMesh(document.createMesh().addPrimitive(primitive));
    scene.addChild(node.setTranslation([2 * (object % side) - side, 0, 2 * Math.floor(object / side) - side]));
  }
  const path = join(folder, `Set ${objects}.glb`);
  writeFileSync(path, await new NodeIO().writeBinary(document));
  return path;
}

export async function writeWalkerGlb(folder) {
  const { nodes, clips } = figure();
  const library = new Library(() => {});
  await library.add(nodes);
  const document = await new NodeIO().readBinary((await library.asset()).data);
  const list = (type, values) => document.createAccessor().setType(type).setArray(Float32Array.from(values));
  const animation = document.createAnimation('Walk');
  for (const { node, path, times: keys, values } of clips.find(({ name }) => name === 'Walk').tracks) {
    const sampler = document.createAnimationSampler().setInput(list('SCALAR', keys));
    sampler.setOutput(list(path === 'rotation' ? 'VEC4' : 'VEC3', values));
    const channel = document.createAnimationChannel().setTargetNode(document.getRoot().listNodes()[node]);
    animation.addSampler(sampler).addChannel(channel.setTargetPath(path).setSampler(sampler));
  }
  const path = join(folder, 'Walker.glb');
  writeFileSync(path, await new NodeIO().writeBinary(document));
  return path;
}
