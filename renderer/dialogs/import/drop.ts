import type { Dispose } from '../../../core/base/signal.ts';
import { MAX_DROP_BYTES, MAX_DROP_FILES, UPLOAD_ROUTE } from '../../../core/protocol/messages.ts';
import { reported } from '../../engine/commands.ts';
import { currentToken } from '../../engine/token.ts';
import { desktop } from '../../services/files.ts';
import { importFormats, useImport } from '../../services/importing.ts';
import { notify } from '../../services/notices.ts';

const NOTICEABLE_BYTES = 20 * 2 ** 20;

async function upload(files: File[]): Promise<string[]> {
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  if (files.length > MAX_DROP_FILES || bytes > MAX_DROP_BYTES)
    throw new Error(
      `A drop holds at most ${MAX_DROP_FILES} files and ${MAX_DROP_BYTES / 2 ** 20} MB. Use File, Import.`,
    );
  if (bytes > NOTICEABLE_BYTES) notify('info', 'Copying the dropped files…');
  const drop = crypto.randomUUID();
  const headers = { Authorization: `Bearer ${currentToken()}` };
  const paths = [];
  for (const file of files) {
    const address = `${UPLOAD_ROUTE}?${new URLSearchParams({ drop, name: file.name })}`;
    const response = await fetch(address, { method: 'POST', headers, body: file }).catch(() => {
      throw new Error(`Cannot copy ${file.name}. If it is a folder, drop the files in it.`);
    });
    if (!response.ok) throw new Error(await response.text());
    paths.push(await response.text());
  }
  return paths;
}

/** Files of other kinds come along, since a scene may refer to them. */
async function offer(files: File[]): Promise<void> {
  const endings = (await importFormats()).flatMap(({ extensions }) => extensions.map((extension) => `.${extension}`));
  const readable = (name: string): boolean => endings.some((ending) => name.toLowerCase().endsWith(ending));
  if (!files.some(({ name }) => readable(name)))
    throw new Error(`Cannot import ${files[0].name}: its name does not end in one of ${endings.join(', ')}.`);
  const bridge = desktop;
  const paths = bridge ? files.map((file) => bridge.pathOfFile(file)) : await upload(files);
  useImport.setState({ paths: paths.filter(readable), copies: !bridge, report: [] });
}

/** Takes files that are dropped anywhere on the window. `onHover` says whether some are over it. */
export function listenForDrops(onHover: (over: boolean) => void): Dispose {
  const abort = new AbortController();
  const listen = (type: 'dragover' | 'dragleave' | 'drop', handle: (event: DragEvent) => void): void => {
    const filtered = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      handle(event);
    };
    window.addEventListener(type, filtered, { signal: abort.signal, capture: true });
  };
  listen('dragover', () => onHover(true));
  listen('dragleave', ({ relatedTarget }) => onHover(relatedTarget !== null));
  listen('drop', ({ dataTransfer }) => {
    onHover(false);
    const files = [...(dataTransfer?.files ?? [])];
    if (files.length > 0) void reported(offer(files));
  });
  return () => abort.abort();
}
