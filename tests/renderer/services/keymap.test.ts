import { expect, test } from 'vitest';
import { claimants, editsText, rebound, suitsNativeMenu } from '../../../renderer/services/keymap.ts';

test('the key goes to the action that was given it last', () => {
  const actions = [{ id: 'a', shortcut: 'K' }, { id: 'b' }, { id: 'c' }];
  const order = (keys) =>
    claimants(actions, keys, 'K')
      .map(({ id }) => id)
      .join('');
  const keys = rebound(rebound({}, 'c', 'K'), 'b', 'K');
  expect(order(keys)).toBe('bca');
  expect(order(rebound(keys, 'c', 'K'))).toBe('cba');
  expect(order(rebound(keys, 'a', null))).toBe('bc');
  expect(order(rebound(keys, 'b', undefined))).toBe('ca');
});

test('text fields keep the keys that edit', () => {
  expect(['K', 'Mod+V', 'Mod+Shift+Z', 'Mod+K', 'F9'].filter(editsText)).toEqual(['K', 'Mod+V', 'Mod+Shift+Z']);
});

test('native menus get only keys that they know', () => {
  expect(['Mod+,', 'ArrowLeft', 'Mod+É', 'Mod++', 'Pause'].filter(suitsNativeMenu)).toEqual(['Mod+,', 'ArrowLeft']);
});
