import './viewport.css';
import { Focus, Orbit, Video } from 'lucide-react';
import { useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { z } from 'zod';
import { currentCamera, inOrder } from '../../core/project/project.ts';
import type { Item } from '../../core/scene/item.ts';
import { lensOf } from '../../core/scene/lens.ts';
import { formatTimecode } from '../../core/time/frameRate.ts';
import { run } from '../engine/commands.ts';
import { useLive } from '../engine/live.ts';
import { remembered } from '../engine/remembered.ts';
import { currentStatus, useProject, useStatus } from '../engine/state.ts';
import { FlyHelp, FlyToggle, useFlying } from '../input/FlyControls.tsx';
import { Button, Toggle } from '../ui/Button.tsx';
import { Select } from '../ui/fields.tsx';
import { Badge, Divider, Empty, LiveText, Toolbar } from '../ui/Panel.tsx';
import { shortcutOf } from '../ui/shortcuts.ts';
import { createRenderer } from './scene/drawing.ts';
import { storedValues } from './scene/stageScene.ts';
import { StageView } from './stageView.ts';

const useView = remembered('viewport', z.object({ mode: z.enum(['orbit', 'camera']).default('camera') }));

const TROUBLES = {
  missing: {
    title: 'The Viewport needs WebGL 2',
    text: 'Turn on graphics acceleration or update the graphics driver. Recording and export work without it.',
  },
  lost: {
    title: 'The graphics card was reset',
    text: 'The picture returns when the card does. Recording is not affected.',
  },
};

function Readout({ camera }: { camera: Item }): ReactNode {
  const frameRate = useProject((project) => project.scene.frameRate);
  const recording = useStatus((status) => status.recording);
  return (
    <div className="row viewport-note" data-testid="viewport-readout">
      <span className="clip">{camera.name}</span>
      <LiveText
        text={({ items }) => `${lensOf(camera, items[camera.id] ?? storedValues(camera)).focalLength.toFixed(1)} mm`}
      />
      <LiveText text={({ frame }) => formatTimecode(frame, frameRate)} />
      {recording && <Badge tone="error">Rec</Badge>}
    </div>
  );
}

/** Each attempt has a canvas of its own, since a canvas never gets a second context. */
export function Viewport(): ReactNode {
  const [attempt, setAttempt] = useState(0);
  return <ViewportAttempt key={attempt} onRetry={() => setAttempt(attempt + 1)} />;
}

function ViewportAttempt({ onRetry }: { onRetry(): void }): ReactNode {
  const project = useProject((whole) => whole);
  const camera = currentCamera(project);
  const mode = useView((state) => (camera ? state.mode : 'orbit'));
  const [trouble, setTrouble] = useState<keyof typeof TROUBLES>();
  const [view, setView] = useState<StageView>();
  const surface = useRef<HTMLDivElement>(null);
  const flying = useFlying(surface);

  useEffect(() => {
    const host = surface.current as HTMLDivElement;
    const canvas = document.createElement('canvas');
    const renderer = createRenderer(canvas);
    if (!renderer) return setTrouble('missing');
    canvas.dataset.testid = 'viewport-canvas';
    host.prepend(canvas);
    const created = new StageView(renderer, {
      onContext: (lost) => setTrouble(lost ? 'lost' : undefined),
      onGate({ width, height }) {
        host.style.setProperty('--gate-width', `${width}px`);
        host.style.setProperty('--gate-height', `${height}px`);
      },
    });
    setView(created);
    return () => {
      created.dispose();
      canvas.remove();
    };
  }, []);
  useLive(({ items }) => view?.show(project, items, mode));

  const frameSelected = (): void => view?.frame(currentStatus().selection);
  const onKeyDown = (event: KeyboardEvent): void => {
    const shortcut = shortcutOf(event);
    if (mode !== 'orbit' || event.target instanceof HTMLSelectElement) return;
    if (shortcut === 'F') frameSelected();
    if (shortcut === 'Shift+F') view?.frame([]);
  };
  const cameras = inOrder(project.items).filter((item) => item.type === 'camera');

  return (
    <div className="panel" onKeyDown={onKeyDown}>
      <Toolbar>
        <Toggle
          label="Orbit"
          icon={Orbit}
          hint="Look around the stage"
          on={mode === 'orbit'}
          onChange={() => useView.setState({ mode: 'orbit' })}
        />
        <Toggle
          label="Camera"
          icon={Video}
          hint="Look through the current camera"
          on={mode === 'camera'}
          isDisabled={!camera}
          onChange={() => useView.setState({ mode: 'camera' })}
        />
        <Divider />
        {camera ? (
          <Select
            label="Current camera"
            className="viewport-cameras"
            value={camera.name}
            options={cameras.map(({ name }) => name)}
            onChange={(name) => run('CurrentCamera', name)}
          />
        ) : (
          <Button onPress={() => run('AddCamera', 'Camera')}>Add a camera</Button>
        )}
        <FlyToggle surface={surface} flying={flying} />
        <span className="grow" />
        {mode === 'orbit' && (
          <Button icon={Focus} variant="quiet" hint="Shift+F. F frames the selection." onPress={() => view?.frame([])}>
            Frame all
          </Button>
        )}
      </Toolbar>
      <div
        ref={surface}
        className="viewport"
        role="group"
        aria-label="Stage"
        tabIndex={0}
        onPointerDown={() => surface.current?.focus()}
      >
        {trouble ? (
          <Empty {...TROUBLES[trouble]}>
            <Button onPress={onRetry}>Try again</Button>
          </Empty>
        ) : camera && mode === 'camera' ? (
          <>
            <div className="viewport-gate" data-testid="viewport-gate" />
            <Readout camera={camera} />
          </>
        ) : (
          <p className="viewport-note hint clip">Drag to orbit · right-drag to pan · scroll to zoom · F to frame</p>
        )}
        {flying && <FlyHelp />}
      </div>
    </div>
  );
}
