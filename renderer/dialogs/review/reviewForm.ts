import { z } from 'zod';
import { create } from 'zustand';
import type { ExportOptions } from '../../../core/export/options.ts';
import { passChoice, passOf, passSlate, passTakes } from '../../../core/project/passes.ts';
import { camerasOf } from '../../../core/project/passLenses.ts';
import { currentCamera, inOrder, type Pass, type Project, type Take } from '../../../core/project/project.ts';
import { chosenTake, hasData } from '../../../core/project/traits.ts';
import { MAX_REVIEW_SIDE, rangeProblem } from '../../../core/protocol/review.ts';
import type { Item } from '../../../core/scene/item.ts';
import { lensOf } from '../../../core/scene/lens.ts';
import { passSummary } from '../../../core/take/passSummary.ts';
import { frameAt } from '../../../core/time/frameRate.ts';
import { remembered } from '../../engine/remembered.ts';
import { currentProject, currentStatus } from '../../engine/state.ts';
import { folderOf, stemOf } from '../../services/files.ts';
import { storedValues } from '../../stage/placed.ts';
import type { Size } from '../../stage/shotCamera.ts';

const MIN_SIDE = 16;

const formSchema = z.object({
  /** The project that the folder and name were chosen for. */
  project: z.string().default(''),
  folder: z.string().default(''),
  name: z.string().default(''),
  /** A pass's id, or empty for the chosen takes. */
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

/** A pass's own frames and camera, or else the timeline's frames. */
export function choicesFor(project: Project, pass: Pass | undefined): Partial<ReviewForm> {
  const { firstFrame, lastFrame, frameRate } = project.scene;
  if (!pass) return { take: '', first: firstFrame, last: lastFrame };
  const { start, end } = passSummary(project, pass);
  const cameras = camerasOf(
    project,
    passTakes(project, pass).map(({ trait }) => trait),
  );
  const camera = cameras.find((each) => each === currentCamera(project)) ?? cameras.at(0);
  return {
    take: pass.id,
    first: frameAt(start, frameRate),
    last: frameAt(end, frameRate),
    ...(camera && { camera: camera.id }),
  };
}

/** Of the named pass or the chosen one. With a mixed choice, of the take that moves the camera, or else of any. */
export function slateFor(project: Project, form: ReviewForm): string {
  const chosen = inOrder(project.traits)
    .map((trait): Take | undefined => chosenTake(project, trait))
    .filter(hasData);
  let take: Take | undefined;
  for (let id: string | null = form.camera; id !== null; id = project.items[id].parent)
    take ??= chosen.find(({ trait }) => project.traits[trait].item === id);
  const { pass: whole, mixed } = passChoice(project);
  const pass = form.take ? project.passes[form.take] : (whole ?? passOf(project, take ?? chosen.at(0)));
  if (!pass) return project.scene.slate.scene + project.scene.slate.shot;
  return passSlate(pass) + (mixed && !form.take ? ', mixed' : '');
}

/** The export that holds the same takes and frames. */
export function asExport({ take, first, last }: ReviewForm): ExportOptions {
  return { passes: take ? [take] : undefined, range: { first, last } };
}

export function problemOf(project: Project, form: ReviewForm): string | undefined {
  const camera = project.items[form.camera];
  if (!camera) return 'Add a camera to render through.';
  if (form.take && !project.passes[form.take]) return 'That take is gone. Choose another.';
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
