import './preferences.css';
import { Download, Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ImportedSettings, SettingsInfo } from '../../../core/protocol/settings.ts';
import { run, useQuery } from '../../engine/commands.ts';
import { useRevision } from '../../engine/state.ts';
import { chooseFile } from '../../services/files.ts';
import { notify } from '../../services/notices.ts';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { Toolbar } from '../../ui/Panel.tsx';
import { PluginList } from './PluginList.tsx';
import { SettingField } from './SettingField.tsx';

const filters = [{ name: 'Backlot settings', extensions: ['json'] }];

async function exportSettings(): Promise<void> {
  const suggestedName = 'Backlot settings.json';
  const path = await chooseFile({ mode: 'save', title: 'Export Settings', action: 'Export', filters, suggestedName });
  if (path && (await run('ExportSettings', path)) !== undefined) notify('info', `The settings are in ${path}.`);
}

async function importSettings(): Promise<ImportedSettings | undefined> {
  const path = await chooseFile({ mode: 'open', title: 'Import Settings', action: 'Import', filters });
  return path ? run('ImportSettings', path) : undefined;
}

function Section({ name, label, help, fields }: SettingsInfo): ReactNode {
  return (
    <section className="stack" aria-label={label}>
      <header className="row">
        <h2 className="heading grow">{label}</h2>
        <Button
          variant="quiet"
          isDisabled={!fields.some((field) => field.changed)}
          onPress={() => void run('ResetSettings', name)}
        >
          Reset to defaults
        </Button>
      </header>
      {help && <p className="hint">{help}</p>}
      <div className="properties">
        {fields.map((field) => (
          <SettingField key={field.spec.name} section={name} {...field} />
        ))}
      </div>
    </section>
  );
}

export function PreferencesPanel(): ReactNode {
  const sections = useQuery(useRevision('settings'), 'ListSettings');
  const [imported, setImported] = useState<ImportedSettings>();
  return (
    <>
      <Toolbar>
        <span className="hint grow clip">Saved as you change them, for all your projects.</span>
        <Button icon={Download} onPress={() => void importSettings().then(setImported)}>
          Import…
        </Button>
        <Button icon={Upload} onPress={() => void exportSettings()}>
          Export…
        </Button>
      </Toolbar>
      <div className="scroll">
        <div className="preferences">
          {sections?.map((section) => (
            <Section key={section.name} {...section} />
          ))}
          <section className="stack" aria-label="Plug-ins">
            <h2 className="heading">Plug-ins</h2>
            <PluginList />
          </section>
        </div>
      </div>
      {imported && (
        <Dialog title="Settings imported" width={480} onClose={() => setImported(undefined)}>
          <p className="hint">{imported.sections.join(', ')}</p>
          {imported.notes.map((note) => (
            <p key={note}>{note}</p>
          ))}
        </Dialog>
      )}
    </>
  );
}
