import { Check, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { WINDOW_KIND } from '../../core/devices/windowInput.ts';
import { TARGET } from '../../core/graph/graph.ts';
import { currentCamera } from '../../core/project/project.ts';
import { hasData } from '../../core/project/traits.ts';
import { showExportDialog } from '../dialogs/export/exportForm.ts';
import { showStartScreen } from '../dialogs/start/start.ts';
import { gesture, run } from '../engine/commands.ts';
import { useEngine, useProject, useStatus } from '../engine/state.ts';
import { addSimulator } from '../panels/devices/simulator.ts';
import { recordTake } from '../services/recording.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { useGuide } from './guide.ts';

const STEPS = ['Device', 'Wire', 'Record', 'Play and export'];

/** Leads a new user to a first take. It follows what they have done, by whichever way they did it. */
export function FirstSteps(): ReactNode {
  // The keyboard is enabled from the start, so it counts only once it has been flown.
  const hasDevice = useEngine(({ devices }) =>
    devices.some(({ enabled, manager, lastSeen }) => enabled && (manager !== WINDOW_KIND || lastSeen !== null)),
  );
  const poser = useEngine(({ devices }) => {
    const posed = devices.filter(({ enabled, tracks }) => enabled && tracks.some((track) => track.name === 'XYZ'));
    return (posed.find((device) => device.level === 'ok') ?? posed.at(0))?.name;
  });
  const camera = useProject((project) => currentCamera(project)?.name);
  const wired = useProject(({ traits }) =>
    Object.values(traits).some(({ graph }) => graph.wires.some(({ to }) => to === TARGET)),
  );
  const recorded = useProject(({ takes }) => Object.values(takes).some(hasData));
  const recording = useStatus((status) => status.recording);
  const counting = useStatus((status) => status.startsIn !== null);
  const playingTakes = useStatus((status) => status.playTakes);
  const hasTraits = useProject(({ traits }) => Object.keys(traits).length > 0);
  const step = recorded ? 3 : recording ? 2 : !hasDevice ? 0 : wired ? 2 : 1;

  async function wire(device: string): Promise<void> {
    const edit = gesture();
    const name = camera ?? (await edit('AddCamera', 'Camera'));
    if (name) await edit('ApplyPreset', 'Handheld Camera', name, device);
  }

  const advice = [
    <>
      <span className="clip">Add and enable a device in the Device Manager. No hardware?</span>
      <Button variant="primary" onPress={() => addSimulator('moveme')}>
        Use a simulated controller
      </Button>
    </>,
    <>
      <span className="clip">
        {hasTraits
          ? 'Double-click a trait in the Studio and wire tracks to its target.'
          : 'Add an item, give it a trait in the Studio, and wire tracks to that.'}
      </span>
      {poser && (
        <Button variant="primary" onPress={() => wire(poser)}>
          Wire the camera for me
        </Button>
      )}
    </>,
    <>
      <span className="clip">
        {recording ? 'Perform. It stops at the last frame.' : 'The stage is live. Record when you are ready.'}
      </span>
      <Button variant="primary" isDisabled={counting} onPress={recordTake}>
        {recording ? 'Stop now' : 'Record my first take'}
      </Button>
    </>,
    <>
      <span className="clip">You have a take.{playingTakes && ' Turn Play off in the Studio to rehearse again.'}</span>
      <Button variant="primary" onPress={() => run('ReviewTake')}>
        Play it back
      </Button>
      <Button onPress={showExportDialog}>Export it…</Button>
    </>,
  ];

  return (
    <aside className="first-steps" aria-label="First steps">
      <ol>
        {STEPS.map((name, index) => (
          <li key={name} aria-current={index === step ? 'step' : undefined} data-done={index < step || undefined}>
            <span className="step-number">{index < step ? <Check /> : index + 1}</span>
            {name}
          </li>
        ))}
      </ol>
      {advice[step]}
      <span className="grow" />
      <Button onPress={showStartScreen}>Examples…</Button>
      <IconButton icon={X} label="Hide first steps" onPress={() => useGuide.setState({ shown: false })} />
    </aside>
  );
}
