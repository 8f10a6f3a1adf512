// Runs in Chromium: prepares frames of one file with Backlot's stage, and with plain three.
import { AnimationMixer, DirectionalLight, PerspectiveCamera, Scene } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { clone } from 'three/addons/utils/SkeletonUtils.js';
import { rigsOf } from '../../core/model/rig.ts';
import { Stage } from '../../core/scene/stage.ts';
import { createRenderer, drawStage } from '../../renderer/stage/drawing.ts';
import { ModelStore } from '../../renderer/stage/modelStore.ts';
import { StageScene } from '../../renderer/stage/stageScene.ts';
import { createSky } from '../../renderer/stage/surroundings.ts';

const page = globalThis;
const bytesOf = async (name) => (await fetch(`/${encodeURIComponent(name)}`)).arrayBuffer();

/** It includes the engine's share, which is working out the poses. */
async function ours(renderer, items) {
  const scene = new StageScene({ models: new ModelStore(bytesOf) });
  const rigs = new Map();
  for (const { rig } of items) if (rig) rigs.set(rig.asset, new Uint8Array(await bytesOf(rig.asset)));
  const stage = new Stage(items, undefined, rigsOf({ asset: (id) => rigs.get(id) }));
  const byId = Object.fromEntries(items.map((item) => [item.id, item]));
  scene.workLight = true;
  scene.update(byId, {});
  await scene.whenComplete();
  if (scene.loading.failed.length > 0) throw new Error(scene.loading.failed[0].cause);
  return (eye, time) => {
    scene.update(byId, stage.poses(time));
    drawStage(renderer, scene, eye);
  };
}

async function plain(renderer, file, places) {
  const { scene: model, animations } = await new GLTFLoader().parseAsync(await bytesOf(file), '');
  const scene = new Scene().add(new DirectionalLight(), new DirectionalLight());
  scene.environment = createSky();
  const mixers = places.map(({ x, start }) => {
    const copy = clone(model).translateX(x);
    const mixer = new AnimationMixer(copy);
    mixer.clipAction(animations[0]).play();
    scene.add(copy);
    return { mixer, start };
  });
  if (places.length === 0) scene.add(model);
  return (eye, time) => {
    for (const { mixer, start } of mixers) mixer.setTime(time - start);
    renderer.render(scene, eye);
  };
}

/** For each contender: the median milliseconds of a frame on the page's thread, and its draw calls and triangles. */
page.compareFrames = async ({ items, file, places, distance, frames }) => {
  const renderer = createRenderer(page.document.createElement('canvas'));
  renderer.setSize(64, 36);
  const gl = renderer.getContext();
  const contenders = [await ours(renderer, items), await plain(renderer, file, places)];
  const eye = new PerspectiveCamera(60, 16 / 9, 0.1, 1000);
  const results = contenders.map(() => ({ spent: [] }));
  for (let frame = -frames / 2; frame < frames; frame++) {
    eye.position.set(distance * Math.sin(frame / 50), distance, distance * Math.cos(frame / 50));
    eye.lookAt(0, 0, 0);
    for (const [index, draw] of contenders.entries()) {
      const started = performance.now();
      draw(eye, 10 + frame / 30);
      if (frame >= 0) results[index].spent.push(performance.now() - started);
      Object.assign(results[index], renderer.info.render);
      // Waits for the picture, so that no frame is held up by the one before.
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    }
  }
  return results.map(({ spent, calls, triangles }) => ({
    ms: spent.sort((a, b) => a - b)[spent.length >> 1],
    calls,
    triangles,
  }));
};
