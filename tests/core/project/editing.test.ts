import fc from 'fast-check';
import { produce } from 'immer';
import { expect, test } from 'vitest';
import { builtInNodeTypes } from '../../../core/graph/nodes/index.ts';
import { addItem, clonesOf, findItem, removeItems } from '../../../core/project/build.ts';
import { changesBetween } from '../../../core/project/changes.ts';
import { editable, edited, patched, withNewItems } from '../../../core/project/editing.ts';
import { itemsBy, numberedNames } from '../../../core/project/itemTable.ts';
import { addKey, deleteKey } from '../../../core/project/keying.ts';
import { emptyProject, nextOrder } from '../../../core/project/project.ts';
import { projectStage } from '../../../core/project/projectStage.ts';
import { checkEdit, findFlaw, MAX_NESTING } from '../../../core/project/rules.ts';
import { itemSchema } from '../../../core/scene/item.ts';
import { MOTION_CHANNELS } from '../../../core/scene/itemTypes.ts';
import { Stage } from '../../../core/scene/stage.ts';

const types = builtInNodeTypes();
const newItem = (id, fields) => itemSchema.parse({ id, name: id, type: 'null', order: 1, ...fields });
const plain = (project) => ({ ...project, items: { ...project.items } });
const ids = (items) => items.map(({ id }) => id).sort();

/** A chain two short of the deepest allowed, and loose items. The edits work on both ends of it and on those. */
const DEEPEST = `c${MAX_NESTING - 2}`;
const IDS = ['c0', 'c1', DEEPEST, 'a', 'b', 'c', 'd', 'e'];
const NAMES = ['Lamp', 'lamp', 'Lamp (2)', 'lamp (3)', 'constructor'];

function start() {
  const project = emptyProject();
  for (let depth = 0; depth <= MAX_NESTING - 2; depth++) {
    project.items[`c${depth}`] = newItem(`c${depth}`, { parent: depth > 0 ? `c${depth - 1}` : null });
  }
  for (const [id, parent] of [['a'], ['b', 'a'], ['c', 'b']]) project.items[id] = newItem(id, { parent });
  return project;
}

const CHANGES = {
  add: (draft, { id, other, name, time }) => (draft.items[id] ??= newItem(id, { name, parent: other, order: time })),
  drop: (draft, { id }) => delete draft.items[id],
  remove: (draft, { id }) => draft.items[id] && removeItems(draft, [draft.items[id]]),
  rename: ({ items }, { id, name }) => items[id] && (items[id].name = name),
  parent: ({ items }, { id, other }) => items[id] && (items[id].parent = other),
  target: ({ items }, { id, other }) => items[id] && (items[id].target = other),
  key: ({ items }, { id, time, name }) => items[id] && addKey(items[id], 'Position.X', time, name.length),
  unkey: ({ items }, { id, time }) => items[id] && deleteKey(items[id], MOTION_CHANNELS[0], time),
};
const change = fc.record({
  kind: fc.constantFrom('parent', 'add', ...Object.keys(CHANGES)),
  id: fc.constantFrom(...IDS),
  other: fc.constantFrom(null, ...IDS),
  name: fc.constantFrom(...NAMES),
  time: fc.integer({ min: 0, max: 3 }),
});

function expectSameLookups(table, record) {
  const keys = { name: NAMES.map((name) => name.toLowerCase()), parent: IDS, target: IDS };
  for (const heading in keys) {
    const [fast, slow] = [table, record].map((items) => keys[heading].map(itemsBy(items, heading)).map(ids));
    expect(fast).toEqual(slow);
  }
  expect(nextOrder(table)).toBeGreaterThanOrEqual(nextOrder(record));
}

