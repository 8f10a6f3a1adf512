import { useEffect, useState } from 'react';
import { playedTakesOf } from '../../../core/project/passes.ts';
import { isLensTrait, passLenses, type PassLens } from '../../../core/project/passLenses.ts';
import type { Pass, Project } from '../../../core/project/project.ts';
import { lensOf } from '../../../core/scene/lens.ts';
import { framesPerSecond } from '../../../core/time/frameRate.ts';
import { call } from '../../engine/commands.ts';
import { useStatus } from '../../engine/state.ts';

/** Rows that are only scrolled past cost the engine nothing. */
const SETTLE_MS = 150;

/** What was read for a pass, and of which samples. */
const known = new WeakMap<Pass, { version: string; poses: Record<string, number[]> }>();

/** A pass's lenses at its start. Those that its takes drive are read from the engine, and are undefined until then. */
export function useLenses(project: Project, pass: Pass, start: number): PassLens[] | undefined {
  const recording = useStatus((status) => status.recording);
  const [, redraw] = useState(0);
  const driving = playedTakesOf(project, pass).filter(
    ({ trait, driven }) => driven.length > 0 && isLensTrait(project.traits[trait], pass),
  );
  const version = [start, ...driving.map((take) => take.recording)].join();
  const read = known.get(pass);
  const due = driving.length > 0 && read?.version !== version;
  const frame = start * framesPerSecond(project.scene.frameRate);

  useEffect(() => {
    if (!due || recording) return;
    const ask = async (): Promise<void> => {
      known.set(pass, { version, poses: await call('GetPassPoses', pass.id, frame) });
      redraw((count) => count + 1);
    };
    // It fails only for a pass that has just gone, and its row with it.
    const timer = setTimeout(() => void ask().catch(() => {}), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [due, recording, pass, version, frame]);

  if (due) return undefined;
  const cameras = Object.keys(pass.lenses).flatMap((id) => project.items[id] ?? []);
  return passLenses(project, pass).map((lens) => {
    const camera = cameras.find(({ name }) => name === lens.camera);
    const pose = camera && driving.length > 0 ? read?.poses[camera.id] : undefined;
    if (!camera || !pose) return lens;
    const { focalLength, fStop, focusDistance } = lensOf(camera, pose);
    return { ...lens, focalLength, fStop, focusDistance };
  });
}
