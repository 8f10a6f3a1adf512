import type { Dispose } from '../../core/base/signal.ts';
import { shortcutOf } from '../ui/shortcuts.ts';
import { actionFor } from './actions.ts';
import { editsText } from './keymap.ts';

const TYPING = 'input:not([type=checkbox], [type=radio], [type=range]), textarea, select, [contenteditable=true]';
const OVERLAY = '[role=dialog], [role=menu], [data-trigger]';
/** The actions that go on while their key is held. */
const REPEATING = new Set(['edit.undo', 'edit.redo', 'transport.previous', 'transport.next']);

/** Gives the actions their keys. A panel keeps a key for itself by calling `preventDefault`. */
export function listenForShortcuts(): Dispose {
  const abort = new AbortController();
  const { signal } = abort;
  /** Someone who moves the focus with Tab expects Space to press the focused control. Others expect it to play. */
  let tabbing = false;

  const handle = (event: KeyboardEvent): void => {
    const target = event.target instanceof Element ? event.target : document.body;
    if (event.defaultPrevented || document.pointerLockElement || target.closest(OVERLAY)) return;
    const shortcut = shortcutOf(event);
    if (target.closest(TYPING) && editsText(shortcut)) return;
    const action = actionFor(shortcut);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat || REPEATING.has(action.id)) action.perform();
  };

  window.addEventListener('pointerdown', () => (tabbing = false), { capture: true, signal });
  window.addEventListener(
    'keydown',
    (event) => {
      if (event.key === 'Tab') tabbing = true;
      if (event.code === 'Space' && !tabbing) handle(event);
    },
    { capture: true, signal },
  );
  window.addEventListener(
    'keydown',
    (event) => {
      if (event.code !== 'Space' || !(event.target instanceof Element && event.target.closest('button, input')))
        handle(event);
    },
    { signal },
  );
  return () => abort.abort();
}
