import {
  Axis3d,
  Columns2,
  Focus,
  Grid3x3,
  Lamp,
  Move,
  Move3d,
  Orbit,
  RotateCw,
  Scaling,
  Scan,
  Spline,
  Video,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { currentCamera, inOrder } from '../../../core/project/project.ts';
import { run } from '../../engine/commands.ts';
import { useProject } from '../../engine/state.ts';
import { Button, IconButton, onOff, Toggle } from '../../ui/Button.tsx';
import { Select } from '../../ui/fields.tsx';
import { Divider, Toolbar } from '../../ui/Panel.tsx';
import type { Tool } from './handles.ts';
import { useView, type ViewMode } from './viewState.ts';

const MODES = [
  { mode: 'orbit', label: 'Orbit', icon: Orbit, hint: 'Look around the stage and arrange it' },
  { mode: 'camera', label: 'Camera', icon: Video, hint: 'Look through the current camera' },
  { mode: 'compare', label: 'Compare', icon: Columns2, hint: 'See the ticked takes side by side' },
] as const;

export const TOOL_BUTTONS = [
  { tool: 'translate', label: 'Move', icon: Move, key: 'W' },
  { tool: 'rotate', label: 'Rotate', icon: RotateCw, key: 'E' },
  { tool: 'scale', label: 'Scale', icon: Scaling, key: 'R' },
] as const;

export function chooseTool(tool: Tool, handlesShown: boolean): void {
  useView.setState({ tool });
  if (!handlesShown) void run('ShowHandles', 'on');
}

function OrbitTools({ onFrame }: { onFrame(): void }): ReactNode {
  const { tool: current, local } = useView();
  const { showHandles, showMotionPaths } = useProject((project) => project.switches);
  return (
    <>
      {TOOL_BUTTONS.map(({ tool, label, icon, key }) => (
        <Toggle
          key={tool}
          iconOnly
          label={label}
          icon={icon}
          hint={`${label} (${key})`}
          on={showHandles && tool === current}
          onChange={() => chooseTool(tool, showHandles)}
        />
      ))}
      <Toggle
        iconOnly
        label="Local axes"
        icon={Axis3d}
        hint="Use the item's axes, not the world's (Q)"
        on={local}
        onChange={(on) => useView.setState({ local: on })}
      />
      <Divider />
      <Toggle
        iconOnly
        label="Handles"
        icon={Move3d}
        on={showHandles}
        onChange={(on) => run('ShowHandles', onOff(on))}
      />
      <Toggle
        iconOnly
        label="Motion paths"
        icon={Spline}
        on={showMotionPaths}
        onChange={(on) => run('ShowMotionPaths', onOff(on))}
      />
      <IconButton
        label="Frame all"
        icon={Focus}
        hint="Frame all (Shift+F). F frames the selection."
        onPress={onFrame}
      />
    </>
  );
}

function CameraTools(): ReactNode {
  const { safeAreas, thirds } = useView();
  return (
    <>
      <Toggle
        iconOnly
        label="Safe areas"
        icon={Scan}
        on={safeAreas}
        onChange={(on) => useView.setState({ safeAreas: on })}
      />
      <Toggle iconOnly label="Thirds" icon={Grid3x3} on={thirds} onChange={(on) => useView.setState({ thirds: on })} />
    </>
  );
}

export function ViewportToolbar(props: { mode: ViewMode; onFrame(): void; children: ReactNode }): ReactNode {
  const items = useProject((project) => project.items);
  const camera = useProject(currentCamera);
  const workLight = useProject(({ scene }) => scene.workLight);
  const unlit = !Object.values(items).some(({ type, visible }) => type === 'light' && visible);
  return (
    <Toolbar>
      {MODES.map(({ mode, ...button }) => (
        <Toggle
          key={mode}
          {...button}
          on={mode === props.mode}
          isDisabled={!camera && mode !== 'orbit'}
          onChange={() => useView.setState({ mode })}
        />
      ))}
      <Divider />
      {camera ? (
        <Select
          label="Current camera"
          className="viewport-cameras"
          value={camera.name}
          options={inOrder(items).flatMap(({ type, name }) => (type === 'camera' ? name : []))}
          onChange={(name) => run('CurrentCamera', name)}
        />
      ) : (
        <Button onPress={() => run('AddCamera', 'Camera')}>Add a camera</Button>
      )}
      {props.children}
      <span className="grow" />
      {unlit && (
        <Toggle
          iconOnly
          label="Work light"
          icon={Lamp}
          hint="Work light, for a stage with no lights"
          on={workLight}
          onChange={(on) => run('WorkLight', onOff(on))}
        />
      )}
      {props.mode === 'orbit' && <OrbitTools onFrame={props.onFrame} />}
      {props.mode === 'camera' && <CameraTools />}
    </Toolbar>
  );
}
