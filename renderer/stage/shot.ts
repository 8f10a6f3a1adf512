import { PerspectiveCamera, type WebGLRenderer } from 'three';
import { drawStage } from './drawing.ts';
import { GRID_LAYER } from './guides.ts';
import { lookThrough, type Size } from './shotCamera.ts';
import type { StageScene } from './stageScene.ts';

const eye = new PerspectiveCamera();

/** Draws what a camera on the stage sees into a view of that shape, and returns the gate. */
export function drawShot(renderer: WebGLRenderer, stage: StageScene, cameraId: string, view: Size): Size {
  const camera = stage.find(cameraId);
  if (!camera) throw new Error(`The stage has no camera with the id ${cameraId}.`);
  const gate = lookThrough(eye, camera, view);
  // With nothing to film, the grid still shows the camera moving.
  if (stage.hasSet) eye.layers.disable(GRID_LAYER);
  else eye.layers.enable(GRID_LAYER);
  drawStage(renderer, stage, eye);
  return gate;
}
