import './app.css';
import { X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { loadRemembered } from '../engine/remembered.ts';
import { useEngine, useStatus } from '../engine/state.ts';
import { dialogs } from '../services/contributions.ts';
import { listenForShortcuts } from '../services/keyboard.ts';
import { dismiss, useNotices } from '../services/notices.ts';
import { saveProjectAs } from '../services/projectActions.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { Empty } from '../ui/Panel.tsx';
import { FirstSteps } from './FirstSteps.tsx';
import { useGuide } from './guide.ts';
import { TopBar } from './TopBar.tsx';
import { Workbench } from './Workbench.tsx';

function Notices(): ReactNode {
  const notices = useNotices((state) => state.notices);
  return (
    <div className="notices" data-react-aria-top-layer>
      {notices.map((notice) => (
        <div
          key={notice.text}
          className="notice"
          data-level={notice.level}
          role={notice.level === 'info' ? 'status' : 'alert'}
        >
          <p>{notice.text}</p>
          <IconButton icon={X} label="Dismiss" onPress={() => dismiss(notice)} />
        </div>
      ))}
    </div>
  );
}

function Alarms(): ReactNode {
  const lost = useEngine((state) => state.link === 'lost');
  const alarm = useStatus((status) => status.alarm);
  if (lost) {
    return (
      <div className="alarm" role="alert">
        The engine does not answer. If it has stopped, start Backlot again: everything up to then is saved.
      </div>
    );
  }
  return (
    alarm && (
      <div className="alarm" role="alert">
        {alarm}
        <Button onPress={saveProjectAs}>Save elsewhere…</Button>
      </div>
    )
  );
}

function StudioWindow(): ReactNode {
  const recording = useStatus((status) => status.recording);
  const guided = useGuide((guide) => guide.shown);
  useEffect(listenForShortcuts, []);
  return (
    <div className="studio-window" data-testid="studio-window" data-recording={recording || undefined}>
      <TopBar />
      <Alarms />
      {guided && <FirstSteps />}
      <Workbench />
      <Notices />
      {dialogs.map((Dialog, index) => (
        <Dialog key={index} />
      ))}
    </div>
  );
}

export function App(): ReactNode {
  const link = useEngine((state) => state.link);
  const [ready, setReady] = useState(false);
  useEffect(() => {
    if (link === 'open') void loadRemembered().then(() => setReady(true));
  }, [link]);

  if (ready) return <StudioWindow />;
  if (link === 'no token' || link === 'lost') {
    return <Empty title="Not connected" text="Open the address that Backlot printed when it started." />;
  }
  return <Empty title="Connecting…" />;
}
