/** Puts a file's differences from its takes into sentences. */
import { inSeconds, listed } from '../../../core/base/words.ts';
import type { FrameSpan, TakeDifference } from '../../../core/export/differences.ts';
import type { Take } from '../../../core/project/project.ts';
import { countGaps } from '../../../core/take/gaps.ts';
import { frameToSeconds } from '../../../core/time/frameRate.ts';
import type { PlannedFile } from './plan.ts';

export interface Finding {
  take: Take;
  difference: TakeDifference;
}

const MOST_TRAITS_NAMED = 4;

function framesText(spans: readonly FrameSpan[]): string {
  const one = spans.length === 1 && spans[0][0] === spans[0][1];
  const parts = spans.map(([first, last]) => (first === last ? String(first) : `${first} to ${last}`));
  return `${one ? 'frame' : 'frames'} ${listed(parts)}`;
}

/** What there is to say of one take, each without its subject. */
function remarksOn({ take, difference }: Finding, { first, last, frameRate }: PlannedFile): string[] {
  const { seconds, cut, padded, gaps, filled, recovered, empty, fuller } = difference;
  if (empty) return ["holds no motion, since no device drove it. The item's own values stand in"];
  const timeOf = (frame: number): number => frameToSeconds(frame, frameRate);
  // A take seldom ends on a frame, so less than one too many or too few is no news.
  const aFrame = timeOf(1 - 1e-6);
  const lost = [
    ...(cut.before > aFrame ? [`${inSeconds(cut.before)} before frame ${first}`] : []),
    ...(cut.after > aFrame ? [`${inSeconds(cut.after)} after frame ${last}`] : []),
  ];
  const kept = seconds - cut.before - cut.after;
  const held = padded.flatMap((span) => {
    if (take.start - timeOf(span[0]) > aFrame) return `starts late: its first pose is held in ${framesText([span])}`;
    return timeOf(span[1]) - take.end > aFrame ? `ends early: its last pose is held in ${framesText([span])}` : [];
  });
  return [
    lost.length > 0 &&
      `is cut to ${inSeconds(kept)} of its ${inSeconds(seconds)}: the range leaves out ${listed(lost)}`,
    fuller && `is a stub of ${inSeconds(seconds)}, while take ${fuller.slate} runs for ${inSeconds(fuller.seconds)}`,
    ...held,
    gaps.length > 0 && `has ${countGaps(gaps)}, where a device gave nothing usable: ${framesText(gaps)}`,
    filled.length > 0 && `is filled in, not performed, in ${framesText(filled)}`,
    recovered && 'was recovered from a recording that never finished, so its end may be missing',
  ].filter((remark) => typeof remark === 'string');
}

/** Traits of which the same is true share a sentence. */
export function warningsOf(findings: readonly Finding[], file: PlannedFile): string[] {
  const remarks = findings.flatMap((finding) =>
    remarksOn(finding, file).map((remark) => ({ remark, ...finding.difference })),
  );
  return [...Map.groupBy(remarks, ({ slate, remark }) => `${slate} ${remark}`).values()].map((alike) => {
    const [{ slate, remark }] = alike;
    const traits = alike.map(({ trait }) => trait);
    return `Take ${slate} (${listed(traits, MOST_TRAITS_NAMED)}) ${remark}.`;
  });
}
