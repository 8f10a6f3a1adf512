import { useEffect, useEffectEvent, useRef, type RefObject } from 'react';
import { sameName } from '../../../core/base/names.ts';
import { shortcutOf } from '../../ui/shortcuts.ts';

const KEEPS_ITS_KEYS = 'input, textarea, select, [role=dialog], [role=menu]';

export interface MenuKeys {
  /** Where the pointer is in the window, while it is on the canvas. */
  pointer(): { x: number; y: number } | undefined;
  /** Lets Tab move the focus again, even with the pointer resting on the canvas. */
  letTabPass(): void;
}

/** Opens a menu by its key while the pointer or the focus is on the canvas. Among a node's controls Tab moves on. */
export function useMenuKeys(
  canvas: RefObject<HTMLElement | null>,
  keys: string[],
  open: (key: string) => void,
): MenuKeys {
  const pointer = useRef<{ x: number; y: number }>(undefined);
  const passing = useRef(false);

  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const { target } = event;
    if (event.defaultPrevented || document.pointerLockElement || !(target instanceof Element)) return;
    if (target.closest(KEEPS_ITS_KEYS) || !canvas.current?.checkVisibility()) return;
    const shortcut = shortcutOf(event);
    const tab = shortcut === 'Tab';
    if (shortcut === 'Shift+Tab') pointer.current = undefined;
    const focused = tab ? target === canvas.current && !passing.current : canvas.current.contains(target);
    if (tab) passing.current = false;
    const key = keys.find((candidate) => sameName(candidate, shortcut));
    if (!key || !(focused || pointer.current)) return;
    event.preventDefault();
    open(key);
  });

  useEffect(() => {
    const abort = new AbortController();
    const { signal } = abort;
    const follow = ({ clientX: x, clientY: y }: PointerEvent): void => void (pointer.current = { x, y });
    canvas.current?.addEventListener('pointermove', follow, { signal });
    canvas.current?.addEventListener('pointerleave', () => (pointer.current = undefined), { signal });
    // On the document, to come before the window's shortcuts.
    document.addEventListener('keydown', (event) => onKeyDown(event), { signal });
    return () => abort.abort();
  }, [canvas]);

  return {
    pointer: () => pointer.current,
    letTabPass() {
      passing.current = true;
      pointer.current = undefined;
    },
  };
}
