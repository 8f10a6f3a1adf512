/** Tells the performer what becomes of the performance while the link is poor. */
import { KEPT_SECONDS, type Progress } from '../../core/phone/link.ts';
import type { Outbox } from '../../core/phone/outbox.ts';
import { element } from './controls.ts';

/** Seconds of samples without an answer that are no longer the usual wait. */
const BEHIND = 1.5;
const LOSS_SHOWN_MS = 30_000;

let loss = '';
let lossTimer: number | undefined;

const whole = (seconds: number): string => `${Math.max(1, Math.round(seconds))} s`;

/** `forgotten`: the studio no longer knew this page. */
export function noteLoss(seconds: number, forgotten: boolean): void {
  const cause = forgotten ? 'Backlot or its phone manager was restarted' : `the phone keeps only ${KEPT_SECONDS} s`;
  loss = `${whole(seconds)} of your performance had to be dropped: ${cause}.`;
  clearTimeout(lossTimer);
  lossTimer = window.setTimeout(() => (loss = ''), LOSS_SHOWN_MS);
}

function describe({ kept, dropped }: Outbox, trouble: Progress | null): string {
  const keeping = `Keeping your performance (${whole(kept)}).`;
  const over = dropped > 0 ? ` The oldest ${whole(dropped)} had to be dropped.` : '';
  // The advice for other steps is to reload, which would lose what is kept.
  const advice = trouble?.step === 'reached' ? trouble.advice : 'Trying again…';
  if (trouble) return `Link lost. ${keeping}${over} Carry on, and leave this page open. ${advice}`;
  if (kept > BEHIND) return `Waiting for the link. ${keeping}${over} ${loss}`.trim();
  return loss;
}

/** `trouble` says why the link is down, if it is. */
export function showKeeping(outbox: Outbox, trouble: Progress | null): void {
  const text = describe(outbox, trouble);
  if (element('keeping').textContent !== text) element('keeping').textContent = text;
}
