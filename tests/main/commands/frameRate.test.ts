import { expect, test } from 'vitest';
import { startRig, TRAIT } from '../../support/rig.ts';

test('ChangeFrameRate keeps the timeline and the playhead in seconds, as one step', async () => {
  const { type, recordRamp, engine } = await startRig();
  await recordRamp();
  await type('FirstFrame -15\nGoToFrame 45');
  const state = (firstFrame, frame, lastFrame, framesPerSecond) => ({ firstFrame, frame, lastFrame, framesPerSecond });
  expect(await type('ChangeFrameRate 120\nGetStudio')).toMatchObject(state(-60, 180, 240, 120));
  expect(await type('Undo\nGetStudio')).toMatchObject(state(-15, 45, 60, 30));
  expect(await type('ChangeFrameRate 23.976\nGetStudio')).toMatchObject(state(-12, 36, 48, 24_000 / 1001));
  expect(await type('ChangeFrameRate 30\nGetStudio')).toMatchObject(state(-15, 45, 60, 30));
  expect(engine.workspace.notices.unread).toEqual([]);

  expect(await type('FirstFrame 59\nChangeFrameRate 1\nGetStudio')).toMatchObject({ firstFrame: 2, lastFrame: 3 });
  await expect(type('LastFrame 9000000\nChangeFrameRate 2')).rejects.toThrow('Shorten it first');
  await expect(type('RecordTake\nChangeFrameRate 1')).rejects.toThrow('Stop recording');
});

test('FramesPerSecond keeps the frame numbers, and tells when that cuts a chosen take', async () => {
  const { type, recordRamp, engine } = await startRig();
  const { unread } = engine.workspace.notices;
  await recordRamp();
  await type('FramesPerSecond 24');
  expect(unread).toEqual([]);
  expect(await type('FramesPerSecond 75\nGetStudio')).toMatchObject({ firstFrame: 0, lastFrame: 60 });
  expect(unread).toEqual([
    { level: 'warning', text: expect.stringContaining(`leaves out 1.2 s of the chosen take of ${TRAIT}`) },
  ]);
});
