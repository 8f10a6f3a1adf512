import { describe, expect, test } from 'vitest';
import { builtInNodeTypes } from '../../../core/graph/nodes/index.ts';
import { addItem } from '../../../core/project/build.ts';
import { addingFragment } from '../../../core/project/merge.ts';
import { emptyProject, inOrder } from '../../../core/project/project.ts';
import { itemSchema } from '../../../core/scene/item.ts';
import { ProjectDocument } from '../../../main/studio/document.ts';

const types = builtInNodeTypes();
const origin = (label) => ({ label, gesture: label });
const COUNT = 1500;

/** Each item but the last hangs from the last, which no early slice has. */
function setUp(lastParent = null) {
  const document = new ProjectDocument(emptyProject(), types);
  const heard = [];
  document.changed.on((changes) => heard.push(changes.length));
  const items = Array.from({ length: COUNT }, (_, n) => {
    const parent = n < COUNT - 1 ? `${COUNT - 1}` : lastParent;
    return itemSchema.parse({ id: `${n}`, name: `Piece ${n}`, type: 'null', order: n, parent });
  });
  const add = (options) => document.editInSlices(origin('Import'), () => addingFragment({ items }, types), options);
  return { document, heard, add, names: () => inOrder(document.project.items).map(({ name }) => name) };
}

describe('an edit in slices', () => {
  test('appears at once, and is one step of Undo', async () => {
    const { document, heard, add, names } = setUp();
    const adding = add();
    expect(names()).toEqual([]);
    const added = await adding;
    expect(inOrder(document.project.items)).toEqual(added);
    expect(added[0].parent).toBe(added.at(-1).id);
    document.undo();
    expect([names(), document.undoLabel]).toEqual([[], null]);
    document.redo();
    expect(inOrder(document.project.items)).toEqual(added);
    expect(heard).toEqual([COUNT, COUNT, COUNT]);
  });

  test('keeps an edit that came between, and avoids its name', async () => {
    const { document, add, names } = setUp();
    const adding = add();
    document.edit(origin('AddNull'), (draft) => addItem(draft, 'null', 'piece 0'));
    await adding;
    expect(names().slice(0, 3)).toEqual(['piece 0', 'Piece 0 (2)', 'Piece 1']);
    document.undo();
    expect(names()).toEqual(['piece 0']);
  });

  test('ends even if the project changes in every turn', async () => {
    const { document, add, names } = setUp();
    let done = false;
    const adding = add().finally(() => (done = true));
    for (; !done; await new Promise(setImmediate)) document.amend(({ switches }) => switches.liveRate++);
    await adding;
    expect(names()).toHaveLength(COUNT);
  });

  test('changes nothing if it is cancelled, called off or flawed', async () => {
    const { document, heard, add } = setUp('0');
    await expect(add()).rejects.toThrow('its own parent');
    const sound = setUp();
    const abort = new AbortController();
    const cancelled = sound.add({ signal: abort.signal });
    abort.abort(new Error('cancelled'));
    await expect(cancelled).rejects.toThrow('cancelled');
    const lastCheck = () => {
      throw new Error('recording');
    };
    await expect(sound.add({ lastCheck })).rejects.toThrow('recording');
    expect([heard, sound.heard, document.undoLabel, sound.document.undoLabel]).toEqual([[], [], null, null]);
  });
});
