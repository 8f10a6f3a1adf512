import { useEffect, type ReactNode } from 'react';
import { recordingWarnings } from '../../../core/project/recordingWarnings.ts';
import { useProject, useStatus } from '../../engine/state.ts';
import { showPanel } from '../../services/dock.ts';
import { usePendingRecording, type PendingRecording } from '../../services/recording.ts';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { Warnings } from '../../ui/Warnings.tsx';

function close(): void {
  usePendingRecording.setState({ pending: undefined });
}

function showDevices(): void {
  close();
  showPanel('devices');
}

function Question({ start, recorded }: PendingRecording): ReactNode {
  const project = useProject((whole) => whole);
  const { deadDevices, recording, startsIn } = useStatus((status) => status);
  const warnings = recordingWarnings(project, deadDevices, recorded);
  // Once a board or a phone has started it, going on here would stop it.
  const started = recording || startsIn !== null;
  useEffect(() => void (started && close()), [started]);

  function submit(): void {
    close();
    start();
  }

  return (
    <Dialog
      title="Record without a device?"
      width={480}
      action={warnings.length > 0 ? 'Record anyway' : 'Record'}
      onSubmit={submit}
      onClose={close}
    >
      <Warnings texts={warnings} />
      {warnings.length === 0 && <p role="status">Every device is back.</p>}
      <div className="row">
        <p className="hint grow">To leave a trait out, turn off its Rec switch in the Studio.</p>
        <Button onPress={showDevices}>Show devices</Button>
      </div>
    </Dialog>
  );
}

export function DeadDevicesDialog(): ReactNode {
  const pending = usePendingRecording((state) => state.pending);
  return pending && <Question {...pending} />;
}
