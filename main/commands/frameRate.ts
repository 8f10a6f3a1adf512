/** The two ways to change the frame rate. Takes and keys lie in seconds, so neither moves them. */
import { UserError } from '../../core/base/errors.ts';
import { inSeconds, listed } from '../../core/base/words.ts';
import { inOrder, MAX_FRAME, type Scene, type Take } from '../../core/project/project.ts';
import { hasData, traitName } from '../../core/project/traits.ts';
import { chosenTakes } from '../../core/take/takeStage.ts';
import { formatFrameRate, frameToSeconds, nearestFrame, parseFrameRate } from '../../core/time/frameRate.ts';
import type { CommandContext } from './context.ts';

/** The seconds of a take that lie outside the timeline. */
function overhang({ start, end }: Take, { firstFrame, lastFrame, frameRate }: Scene): number {
  const within =
    Math.min(end, frameToSeconds(lastFrame, frameRate)) - Math.max(start, frameToSeconds(firstFrame, frameRate));
  return end - start - Math.max(0, within);
}

function warnOfOverhang({ project, workspace }: CommandContext, before: Scene): void {
  const { scene } = project;
  const halfFrame = frameToSeconds(0.5, scene.frameRate);
  const cut = inOrder(project.traits)
    .map(chosenTakes(project))
    .filter(hasData)
    .filter((take) => overhang(take, scene) > overhang(take, before) + halfFrame);
  if (cut.length === 0) return;
  const traits = cut.map(({ trait }) => traitName(project, project.traits[trait]));
  const most = cut.reduce((seconds, take) => Math.max(seconds, overhang(take, scene)), 0);
  workspace.notices.notify(
    'warning',
    `At ${formatFrameRate(scene.frameRate)} fps the timeline leaves out ${inSeconds(most)} of the chosen take of ${listed(traits)}. ` +
      'Lengthen it, or use ChangeFrameRate, which keeps its length in seconds.',
  );
}

export function setRateKeepingFrames(context: CommandContext, text: string): void {
  const rate = parseFrameRate(text);
  const { studio } = context;
  const { frame } = studio;
  const before = context.project.scene;
  studio.refuseWhileRecording('change the frame rate');
  context.edit(({ scene }) => void Object.assign(scene.frameRate, rate));
  studio.seek(frameToSeconds(frame, rate));
  warnOfOverhang(context, before);
}

export function setRateKeepingTimes(context: CommandContext, text: string): void {
  const rate = parseFrameRate(text);
  const { studio } = context;
  const { firstFrame, lastFrame, frameRate } = context.project.scene;
  studio.refuseWhileRecording('change the frame rate');
  const [first, nearestLast] = [firstFrame, lastFrame].map((frame) =>
    nearestFrame(frameToSeconds(frame, frameRate), rate),
  );
  const last = Math.max(first + 1, nearestLast);
  if (first < -MAX_FRAME || last > MAX_FRAME)
    throw new UserError(`At that rate the timeline would reach beyond frame ±${MAX_FRAME}. Shorten it first.`);
  context.edit(({ scene }) => {
    Object.assign(scene.frameRate, rate);
    Object.assign(scene, { firstFrame: first, lastFrame: last });
  });
  // A seek would end a punch-in that is still in its countdown or pre-roll.
  if (!studio.playing && studio.countdown.remaining === null)
    studio.seek(frameToSeconds(nearestFrame(studio.time, rate), rate));
}
