import { HEARTBEAT_SECONDS, INPUT, type WindowInput } from '../../core/devices/windowInput.ts';
import { tell } from '../engine/connection.ts';
import { rumbleAsked } from '../engine/events.ts';
import { useEngine } from '../engine/state.ts';
import { readGamepads, rumble, stopRumbling } from './gamepads.ts';

/** On a timer, since animation frames slow down with the Viewport. */
const POLL_MS = 4;
const HEARTBEAT_MS = HEARTBEAT_SECONDS * 1000;

/** The keyboard and mouse. Call `sendInput` after a change. */
export const desk = { flying: false, held: new Set<string>(), mouse: [0, 0, 0] as WindowInput['mouse'] };

let sent = '';
let sentAt = 0;
let timer: number | undefined;

/**
 * Sends the state if it changed or a heartbeat is due, and keeps doing so while anything could be held. `at` is when it
 * changed, in the page's milliseconds.
 */
export function sendInput(at = performance.now()): void {
  const active = document.hasFocus() && !document.hidden;
  const gamepads = active ? readGamepads() : [];
  const input: WindowInput = { active, flying: desk.flying, held: [...desk.held], mouse: desk.mouse, gamepads };
  const text = JSON.stringify(input);
  if (text !== sent || performance.now() - sentAt >= HEARTBEAT_MS - POLL_MS) {
    tell(INPUT, [{ ...input, windowTime: at / 1000 }]);
    sent = text;
    sentAt = performance.now();
  }
  if (gamepads.length === 0) stopRumbling();
  clearTimeout(timer);
  if (gamepads.length > 0) timer = window.setTimeout(() => sendInput(), POLL_MS);
  else if (desk.flying) timer = window.setTimeout(() => sendInput(), HEARTBEAT_MS);
}

/** Offers this window's keyboard, mouse and gamepads to the engine, for the life of the page. */
export function offerInput(): void {
  for (const event of ['focus', 'blur', 'gamepadconnected', 'gamepaddisconnected'])
    window.addEventListener(event, () => sendInput());
  document.addEventListener('visibilitychange', () => sendInput());
  rumbleAsked.on(rumble);
  useEngine.subscribe(({ link }, before) => {
    if (link === before.link) return;
    sent = '';
    stopRumbling();
    sendInput();
  });
}
