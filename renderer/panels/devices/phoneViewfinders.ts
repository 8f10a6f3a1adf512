import { namesOf } from '../../../core/devices/names.ts';
import { cameraOfPhone } from '../../../core/phone/camera.ts';
import { PHONE_KIND } from '../../../core/phone/link.ts';
import { lensOf } from '../../../core/scene/lens.ts';
import { call } from '../../engine/commands.ts';
import { latestFrame } from '../../engine/live.ts';
import { currentProject, useEngine } from '../../engine/state.ts';
import { OffscreenStage } from '../../stage/offscreen.ts';
import { storedValues } from '../../stage/placed.ts';

const LONGER_SIDE = 640;
const FRAME_MS = 1000 / 30;
/** A still stage is sent again this often, which tells the phone that a window is open. */
const REFRESH_MS = 1000;
const QUALITIES = [0.7, 0.3, 0.05];
/** As base64 this fits a command's argument. */
const MAX_BYTES = 74_000;

const pause = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

async function picture(stage: OffscreenStage, device: string): Promise<string | undefined> {
  const project = currentProject();
  const camera = cameraOfPhone(project, namesOf(useEngine.getState().devices, device));
  if (!camera) return undefined;
  const { aspect } = lensOf(camera, storedValues(camera));
  const side = (share: number): number => Math.ceil(LONGER_SIDE * Math.min(1, share) - 1e-6);
  const size = { width: side(aspect), height: side(1 / aspect) };
  for (const quality of QUALITIES) {
    const jpeg = await stage.jpeg({ project, poses: latestFrame().items, camera: camera.id, size }, quality);
    if (jpeg.size > MAX_BYTES) continue;
    return btoa(Array.from(new Uint8Array(await jpeg.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(''));
  }
  return undefined;
}

/** Renders a picture only when the phone has shown the last, so a slow link lowers the rate and adds no delay. */
async function feed(device: string, wanted: () => boolean): Promise<void> {
  const stage = new OffscreenStage();
  let sent: { scene: unknown[]; at: number } = { scene: [], at: 0 };
  while (wanted()) {
    const at = performance.now();
    const scene = [currentProject(), JSON.stringify(latestFrame().items)];
    if (at - sent.at > REFRESH_MS || scene.some((part, index) => part !== sent.scene[index])) {
      sent = { scene, at };
      // The phone says so itself when pictures stop coming.
      await picture(stage, device)
        .then((jpeg) => (jpeg === undefined ? undefined : call('ShowOnPhone', device, jpeg)))
        .catch(() => pause(REFRESH_MS));
    }
    await pause(at + FRAME_MS - performance.now());
  }
  stage.dispose();
}

/** Feeds the viewfinder of every phone that is tracking, for as long as the window lives. */
export function feedViewfinders(): void {
  const feeding = new Set<string>();
  const tracking = (): string[] => {
    const { link, managers, devices } = useEngine.getState();
    const ofPhones = managers.filter(({ kind }) => kind === PHONE_KIND).map(({ name }) => name);
    return devices
      .filter(
        ({ manager, enabled, level }) => link === 'open' && ofPhones.includes(manager) && enabled && level === 'ok',
      )
      .map(({ name }) => name);
  };
  useEngine.subscribe(() => {
    for (const device of tracking().filter((name) => !feeding.has(name))) {
      feeding.add(device);
      void feed(device, () => tracking().includes(device)).finally(() => feeding.delete(device));
    }
  });
}
