import './outliner.css';
import { Copy, ListTree, Plus, Trash2 } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { currentProject, useProject, useStatus } from '../../engine/state.ts';
import { additions, cloneSelected, deleteSelected } from '../../services/itemActions.ts';
import { IconButton } from '../../ui/Button.tsx';
import { TextInput } from '../../ui/fields.tsx';
import { MenuButton } from '../../ui/Menu.tsx';
import { Empty, Toolbar } from '../../ui/Panel.tsx';
import { ItemTree } from './ItemTree.tsx';
import { ParentDialog } from './ParentDialog.tsx';
import { outlineRows } from './rows.ts';

export function Outliner(): ReactNode {
  const items = useProject((project) => project.items);
  const current = useStatus((status) => status.selection.at(-1));
  const [filter, setFilter] = useState('');
  const [collapsed, setCollapsed] = useState<ReadonlySet<string>>(new Set());
  const [parenting, setParenting] = useState(false);
  const rows = useMemo(() => outlineRows(items, collapsed, filter), [items, collapsed, filter]);
  const parent = current && items[current]?.parent;

  useEffect(() => {
    const above = new Set<string>();
    for (let id = parent; id; id = currentProject().items[id]?.parent) above.add(id);
    setCollapsed((closed) => new Set([...closed].filter((id) => !above.has(id))));
  }, [current, parent]);

  function toggle(id: string): void {
    const closed = new Set(collapsed);
    if (!closed.delete(id)) closed.add(id);
    setCollapsed(closed);
  }

  let body = <ItemTree rows={rows} onToggle={toggle} onParent={() => setParenting(true)} />;
  if (rows.length === 0 && filter) body = <Empty title="No item matches" text="Try another part of its name." />;
  else if (rows.length === 0)
    body = <Empty title="The stage is empty" text="Add a camera, a light or a primitive, or drop a 3D file here." />;

  return (
    <>
      <Toolbar>
        <MenuButton label="Add" icon={Plus} groups={additions} />
        <TextInput label="Filter items" placeholder="Filter" className="grow" value={filter} onChange={setFilter} />
        <IconButton icon={ListTree} label="Set parent…" isDisabled={!current} onPress={() => setParenting(true)} />
        <IconButton icon={Copy} label="Clone" isDisabled={!current} onPress={cloneSelected} />
        <IconButton icon={Trash2} label="Delete" isDisabled={!current} onPress={deleteSelected} />
      </Toolbar>
      {body}
      {rows.length > 0 && <p className="hint padded">Drag to parent. F2 renames, H hides, P sets the parent.</p>}
      {parenting && <ParentDialog onClose={() => setParenting(false)} />}
    </>
  );
}
