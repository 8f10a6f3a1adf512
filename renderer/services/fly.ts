import type { Dispose } from '../../core/base/signal.ts';
import { FLY_KEYS } from '../../core/devices/windowInput.ts';
import { shortcutOf } from '../ui/shortcuts.ts';
import { actionFor } from './actions.ts';
import { recordTake } from './recording.ts';
import { desk, sendInput } from './windowInput.ts';

/** A notch in pixels, lines and pages: by `WheelEvent.deltaMode`. */
const NOTCH = [100, 3, 1];

/** Gives the keyboard and mouse to the Keyboard device. Call it while the pointer is locked. */
export function fly(): Dispose {
  const abort = new AbortController();
  const on = <Name extends keyof WindowEventMap>(name: Name, handle: (event: WindowEventMap[Name]) => void): void => {
    const listener = (event: WindowEventMap[Name]): void => {
      handle(event);
      sendInput(event.timeStamp);
    };
    window.addEventListener(name, listener, { capture: true, passive: false, signal: abort.signal });
  };
  const keep = (event: Event): void => {
    event.preventDefault();
    event.stopPropagation();
  };
  const press = (key: string): void => {
    if (FLY_KEYS.includes(key)) desk.held.add(key);
  };

  on('keydown', (event) => {
    if (event.key === 'Escape') return document.exitPointerLock();
    const records = actionFor(shortcutOf(event))?.id === 'transport.record';
    if (!records && (event.ctrlKey || event.metaKey || event.altKey)) return;
    keep(event);
    if (!records) press(event.code);
    else if (!event.repeat) recordTake();
  });
  on('keyup', (event) => {
    keep(event);
    desk.held.delete(event.code);
    // macOS reports no key that is let go while Command is down.
    if (event.key === 'Meta') desk.held.clear();
  });
  on('mousedown', (event) => {
    keep(event);
    press(`Mouse${event.button}`);
  });
  on('mouseup', (event) => desk.held.delete(`Mouse${event.button}`));
  on('contextmenu', keep);
  on('mousemove', (event) => {
    desk.mouse[0] += event.movementX;
    desk.mouse[1] += event.movementY;
  });
  on('wheel', (event) => {
    keep(event);
    // With Shift down, some systems turn the wheel sideways.
    desk.mouse[2] -= (event.deltaY || (event.shiftKey ? event.deltaX : 0)) / NOTCH[event.deltaMode];
  });
  on('blur', (event) => event.target === window && document.exitPointerLock());

  desk.flying = true;
  sendInput();
  return () => {
    abort.abort();
    desk.flying = false;
    desk.held.clear();
    sendInput();
  };
}
