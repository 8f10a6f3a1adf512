import { readRecording } from '../../core/take/takeReader.ts';
import { startStudio } from './studio.ts';

export const TRAIT = 'ItemMotion:Cam';

/** The take's stored rows: a time, then position, rotation and scale. */
export function storedRows({ engine }, number = 1) {
  const { project, store } = engine.workspace.session;
  const take = Object.values(project.takes).find((each) => each.number === number);
  const { rows, count } = readRecording(store, take.recording, 9);
  return Array.from({ length: count }, (_, row) => [...rows.subarray(10 * row, 10 * row + 10)]);
}

/** The camera's X at a frame, as its chosen take gives it. */
export async function playedX(studio, frame) {
  return (await studio.type(`PlayTakes on\nGoToFrame ${frame}\nGetItem Cam`)).position[0];
}

/** A studio with a two-second range, where the device "Wand" drives the camera "Cam", whose own X is -1. */
export async function startRig(options = {}) {
  const studio = await startStudio(options);
  const wand = await studio.addDevice('Wand');
  await studio.type('AddCamera Cam\nPosition -1 0 0\nApplyPreset "Handheld Camera" Cam Wand\nLastFrame 60');
  return {
    ...studio,
    studio,
    wand,
    x: async () => (await studio.run('GetItem', 'Cam')).position[0],
    takes: () => studio.run('ListTakes', TRAIT),
    /** Records one pass at 60 Hz in which X is `from` plus the time. */
    async recordRamp(from = 0) {
      wand.send({ XYZ: [from, 0, 0] });
      await studio.run('RecordTake');
      wand.perform(2.1, 60, (time) => ({ XYZ: [from + time, 0, 0] }));
    },
  };
}
