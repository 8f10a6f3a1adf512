import './backups.css';
import { useState, type ReactNode } from 'react';
import { call, useQuery } from '../../engine/commands.ts';
import { stemOf } from '../../services/files.ts';
import { chooseProject } from '../../services/projectActions.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { useBackupsDialog } from './state.ts';

const close = (): void => useBackupsDialog.setState({ shown: false });
const when = (date: string): string => new Date(date).toLocaleString([], { dateStyle: 'medium', timeStyle: 'medium' });

function BackupPicker(): ReactNode {
  const backups = useQuery(null, 'ListBackups');
  const [pickedPath, setPickedPath] = useState<string>();
  const picked = backups?.find(({ path }) => path === pickedPath) ?? backups?.[0];

  async function restore(): Promise<void> {
    if (!picked) return;
    const suggestedName = `${stemOf(picked.project)} restored.backlot`;
    const path = await chooseProject({ mode: 'save', title: 'Restore as', action: 'Restore', suggestedName });
    if (!path) return;
    await call('RestoreBackup', picked.path, path);
    close();
  }

  return (
    <Dialog
      title="Restore a backup"
      width={520}
      action="Restore as…"
      canSubmit={!!picked}
      onSubmit={restore}
      onClose={close}
    >
      <p className="hint">
        {backups?.length === 0
          ? 'There are no backups yet. Preferences says how often they are made.'
          : 'The backup is copied to a new file and opened. The project itself stays as it is.'}
      </p>
      {picked && (
        <div className="list backup-list" role="radiogroup" aria-label="Backups">
          {backups?.map(({ path, project, date, bytes }) => (
            <label key={path} className="list-row" title={project}>
              <input type="radio" name="backup" checked={path === picked.path} onChange={() => setPickedPath(path)} />
              <span className="clip grow">{stemOf(project)}</span>
              <span>{when(date)}</span>
              <span className="hint backup-size">{Math.max(0.1, bytes / 2 ** 20).toFixed(1)} MB</span>
            </label>
          ))}
        </div>
      )}
    </Dialog>
  );
}

export function BackupsDialog(): ReactNode {
  return useBackupsDialog((state) => state.shown) && <BackupPicker />;
}