test('edits, checks, lookups and Undo agree with their whole-project versions, and leave old projects alone', () => {
  const flaws = new Set();
  const property = fc.property(
    fc.array(fc.array(change, { minLength: 1, maxLength: 3 }), { minLength: 8 }),
    (edits) => {
      const history = [{ project: editable(start()), model: start() }];
      for (const changes of edits) {
        const before = history.at(-1);
        expect(numberedNames(before.project.items, 'Lamp', 2)).toEqual(numberedNames(before.model.items, 'Lamp', 2));
        const recipe = (draft) => changes.forEach((each) => CHANGES[each.kind](draft, each));
        const model = produce(before.model, recipe);
        const edit = edited(before.project, recipe);
        const found = changesBetween(before.project, edit.project);
        expect(ids(found)).toEqual(ids(changesBetween(plain(before.project), plain(edit.project))));
        const flaw = findFlaw(model);
        const check = () => checkEdit(before.project, edit.project, found, types);
        if (flaw) {
          flaws.add(flaw.replace(/".*"/, 'X'));
          expect(check).toThrow('That is not possible');
        } else {
          check();
          history.push({ ...edit, model });
        }
      }
      const text = ({ items }) => JSON.stringify(Object.entries(items).sort(([a], [b]) => (a < b ? -1 : 1)));
      for (const { project, model } of history) {
        expect(text(project)).toBe(text(model));
        expectSameLookups(project.items, model.items);
        const animated = [projectStage(project, new Map()), new Stage(Object.values(model.items))];
        expect(animated[0].animated().toSorted()).toEqual(animated[1].animated().toSorted());
      }
      const steps = history.slice(1);
      const undone = patched(
        history.at(-1).project,
        steps.toReversed().flatMap(({ undo }) => undo),
      );
      expect(plain(undone)).toEqual(history[0].model);
      expect(
        plain(
          patched(
            undone,
            steps.flatMap(({ redo }) => redo),
          ),
        ),
      ).toEqual(history.at(-1).model);
    },
  );
  fc.assert(property, { seed: 14, numRuns: 25 });
  expect([...flaws].sort()).toEqual([
    `X is nested more than ${MAX_NESTING} deep`,
    'X would be its own parent',
    'a parent of X is missing',
    'the target of X is missing',
  ]);
});

test('copies take the lowest free numbers, also those that an edit or its Undo has freed', () => {
  const next = ({ items }) => numberedNames(items, 'a', 2);
  const empty = editable(start());
  const cloned = withNewItems(empty, clonesOf(empty, empty.items.a, 4));
  expect(next(cloned.project)).toEqual(['a (6)', 'a (7)']);
  expect(next(edited(cloned.project, (draft) => (findItem(draft, 'a (3)').name = 'x')).project)).toEqual([
    'a (3)',
    'a (6)',
  ]);
  expect(next(patched(cloned.project, cloned.undo))).toEqual(['a (2)', 'a (3)']);
  expect([next(empty)[0], next(cloned.project)[0]]).toEqual(['a (2)', 'a (6)']);
});

test('a draft finds what it has just added or renamed', () => {
  edited(editable(start()), (draft) => {
    const { id, order } = addItem(draft, 'null', 'Lamp');
    expect(() => addItem(draft, 'null', 'LAMP')).toThrow('already an item');
    draft.items.a.name = 'Door';
    expect([findItem(draft, 'lamp').id, findItem(draft, 'door').id]).toEqual([id, 'a']);
    expect(() => findItem(draft, 'a')).toThrow('no item named');
    expect(addItem(draft, 'null', 'a').order).toBe(order + 1);
  });
});

test('a table of more items than its buckets take in one round reads as the record did, and cannot be changed', () => {
  const [project, item] = [emptyProject(), newItem('x')];
  for (let index = 0; index < 17_000; index++) project.items[`_${index}`] = { ...item, id: `_${index}` };
  const { items } = editable(project);
  expect(Object.values(items).every((each, index) => each === project.items[`_${index}`])).toBe(true);
  expect([Object.keys(items).length, '_5' in items, 'x' in items, Object.hasOwn(items, 'toString')]).toEqual([
    17_000,
    true,
    false,
    false,
  ]);
  expect(() => (items.x = item)).toThrow(TypeError);
  expect(() => delete items._5).toThrow(TypeError);
  expect(() => (items._5.name = 'x')).toThrow(TypeError);
});
