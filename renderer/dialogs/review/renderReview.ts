import { listed } from '../../../core/base/words.ts';
import { passTakes } from '../../../core/project/passes.ts';
import type { Project, Take } from '../../../core/project/project.ts';
import { framePath } from '../../../core/protocol/review.ts';
import { propertyOf } from '../../../core/scene/item.ts';
import { frameToSeconds, type FrameRate } from '../../../core/time/frameRate.ts';
import { formatTimecode, timecodeAfter, timecodeText } from '../../../core/time/timecode.ts';
import { call } from '../../engine/commands.ts';
import { currentProject, currentStatus } from '../../engine/state.ts';
import { describeLens } from '../../stage/describeLens.ts';
import { OffscreenStage } from '../../stage/offscreen.ts';
import { burnIn } from './burnIn.ts';
import { deliver } from './delivery.ts';
import { sizeOf, slateFor, type ReviewForm } from './reviewForm.ts';

interface Job {
  replace: boolean;
  signal: AbortSignal;
  onProgress(frames: number): void;
}

/** A take matters more than a copy, and a copy must not change its subject half-way. */
function checkUndisturbed({ items, traits, scene }: Project): void {
  const { recording, startsIn } = currentStatus();
  if (recording || startsIn !== null) throw new Error('Stop recording before you render a review copy.');
  const now = currentProject();
  if (now.items !== items || now.traits !== traits || now.scene.frameRate !== scene.frameRate)
    throw new Error('The stage changed during the render, so nothing was written.');
}

/** The take's own timecode where it has one, else the timeline's counter. */
function timecodeOf(frame: number, rate: FrameRate, take: Take | undefined): string {
  if (!take?.timecode) return formatTimecode(frame, rate);
  return timecodeText(timecodeAfter(take.timecode, frameToSeconds(frame, rate) - take.start));
}

async function loadWhole(stage: OffscreenStage, { items }: Project): Promise<void> {
  const shown = Object.values(items).filter(({ type, visible }) => type === 'model' && visible);
  const unlinked = shown.filter((item) => propertyOf(item, 'Asset') === '').map(({ name }) => `"${name}"`);
  if (unlinked.length > 0)
    throw new Error(`The geometry of ${listed(unlinked)} is missing. Relink or hide what is missing first.`);
  const names = new Set(shown.map(({ name }) => name));
  const failed = (await stage.load(items)).filter(({ name }) => names.has(name));
  if (failed.length > 0)
    throw new Error(
      `${listed(failed.map(({ name }) => `"${name}"`))} could not be loaded (${failed[0].cause}), so nothing was written.`,
    );
}

/** Paints each frame in turn, and yields its index from 0. */
async function* paint(canvas: HTMLCanvasElement, project: Project, form: ReviewForm, job: Job): AsyncGenerator<number> {
  const context = canvas.getContext('2d', { alpha: false }) as CanvasRenderingContext2D;
  const { items, scene } = project;
  const pass = form.take ? project.passes[form.take] : undefined;
  const take = pass && passTakes(project, pass).find(({ timecode }) => timecode);
  const slate = form.slate ? slateFor(project, form) : '';
  const size = { width: canvas.width, height: canvas.height };
  const stage = new OffscreenStage({ whole: true });
  try {
    await loadWhole(stage, project);
    for (let frame = form.first; frame <= form.last; frame++) {
      const poses = await (pass ? call('GetPassPoses', pass.id, frame) : call('GetPoses', frame));
      job.signal.throwIfAborted();
      checkUndisturbed(project);
      context.drawImage(stage.render({ project, poses, camera: form.camera, size }), 0, 0);
      if (!stage.complete) throw new Error('The graphics card was reset during the render, so nothing was written.');
      burnIn(context, [
        slate,
        form.timecode ? timecodeOf(frame, scene.frameRate, take) : '',
        form.lens ? describeLens(items[form.camera], poses) : '',
      ]);
      yield frame - form.first;
      job.onProgress(frame - form.first + 1);
    }
  } finally {
    stage.dispose();
  }
}

function png(canvas: HTMLCanvasElement): Promise<Blob> {
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The picture was lost.')))),
  );
}

/** Gives the path of the video, or of the first picture. If it rejects, nothing was written. */
export async function renderReview(form: ReviewForm, job: Job): Promise<string> {
  const project = currentProject();
  checkUndisturbed(project);
  const size = sizeOf(project.items[form.camera], form.width);
  const canvas = Object.assign(document.createElement('canvas'), size);
  const video = form.format === 'video' ? await import('./video.ts') : undefined;
  const codec = await video?.chooseCodec(size);
  const extension = codec === undefined ? 'png' : codec === 'avc' ? 'mp4' : 'webm';
  const name = form.name.trim().replace(/\.(mp4|webm|png)$/i, '');
  const path = `${form.folder.replace(/(?<![\\/])$/, '/')}${name}.${extension}`;
  const { first, last } = form;
  await deliver({ path, first, last, replace: job.replace }, async (write) => {
    const frames = paint(canvas, project, form, job);
    if (video && codec) await video.encodeVideo(canvas, frames, { codec, rate: project.scene.frameRate }, write);
    else for await (const index of frames) await write(first + index, await png(canvas));
    job.signal.throwIfAborted();
  });
  return framePath(path, first);
}
