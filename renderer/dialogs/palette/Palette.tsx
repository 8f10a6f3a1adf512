import { useState, type ReactNode } from 'react';
import { formatResult } from '../../../core/commands/console.ts';
import type { CommandInfo } from '../../../core/syntax/spec.ts';
import { call, reported } from '../../engine/commands.ts';
import { useMenus } from '../../services/actions.ts';
import { remember } from '../../services/commandLine.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { FilterMenu } from '../../ui/FilterMenu.tsx';
import { describeShortcut } from '../../ui/shortcuts.ts';
import { CommandInput, useCommands } from '../../widgets/CommandInput.tsx';
import { usePalette, type Prompt } from './state.ts';

const MOST_SHOWN = 20_000;

/** Runs a line as the console does, and gives its result as text if it has one. */
async function runLine(line: string): Promise<string | undefined> {
  void reported(remember('line', line));
  const result = await call('RunLines', line);
  if (result === null) return undefined;
  const text = formatResult(result);
  return text.length > MOST_SHOWN ? `${text.slice(0, MOST_SHOWN)}…` : text;
}

async function chooseCommand({ name, args }: CommandInfo): Promise<void> {
  const result = args.length === 0 ? await reported(runLine(name)) : undefined;
  if (args.length > 0 || result !== undefined) usePalette.setState({ prompt: { name, line: `${name} `, result } });
}

function PromptDialog({ prompt }: { prompt: Prompt }): ReactNode {
  const [line, setLine] = useState(prompt.line);
  const [result, setResult] = useState(prompt.result);
  // Long work may end after this dialog has given way to another.
  const close = (): void => usePalette.setState((state) => (state.prompt === prompt ? { prompt: null } : state));

  async function submit(): Promise<void> {
    setResult(undefined);
    const text = await runLine(line);
    if (text === undefined) close();
    else setResult(text);
  }

  return (
    <Dialog
      title={prompt.name}
      width={600}
      action="Run"
      canSubmit={line.trim() !== ''}
      onSubmit={submit}
      onClose={close}
    >
      <CommandInput
        autoFocus
        label="Command line"
        value={line}
        hint="Enter runs. Tab completes."
        onChange={setLine}
        onSubmit={() => document.activeElement?.closest('form')?.requestSubmit()}
      />
      {result !== undefined && (
        <pre role="status" aria-label="Result" tabIndex={0} className="command-result">
          {result}
        </pre>
      )}
    </Dialog>
  );
}

function Choices({ commands }: { commands: CommandInfo[] }): ReactNode {
  const actions = useMenus().flatMap((menu) =>
    menu.groups.flat().map(({ label, shortcut, perform }) => ({
      label,
      category: `${menu.label} menu`,
      keys: shortcut && describeShortcut(shortcut),
      perform,
    })),
  );
  const runnable = commands.map((command) => ({
    label: command.name,
    category: `${command.group} commands`,
    help: command.args.length > 0 ? `${command.usage}: ${command.help}` : command.help,
    perform: () => chooseCommand(command),
  }));
  return (
    <FilterMenu
      label="Find an action or command"
      entries={[...actions, ...runnable]}
      onChoose={(entry) => entry.perform()}
      onClose={() => usePalette.setState({ open: false })}
    />
  );
}

export function Palette(): ReactNode {
  const { open, prompt } = usePalette();
  const commands = useCommands() ?? [];
  if (open) return <Choices commands={commands} />;
  return prompt && <PromptDialog key={prompt.name} prompt={prompt} />;
}
