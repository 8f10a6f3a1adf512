import type { Dispose } from '../../../core/base/signal.ts';
import { currentCamera, type Project, type Take } from '../../../core/project/project.ts';
import { hasData, traitName } from '../../../core/project/traits.ts';
import { lensOf } from '../../../core/scene/lens.ts';
import { call } from '../../engine/commands.ts';
import { currentProject, currentStatus, useEngine } from '../../engine/state.ts';
import { OffscreenStage } from '../../stage/offscreen.ts';
import { storedValues } from '../../stage/stageScene.ts';

const LONGER_SIDE = 160;
const PAUSE_MS = 300;

/** The newest finished take that has no picture, with those of its pass that have none either. */
function nextPass(project: Project, failed: WeakSet<Take>): Take[] {
  const [first, ...others] = Object.values(project.takes)
    .filter((take) => hasData(take) && !take.open && take.thumbnail === null && !failed.has(take))
    .sort((a, b) => b.date - a.date);
  return first ? [first, ...others.filter(({ pass }) => pass !== null && pass === first.pass)] : [];
}

/** The window may be the performer's device, so it does no extra work during a take or its countdown. */
function idle(): boolean {
  const { recording, startsIn } = currentStatus();
  return useEngine.getState().link === 'open' && !recording && startsIn === null;
}

async function photograph(offscreen: OffscreenStage, takes: Take[], wanted: () => boolean): Promise<void> {
  const project = currentProject();
  const camera = currentCamera(project);
  if (!camera) return;
  const [{ trait, number, start, end }] = takes;
  const { numerator, denominator } = project.scene.frameRate;
  const middle = (((start + end) / 2) * numerator) / denominator;
  const poses = await call('GetPoses', middle, traitName(project, project.traits[trait]), number);
  if (!wanted()) return;
  const { aspect } = lensOf(camera, storedValues(camera));
  const side = (share: number): number => Math.ceil(LONGER_SIDE * Math.min(1, share) - 1e-6);
  const size = { width: side(aspect), height: side(1 / aspect) };
  const jpeg = await offscreen.jpeg({ items: project.items, poses, camera: camera.id, size });
  const base64 = btoa(String.fromCharCode(...new Uint8Array(await jpeg.arrayBuffer())));
  for (const { id } of takes) {
    const now = currentProject();
    const take = now.takes[id];
    if (take && wanted()) await call('SetTakeThumbnail', traitName(now, now.traits[take.trait]), take.number, base64);
  }
}

/** Gives finished takes their pictures, a pass at a time. One that fails is tried again once the take has changed. */
export function keepThumbnails(): Dispose {
  const offscreen = new OffscreenStage();
  const failed = new WeakSet<Take>();
  let timer: number | undefined;
  let stopped = false;
  const wanted = (): boolean => !stopped && idle();
  const due = (): Take[] => (wanted() && currentCamera(currentProject()) ? nextPass(currentProject(), failed) : []);

  const work = async (): Promise<void> => {
    const takes = due();
    if (takes.length > 0)
      await photograph(offscreen, takes, wanted).catch(() => takes.forEach((take) => failed.add(take)));
    timer = undefined;
    if (takes.length > 0) schedule();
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
