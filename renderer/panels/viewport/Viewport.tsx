import './viewport.css';
import { useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { currentCamera } from '../../../core/project/project.ts';
import { MOTION } from '../../../core/project/traits.ts';
import { lensOf } from '../../../core/scene/lens.ts';
import { run } from '../../engine/commands.ts';
import { useLive } from '../../engine/live.ts';
import {
  currentProject,
  currentStatus,
  useEngine,
  useProject,
  useStatus,
  type EngineState,
} from '../../engine/state.ts';
import { takeExists, useFocus } from '../../services/focus.ts';
import { createRenderer } from '../../stage/drawing.ts';
import { storedValues } from '../../stage/placed.ts';
import { Button } from '../../ui/Button.tsx';
import { Empty } from '../../ui/Panel.tsx';
import { shortcutOf } from '../../ui/shortcuts.ts';
import { CameraOverlay } from './CameraOverlay.tsx';
import { useCompared } from './compared.ts';
import { CompareOverlay } from './CompareOverlay.tsx';
import { FlyHelp, FlyToggle, useFlying } from './FlyControls.tsx';
import { ALL_LOADED, LoadingNote } from './LoadingNote.tsx';
import { StageView } from './stageView.ts';
import { keepThumbnails } from './thumbnails.ts';
import { layOutTiles } from './tiles.ts';
import { usePaths } from './usePaths.ts';
import { chooseTool, TOOL_BUTTONS, ViewportToolbar } from './ViewportToolbar.tsx';
import { useView } from './viewState.ts';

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

/** With Shift, a click adds an item to the selection or takes it out. */
function select(id: string | undefined, adding: boolean): void {
  const kept = adding ? currentStatus().selection : [];
  const ids = id === undefined ? kept : kept.includes(id) ? kept.filter((other) => other !== id) : [...kept, id];
  void run('SelectItem', ...ids.flatMap((each) => currentProject().items[each]?.name ?? []));
}

function orbitHint({ project, status }: EngineState): string {
  const item = project.items[status?.selection.at(-1) ?? ''];
  const driven = Object.values(project.traits).some(
    ({ id, item: owner, channel }) => owner === item?.id && channel === MOTION && status?.sources[id] !== 'keys',
  );
  return driven && project.switches.showHandles
    ? `Handles change only what the trait of ${item.name} leaves alone`
    : 'Click to select · drag to orbit · right-drag to pan · scroll to zoom · F to frame';
}

/** Each attempt has a canvas of its own, since a canvas never gets a second context. */
export function Viewport(): ReactNode {
  const [attempt, setAttempt] = useState(0);
  useEffect(keepThumbnails, []);
  useEffect(
    () =>
      useFocus.subscribe(({ compared }, before) => {
        const count = (ids: string[]): number => ids.filter((id) => takeExists(currentProject(), id)).length;
        if (count(before.compared) < 2 && count(compared) >= 2) useView.setState({ mode: 'compare' });
      }),
    [],
  );
  return <ViewportAttempt key={attempt} onRetry={() => setAttempt(attempt + 1)} />;
}

function ViewportAttempt({ onRetry }: { onRetry(): void }): ReactNode {
  const project = useProject((whole) => whole);
  const camera = currentCamera(project);
  const { mode: wanted, tool, local } = useView();
  const recording = useStatus((status) => status.recording);
  const selection = useStatus((status) => status.selection);
  const hint = useEngine(orbitHint);
  // A performer needs to see the take that is being made.
  const mode = !camera ? 'orbit' : wanted === 'compare' && recording ? 'camera' : wanted;
  const compared = useCompared();
  const paths = usePaths(mode === 'orbit', compared);
  const [size, setSize] = useState({ width: 0, height: 0 });
  const tiles = camera ? layOutTiles(compared.length, lensOf(camera, storedValues(camera)).aspect, size) : [];
  const [trouble, setTrouble] = useState<keyof typeof TROUBLES>();
  const [loading, setLoading] = useState(ALL_LOADED);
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
      onResize: setSize,
      onLoading: (now) => setLoading(now.waiting + now.failed.length > 0 ? now : ALL_LOADED),
      onPick: select,
      onPathMark(id, place) {
        const label = host.querySelector<HTMLElement>(`[data-path="${CSS.escape(id)}"]`);
        if (label) label.style.translate = place ? `${place.x}px ${place.y}px` : '';
      },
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

  const { showHandles } = project.switches;
  useLive(({ items: poses, frame, compared: posesByTake }) => {
    if (!camera || mode === 'orbit') {
      const editing = { selection, tool: showHandles ? tool : undefined, local, paths, frame };
      view?.show(project, { mode: 'orbit', poses, editing });
    } else if (mode === 'camera') {
      view?.show(project, { mode, poses, camera: camera.id });
    } else {
      const filled = tiles.map((tile, index) => ({ ...tile, poses: posesByTake[compared[index].id] }));
      view?.show(project, { mode, tiles: filled, camera: camera.id });
    }
  });

  const keys: Record<string, (() => void) | undefined> = {
    ...Object.fromEntries(TOOL_BUTTONS.map((button) => [button.key, () => chooseTool(button.tool, showHandles)])),
    Q: () => useView.setState({ local: !local }),
    F: () => view?.frame(selection),
    'Shift+F': () => view?.frame([]),
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (mode !== 'orbit' || flying || event.target instanceof HTMLSelectElement) return;
    if (event.key === 'Escape') view?.cancelDrag();
    const perform = keys[shortcutOf(event)];
    if (perform) event.preventDefault();
    perform?.();
  };

  return (
    <div className="panel" onKeyDown={onKeyDown}>
      <ViewportToolbar mode={mode} onFrame={() => view?.frame([])}>
        <FlyToggle surface={surface} flying={flying} />
      </ViewportToolbar>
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
          <CameraOverlay camera={camera} />
        ) : mode === 'compare' ? (
          <CompareOverlay compared={compared} tiles={tiles} />
        ) : (
          <>
            {paths.map(
              ({ id, label, colour }) =>
                label && (
                  <span key={id} className="viewport-label" data-path={id} style={{ color: colour }}>
                    {label}
                  </span>
                ),
            )}
            <p className="viewport-note hint clip">{hint}</p>
          </>
        )}
        {!trouble && <LoadingNote loading={loading} onRetry={() => view?.retryModels()} />}
        {flying && <FlyHelp />}
      </div>
    </div>
  );
}
