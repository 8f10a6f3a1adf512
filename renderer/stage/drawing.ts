import { NeutralToneMapping, PCFShadowMap, WebGLRenderer, type Camera } from 'three';
import type { StageScene } from './stageScene.ts';

/** Gives undefined where there is no WebGL 2. */
export function createRenderer(canvas: HTMLCanvasElement): WebGLRenderer | undefined {
  const context = canvas.getContext('webgl2', { alpha: false, antialias: true });
  if (!context) return undefined;
  const renderer = new WebGLRenderer({ canvas, context });
  renderer.toneMapping = NeutralToneMapping;
  renderer.shadowMap.enabled = true;
  renderer.shadowMap.type = PCFShadowMap;
  renderer.shadowMap.autoUpdate = false;
  return renderer;
}

export function drawStage(renderer: WebGLRenderer, stage: StageScene, camera: Camera): void {
  renderer.shadowMap.needsUpdate = stage.shadowsStale;
  stage.shadowsStale = false;
  renderer.render(stage.scene, camera);
}

/** A page may hold only a few contexts, so this one is given up now and not when it is collected. */
export function releaseRenderer(renderer: WebGLRenderer): void {
  renderer.dispose();
  if (!renderer.getContext().isContextLost()) renderer.forceContextLoss();
}
