const MAC = navigator.userAgent.includes('Mac');

/** A key press in the form that actions declare, such as `Mod+Shift+Z`. */
export function shortcutOf(event: Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>): string {
  const key = event.key === ' ' ? 'Space' : event.key.length === 1 ? event.key.toUpperCase() : event.key;
  const held = [(MAC ? event.metaKey : event.ctrlKey) && 'Mod', event.altKey && 'Alt', event.shiftKey && 'Shift'];
  return [...held.filter(Boolean), key].join('+');
}

export function describeShortcut(shortcut: string): string {
  return shortcut.replace('Mod', MAC ? '⌘' : 'Ctrl').replace('Arrow', '');
}
