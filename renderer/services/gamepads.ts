import {
  MAX_AXES,
  MAX_BUTTONS,
  MAX_GAMEPADS,
  MAX_ID_LENGTH,
  type GamepadState,
} from '../../core/devices/windowInput.ts';
import type { Notifications } from '../../core/protocol/messages.ts';

/** An effect is short and renewed, so that a page that freezes leaves no motor running. */
const EFFECT_MS = 1000;

/** By index, the timer that renews the effect. */
const rumbling = new Map<number, number>();

function connected(): Gamepad[] {
  const pads = 'getGamepads' in navigator ? navigator.getGamepads() : [];
  return pads.filter((pad): pad is Gamepad => pad?.connected === true).slice(0, MAX_GAMEPADS);
}

/** Some hats rest outside the range that the API promises. */
function within(value: number, min: number): number {
  return Math.min(1, Math.max(min, value || 0));
}

export function readGamepads(): GamepadState[] {
  return connected().map((pad) => ({
    index: pad.index,
    id: pad.id.slice(0, MAX_ID_LENGTH),
    standard: pad.mapping === 'standard',
    rumbles: Boolean(pad.vibrationActuator),
    axes: pad.axes.slice(0, MAX_AXES).map((value) => within(value, -1)),
    buttons: pad.buttons.slice(0, MAX_BUTTONS).map(({ value }) => within(value, 0)),
  }));
}

export function rumble({ index, strength }: Notifications['rumble']): void {
  const play = (): void => {
    const actuator = connected().find((pad) => pad.index === index)?.vibrationActuator;
    const effect = { duration: EFFECT_MS, strongMagnitude: strength, weakMagnitude: strength };
    // A hidden page is refused, and has nothing to stop.
    (strength > 0 ? actuator?.playEffect('dual-rumble', effect) : actuator?.reset())?.catch(() => {});
  };
  clearInterval(rumbling.get(index));
  rumbling.delete(index);
  if (strength > 0) rumbling.set(index, window.setInterval(play, EFFECT_MS / 2));
  play();
}

export function stopRumbling(): void {
  for (const index of rumbling.keys()) rumble({ index, strength: 0 });
}
