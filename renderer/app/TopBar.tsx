import { useEffect, type ReactNode } from 'react';
import { run } from '../engine/commands.ts';
import { useEngine, useStatus } from '../engine/state.ts';
import { performAction, useMenus } from '../services/actions.ts';
import { desktop, stemOf } from '../services/files.ts';
import { suitsNativeMenu } from '../services/keymap.ts';
import { Button } from '../ui/Button.tsx';
import logo from '../ui/logo.svg';
import { MenuButton } from '../ui/Menu.tsx';
import { Countdown, RecordingSign } from './Recording.tsx';

function Jobs(): ReactNode {
  const jobs = useEngine((state) => state.jobs);
  return jobs.slice(0, 2).map((job) => (
    <div key={job.id} className="row">
      <span className="clip job-label">{job.label}</span>
      <progress aria-label={job.label} value={job.progress || undefined} />
      <Button onPress={() => run('CancelJob', job.id)}>Cancel</Button>
    </div>
  ));
}

export function TopBar(): ReactNode {
  const path = useStatus((status) => status.project);
  const recording = useStatus((status) => status.recording);
  const menus = useMenus();
  const unsaved = useStatus((status) => status.alarm !== null);

  useEffect(() => {
    document.title = `${recording ? '● ' : ''}${stemOf(path)} – Backlot`;
  }, [path, recording]);

  useEffect(() => {
    desktop?.setMenus(
      menus.map(({ label, groups }) => ({
        label,
        groups: groups.map((group) =>
          group.map(({ id, label, shortcut }) => ({
            id,
            label,
            shortcut: shortcut && suitsNativeMenu(shortcut) ? shortcut : undefined,
          })),
        ),
      })),
    );
    return desktop?.onMenu(performAction);
  }, [menus]);

  return (
    <header className="top-bar">
      <div className="row">
        <img src={logo} alt="" width={18} height={18} />
        <strong className="brand">Backlot</strong>
        <nav aria-label="Menus">
          {!desktop &&
            menus.map(({ label, groups }) => (
              <MenuButton key={label} label={label} groups={groups} variant="quiet" plain />
            ))}
        </nav>
      </div>
      <div className="row project-name" title={path}>
        <span className="clip">{stemOf(path)}</span>
        <span className="hint">{unsaved ? 'not saved' : 'saved as you work'}</span>
      </div>
      <div className="row top-bar-end">
        <Jobs />
        {recording && <RecordingSign />}
      </div>
      <Countdown />
    </header>
  );
}
