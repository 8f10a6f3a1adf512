import './console.css';
import { FileCode, Play, Save, Trash2, WrapText } from 'lucide-react';
import type { ReactNode } from 'react';
import { messageOf } from '../../../core/base/errors.ts';
import { call, reported, run } from '../../engine/commands.ts';
import { recall, remember, setDraft, useConsole, useDrafts, type Mode } from '../../services/commandLine.ts';
import { chooseFile } from '../../services/files.ts';
import { notify } from '../../services/notices.ts';
import { Button, Toggle } from '../../ui/Button.tsx';
import { Select } from '../../ui/fields.tsx';
import { Empty, Toolbar } from '../../ui/Panel.tsx';
import { describeShortcut } from '../../ui/shortcuts.ts';
import { CommandInput } from '../../widgets/CommandInput.tsx';
import { useLog } from './log.ts';
import { LogView } from './LogView.tsx';

const LANGUAGES = [
  { value: 'commands', label: 'Commands' },
  { value: 'javascript', label: 'JavaScript' },
] as const;

const EXAMPLES: Record<Mode, string> = {
  line: 'Type a command, such as ListItems',
  commands: 'One command on each line',
  javascript: 'A script in JavaScript',
};

/** A failure is in the log, unless the request never got as far as running. */
async function showUnlogged(error: unknown): Promise<void> {
  const page = await call('GetLog').catch(() => undefined);
  if (page?.entries.findLast(({ kind }) => kind === 'error')?.text !== messageOf(error)) {
    notify('error', messageOf(error));
  }
}

function submit(mode: Mode): void {
  const { text } = useDrafts.getState()[mode];
  if (text.trim() === '') return;
  setDraft(mode, mode === 'line' ? '' : text);
  void reported(remember(mode, text));
  (mode === 'javascript' ? call('RunLogged', 'RunScriptText', text) : call('RunLines', text)).catch(showUnlogged);
}

async function runFile(): Promise<void> {
  const filters = [{ name: 'Script or commands', extensions: ['js', 'txt', 'cmd'] }];
  const path = await chooseFile({ mode: 'open', title: 'Run script', action: 'Run', filters });
  if (path) await call('RunLogged', 'RunScript', path).catch(showUnlogged);
}

async function saveLog(): Promise<void> {
  const filters = [{ name: 'Text', extensions: ['txt', 'log'] }];
  const path = await chooseFile({ mode: 'save', title: 'Save log', action: 'Save', filters, suggestedName: 'log.txt' });
  if (path && (await run('SaveLog', path)) === null) notify('info', `Saved the log to ${path}.`);
}

export function ConsolePanel(): ReactNode {
  const entries = useLog();
  const { multiline, language } = useConsole();
  const mode = multiline ? language : 'line';
  const text = useDrafts((drafts) => drafts[mode].text);
  const blank = entries.length === 0;
  const hint = multiline
    ? `${describeShortcut('Mod+Enter')} runs. ${describeShortcut('Mod+ArrowUp')} brings back what ran before.`
    : 'Enter runs. Tab completes. Up brings back earlier lines.';

  return (
    <>
      <Toolbar>
        <Toggle
          icon={WrapText}
          label="Multi-line"
          on={multiline}
          onChange={(on) => useConsole.setState({ multiline: on })}
        />
        {multiline && (
          <Select
            label="Language"
            value={language}
            options={LANGUAGES}
            onChange={(chosen) => useConsole.setState({ language: chosen })}
          />
        )}
        <Button icon={FileCode} onPress={runFile}>
          Run file…
        </Button>
        <span className="grow" />
        <Button icon={Save} isDisabled={blank} onPress={saveLog}>
          Save log…
        </Button>
        <Button icon={Trash2} isDisabled={blank} onPress={() => run('ClearLog')}>
          Clear
        </Button>
      </Toolbar>
      {blank ? (
        <Empty title="The log is empty" text="Type a command below. Results and the studio's messages appear here." />
      ) : (
        <LogView entries={entries} />
      )}
      <div className="row console-entry">
        <CommandInput
          label={mode === 'javascript' ? 'Script' : 'Command line'}
          value={text}
          multiline={multiline}
          plain={mode === 'javascript'}
          placeholder={EXAMPLES[mode]}
          hint={hint}
          onChange={(typed) => setDraft(mode, typed)}
          onRecall={(step) => recall(mode, step)}
          onSubmit={() => submit(mode)}
        />
        <Button icon={Play} isDisabled={text.trim() === ''} onPress={() => submit(mode)}>
          Run
        </Button>
      </div>
    </>
  );
}
