import { stateOf, STEP_LABELS, STEP_TONES, STEPS, type Progress } from '../../core/phone/link.ts';
import type { PhoneState } from '../../core/phone/messages.ts';
import { element, write } from './controls.ts';
import { showTakes } from './takes.ts';

const NOTICE_MS = 6000;

let noticeTimer: number | undefined;

export function showProgress(progress: Progress, canStart: boolean): void {
  const pairing = element('pairing');
  pairing.hidden = progress.step === 'done';
  for (const other of element('page').children) (other as HTMLElement).inert = other !== pairing && !pairing.hidden;
  element('start').hidden = !canStart;
  write('advice', progress.advice);
  const rows = STEPS.map((step) => {
    const state = stateOf(step, progress);
    const [row, mark] = [document.createElement('li'), document.createElement('span')];
    mark.textContent = state === 'later' ? '' : state;
    mark.dataset.tone = STEP_TONES[state];
    row.append(`${STEP_LABELS[step]} `, mark);
    return row;
  });
  element('steps').replaceChildren(...rows);
}

export function showState(state: PhoneState): void {
  const { name, recording, playing, startsIn, frame, blind, warning } = state;
  showTakes(state);
  const counting = startsIn !== null;
  element('page').toggleAttribute('data-recording', recording);
  write('name', name);
  write(
    'transport',
    counting ? `Recording in ${startsIn}` : `${recording ? 'Recording' : 'Frame'} ${Math.floor(frame)}`,
  );
  write('record', recording || counting ? 'Stop' : 'Record');
  write('play', playing ? 'Pause' : 'Play');
  write('blind', blind ?? '');
  write('warning', warning ?? '');
}

export function showNotice(text: string): void {
  write('notice', text);
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => write('notice', ''), NOTICE_MS);
}

export async function showPicture(jpeg: Blob): Promise<void> {
  const picture = await createImageBitmap(jpeg);
  const canvas = element<HTMLCanvasElement>('picture');
  [canvas.width, canvas.height] = [picture.width, picture.height];
  canvas.getContext('2d')?.drawImage(picture, 0, 0);
  picture.close();
}

/** The browser lets the lock go whenever the page is hidden. */
export async function stayAwake(): Promise<void> {
  if (document.hidden) return;
  try {
    await navigator.wakeLock.request('screen');
  } catch {
    showNotice('This browser will not keep the screen awake. Turn off the phone’s auto-lock.');
  }
}
