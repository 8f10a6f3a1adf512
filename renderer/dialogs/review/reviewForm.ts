import { z } from 'zod';
import { create } from 'zustand';
import { currentCamera, inOrder, type Project, type Take } from '../../../core/project/project.ts';
import { chosenTake, hasData } from '../../../core/project/traits.ts';
import { MAX_REVIEW_SIDE, rangeProblem } from '../../../core/protocol/review.ts';
import type { Item } from '../../../core/scene/item.ts';
import { lensOf } from '../../../core/scene/lens.ts';
import { slateOf } from '../../../core/take/search.ts';
import { frameAt } from '../../../core/time/frameRate.ts';
import { remembered } from '../../engine/remembered.ts';
import { currentProject, currentStatus } from '../../engine/state.ts';
import { folderOf, stemOf } from '../../services/files.ts';
import type { Size } from '../../stage/shotCamera.ts';
import { storedValues } from '../../stage/stageScene.ts';

const MIN_SIDE = 16;

const formSchema = z.object({
  /** The project that the folder and name were chosen for. */
  project: z.string().default(''),
  folder: z.string().default(''),
  name: z.string().default(''),
  /** An id, or empty for the chosen takes. */
  take: z.string().default(''),
  camera: z.string().default(''),
  first: z.number().default(0),
  last: z.number().default(0),
  format: z.enum(['video', 'png']).default('video'),
  width: z.number().default(1280),
  slate: z.boolean().default(true),
  timecode: z.boolean().default(true),
  lens: z.boolean().default(true),
});
export type ReviewForm = z.infer<typeof formSchema>;

export const useReviewForm = remembered('review', formSchema);
export const useReviewDialog = create(() => ({ open: false }));

/** The camera's shape in even numbers, which video needs. */
export function sizeOf(camera: Item, width: number): Size {
  const even = (side: number): number => 2 * Math.round(side / 2);
  return { width: even(width), height: even(even(width) / lensOf(camera, storedValues(camera)).aspect) };
}

/** A take's own frames and camera, or else the timeline's frames. */
export function choicesFor(project: Project, take: Take | undefined): Partial<ReviewForm> {
  const { firstFrame, lastFrame, frameRate } = project.scene;
  if (!take) return { take: '', first: firstFrame, last: lastFrame };
  const item = project.items[project.traits[take.trait].item];
  const range = { first: frameAt(take.start, frameRate), last: frameAt(take.end, frameRate) };
  return { take: take.id, ...range, ...(item.type === 'camera' && { camera: item.id }) };
}

/** Of the named take, or else of the chosen one that moves the camera, or else of any chosen one. */
export function slateFor(project: Project, form: ReviewForm): string {
  const chosen = inOrder(project.traits)
    .map((trait): Take | undefined => chosenTake(project, trait))
    .filter(hasData);
  let take: Take | undefined = project.takes[form.take];
  for (let id: string | null = form.camera; id !== null; id = project.items[id].parent)
    take ??= chosen.find(({ trait }) => project.traits[trait].item === id);
  take ??= chosen.at(0);
  return take ? slateOf(take) : project.scene.slate.scene + project.scene.slate.shot;
}

export function problemOf(project: Project, form: ReviewForm): string | undefined {
  const camera = project.items[form.camera];
  if (!camera) return 'Add a camera to render through.';
  if (form.take && !project.takes[form.take]) return 'That take is gone. Choose another.';
  if (Object.values(sizeOf(camera, form.width)).some((side) => side < MIN_SIDE || side > MAX_REVIEW_SIDE))
    return `Width and height are ${MIN_SIDE} to ${MAX_REVIEW_SIDE} pixels.`;
  if (!form.folder.trim()) return 'Give a folder.';
  if (!/^[^/\\]+$/.test(form.name.trim())) return 'Give a name without slashes.';
  return rangeProblem(form.first, form.last);
}

export function showReviewDialog(): void {
  const project = currentProject();
  const path = currentStatus().project;
  if (useReviewForm.getState().project !== path)
    useReviewForm.setState({ project: path, folder: folderOf(path), name: stemOf(path) });
  useReviewForm.setState({ camera: currentCamera(project)?.id ?? '', ...choicesFor(project, undefined) });
  useReviewDialog.setState({ open: true });
}
