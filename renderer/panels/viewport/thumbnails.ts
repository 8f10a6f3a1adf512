import type { Dispose } from '../../../core/base/signal.ts';
import { ownTakes, passesInOrder } from '../../../core/project/passes.ts';
import { currentCamera, type Pass, type Project, type Take } from '../../../core/project/project.ts';
import { traitName } from '../../../core/project/traits.ts';
import { lensOf } from '../../../core/scene/lens.ts';
import { passSummary } from '../../../core/take/passSummary.ts';
import { call } from '../../engine/commands.ts';
import { currentProject, currentStatus, useEngine } from '../../engine/state.ts';
import { OffscreenStage } from '../../stage/offscreen.ts';
import { storedValues } from '../../stage/placed.ts';

const LONGER_SIDE = 160;
const PAUSE_MS = 300;

/** The take that holds a pass's picture. */
function holder(project: Project, pass: Pass): Take | undefined {
  return ownTakes(project, pass).at(-1);
}

/** The newest finished pass that has no picture. */
function nextPass(project: Project, failed: WeakSet<Take>): Pass | undefined {
  return passesInOrder(project).findLast((pass) =>
    ownTakes(project, pass).every((take) => !take.open && take.thumbnail === null && !failed.has(take)),
  );
}

/** The window may be the performer's device, so it does no extra work during a take or its countdown. */
function idle(): boolean {
  const { recording, startsIn } = currentStatus();
  return useEngine.getState().link === 'open' && !recording && startsIn === null;
}

async function photograph(offscreen: OffscreenStage, pass: Pass, wanted: () => boolean): Promise<void> {
  const project = currentProject();
  const current = currentCamera(project);
  const shotWith = Object.keys(pass.lenses).filter((id) => id in project.items);
  const camera = current && (shotWith.length === 0 || current.id in pass.lenses) ? current : project.items[shotWith[0]];
  if (!camera) return;
  const { start, end } = passSummary(project, pass);
  const { numerator, denominator } = project.scene.frameRate;
  const middle = (((start + end) / 2) * numerator) / denominator;
  const poses = await call('GetPassPoses', pass.id, middle);
  if (!wanted()) return;
  const { aspect } = lensOf(camera, storedValues(camera));
  const side = (share: number): number => Math.ceil(LONGER_SIDE * Math.min(1, share) - 1e-6);
  const size = { width: side(aspect), height: side(1 / aspect) };
  const jpeg = await offscreen.jpeg({ project, poses, camera: camera.id, size });
  const base64 = btoa(String.fromCharCode(...new Uint8Array(await jpeg.arrayBuffer())));
  const now = currentProject();
  const take = holder(now, pass);
  if (take && wanted()) await call('SetTakeThumbnail', traitName(now, now.traits[take.trait]), take.number, base64);
}

/** Gives finished passes their pictures, one at a time. One that fails is tried again once it has changed. */
export function keepThumbnails(): Dispose {
  const offscreen = new OffscreenStage();
  const failed = new WeakSet<Take>();
  let timer: number | undefined;
  let stopped = false;
  const wanted = (): boolean => !stopped && idle();

  const work = async (): Promise<void> => {
    const project = currentProject();
    const pass = wanted() && currentCamera(project) ? nextPass(project, failed) : undefined;
    if (pass)
      await photograph(offscreen, pass, wanted).catch(() =>
        ownTakes(project, pass).forEach((take) => failed.add(take)),
      );
    timer = undefined;
    if (pass) schedule();
  };
  const schedule = (): void => {
    if (!stopped) timer ??= window.setTimeout(() => void work(), PAUSE_MS);
  };

  const unsubscribe = useEngine.subscribe(schedule);
  schedule();
  return () => {
    stopped = true;
    unsubscribe();
    clearTimeout(timer);
    offscreen.dispose();
  };
}
