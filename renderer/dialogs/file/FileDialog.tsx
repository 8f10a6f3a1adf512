import './file.css';
import { ArrowUp, File, Folder } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { ListBox, ListBoxItem } from 'react-aria-components';
import { messageOf } from '../../../core/base/errors.ts';
import type { FolderListing } from '../../../core/commands/project.ts';
import { call } from '../../engine/commands.ts';
import { folderOf, usePendingFile, type PendingFile } from '../../services/files.ts';
import { IconButton } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { CommitField, Field, TextInput } from '../../ui/fields.tsx';

function inFolder({ path, separator }: FolderListing, name: string): string {
  if (/^([\\/]|[a-z]:)/i.test(name)) return name;
  return path.endsWith(separator) ? path + name : path + separator + name;
}

/** A browser cannot name a file on the disk, so there the engine lists folders for this dialog. */
function FileDialog({ request, answer }: PendingFile): ReactNode {
  const [folder, setFolder] = useState(request.folder);
  const [listing, setListing] = useState<FolderListing>();
  const [name, setName] = useState(request.suggestedName ?? '');
  const [problem, setProblem] = useState<string>();
  const [replacing, setReplacing] = useState<string>();

  useEffect(() => {
    setProblem(undefined);
    setReplacing(undefined);
    call('ListFolder', folder).then(setListing, (error: unknown) => setProblem(messageOf(error)));
  }, [folder]);

  const extensions = request.filters.flatMap((filter) => filter.extensions);
  const fits = (file: string): boolean => extensions.some((end) => file.toLowerCase().endsWith(`.${end}`));
  const entries = listing?.entries.filter((entry) => entry.folder || fits(entry.name)) ?? [];

  async function submit(typed: string): Promise<void> {
    if (!listing || !typed) return;
    const exact = inFolder(listing, typed);
    if (await call('ListFolder', exact).catch(() => undefined)) {
      setFolder(exact);
      setName(request.suggestedName ?? '');
      return;
    }
    const path = request.mode === 'save' && !fits(exact) ? `${exact}.${extensions[0]}` : exact;
    const siblings = await call('ListFolder', folderOf(path));
    const exists = siblings.entries.some((entry) => folderOf(path) + entry.name === path);
    if (request.mode === 'open' && !exists) setProblem(`There is no file named ${typed} here.`);
    else if (request.mode === 'save' && exists && replacing !== path) setReplacing(path);
    else answer(path);
  }
  const choose = (typed: string): void => void submit(typed).catch((error: unknown) => setProblem(messageOf(error)));

  return (
    <Dialog
      title={request.title}
      width={560}
      action={replacing ? 'Replace' : request.action}
      canSubmit={name.trim() !== ''}
      problem={replacing ? 'That file exists. Replace it?' : problem}
      onSubmit={() => choose(name.trim())}
      onClose={() => answer(null)}
    >
      <div className="row">
        <IconButton
          icon={ArrowUp}
          label="Parent folder"
          isDisabled={!listing?.parent}
          onPress={() => setFolder(listing?.parent ?? folder)}
        />
        <CommitField label="Folder" className="grow" value={listing?.path ?? ''} onCommit={setFolder} />
      </div>
      <ListBox
        aria-label="Files"
        className="list file-list"
        selectionMode="single"
        selectionBehavior="replace"
        onSelectionChange={(keys) => {
          const entry = entries.find((candidate) => keys !== 'all' && keys.has(candidate.name));
          if (entry && !entry.folder) setName(entry.name);
          setReplacing(undefined);
        }}
        onAction={(key) => choose(String(key))}
        renderEmptyState={() => <p className="hint padded">No folders or matching files.</p>}
      >
        {entries.map((entry) => (
          <ListBoxItem key={entry.name} id={entry.name} textValue={entry.name} className="list-row">
            {entry.folder ? <Folder /> : <File />}
            <span className="clip">{entry.name}</span>
          </ListBoxItem>
        ))}
      </ListBox>
      <Field
        label="File name"
        hint={request.filters.map((f) => `${f.name} (.${f.extensions.join(', .')})`).join(' · ')}
      >
        <TextInput
          autoFocus
          value={name}
          onChange={(text) => {
            setName(text);
            setReplacing(undefined);
          }}
        />
      </Field>
    </Dialog>
  );
}

export function PendingFileDialog(): ReactNode {
  const pending = usePendingFile((state) => state.pending);
  return pending && <FileDialog {...pending} />;
}
