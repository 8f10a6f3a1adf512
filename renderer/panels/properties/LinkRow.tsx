import { RefreshCw, Unlink } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Link } from '../../../core/project/project.ts';
import type { Item } from '../../../core/scene/item.ts';
import { run } from '../../engine/commands.ts';
import { useProject } from '../../engine/state.ts';
import { fileNameOf, useImport } from '../../services/importing.ts';
import { IconButton } from '../../ui/Button.tsx';

/** The file that an item follows, if it does. */
export function LinkRow({ item }: { item: Item }): ReactNode {
  const path = useProject(({ links }) => (links[item.link?.id ?? ''] as Link | undefined)?.files[0]);
  if (path === undefined) return null;
  const reload = (): unknown =>
    run('ImportLinked', path).then((result) => result && useImport.setState({ report: [result] }));
  return (
    <>
      <span className="hint">Linked to</span>
      <span className="link-row">
        <span className="clip" title={path}>
          {fileNameOf(path)}
        </span>
        <IconButton icon={RefreshCw} label="Reload the file now" onPress={reload} />
        <IconButton icon={Unlink} label="Stop following the file" onPress={() => run('Unlink', path)} />
      </span>
    </>
  );
}
