import { expect, test } from 'vitest';
import { addItem } from '../../../../core/project/build.ts';
import { emptyProject } from '../../../../core/project/project.ts';
import { outlineRows } from '../../../../renderer/panels/outliner/rows.ts';

test('children follow their parent, and a filter finds them in a closed branch', () => {
  const project = emptyProject();
  const rig = addItem(project, 'null', 'Rig');
  addItem(project, 'light', 'Sun');
  addItem(project, 'camera', 'Cam', { parent: rig.id });
  const outline = (closed, filter) =>
    outlineRows(project.items, new Set(closed), filter).map(({ item, depth }) => '-'.repeat(depth) + item.name);
  expect(outline([], '')).toEqual(['Rig', '-Cam', 'Sun']);
  expect(outline([rig.id], '')).toEqual(['Rig', 'Sun']);
  expect(outline([rig.id], ' CA')).toEqual(['Rig', '-Cam']);
});
