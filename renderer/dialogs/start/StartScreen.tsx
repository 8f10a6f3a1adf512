import './start.css';
import { FilePlus, FolderOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { builtInPresets, type BuiltInPreset } from '../../../core/presets/builtIn.ts';
import { likeliestDevice, mainDevice } from '../../../core/presets/devices.ts';
import { call, reported, useQuery } from '../../engine/commands.ts';
import { useEngine, useStatus } from '../../engine/state.ts';
import { folderOf, stemOf } from '../../services/files.ts';
import { newProject, openProject } from '../../services/projectActions.ts';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { Dot } from '../../ui/Panel.tsx';
import { hideStartScreen, useStartScreen } from './start.ts';

/** The screen stays if the work fails. */
const leaveAfter = (work: Promise<unknown>): Promise<void> => reported(work.then(hideStartScreen));

function leaveFor(next: () => unknown): void {
  hideStartScreen();
  next();
}

function Example({ name, preset, hardware, simulator }: BuiltInPreset): ReactNode {
  const need = mainDevice(preset);
  const device = useEngine(({ devices }) => need && likeliestDevice(need, devices));
  const open = (): Promise<string> => call('OpenExample', name);
  return (
    <li className="row">
      <div className="grow">
        <h4>{name}</h4>
        <p>{preset.description}</p>
        <p className="row hint">
          <Dot tone={device ? 'ok' : 'warning'} />
          {device ? `Uses ${device}.` : `Needs ${hardware}; none is enabled.`}
        </p>
      </div>
      {!device && simulator && (
        <Button
          aria-label={`Open with simulator: ${name}`}
          onPress={() => leaveAfter(call('AddSimulator', simulator).then(open))}
        >
          Open with simulator
        </Button>
      )}
      <Button aria-label={`Open ${name}`} onPress={() => leaveAfter(open())}>
        Open
      </Button>
    </li>
  );
}

function Projects(): ReactNode {
  const current = useStatus((status) => status.project);
  const recent = useQuery(current, 'ListRecentProjects')?.filter((path) => path !== current);
  return (
    <section className="stack">
      <h3>Projects</h3>
      <div className="row">
        <Button icon={FilePlus} onPress={() => leaveFor(() => newProject('empty'))}>
          New…
        </Button>
        <Button icon={FolderOpen} onPress={() => leaveFor(openProject)}>
          Open…
        </Button>
      </div>
      <h3>Recent</h3>
      {recent?.length === 0 && <p className="hint">Other projects that you open will be listed here.</p>}
      <div>
        {recent?.map((path) => (
          <Button
            key={path}
            variant="quiet"
            className="recent-project"
            hint={path}
            onPress={() => leaveAfter(call('LoadScene', path))}
          >
            <span className="clip">{stemOf(path)}</span>
            <span className="clip hint">{folderOf(path)}</span>
          </Button>
        ))}
      </div>
    </section>
  );
}

export function StartScreen(): ReactNode {
  if (!useStartScreen((state) => state.shown)) return null;
  return (
    <Dialog title="Start" width={880} onClose={hideStartScreen}>
      <div className="start-screen">
        <Projects />
        <section className="stack">
          <h3>Examples</h3>
          <ul>
            {builtInPresets.map((example) => (
              <Example key={example.name} {...example} />
            ))}
          </ul>
          <p className="hint">Each opens as a new project, in the folder of the one that is open now.</p>
        </section>
      </div>
    </Dialog>
  );
}
