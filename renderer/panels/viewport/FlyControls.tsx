import './fly.css';
import { Plane } from 'lucide-react';
import { useEffect, useState, type ReactNode, type RefObject } from 'react';
import { sameName } from '../../../core/base/names.ts';
import { WINDOW_KIND } from '../../../core/devices/windowInput.ts';
import { useEngine, type EngineState } from '../../engine/state.ts';
import { useKeyName } from '../../services/actions.ts';
import { fly } from '../../services/fly.ts';
import { notify } from '../../services/notices.ts';
import { Toggle } from '../../ui/Button.tsx';

type Surface = RefObject<HTMLElement | null>;

function FlyKeys(): ReactNode {
  const record = useKeyName('transport.record');
  return <p>{record && `${record} records · `}Esc lets go</p>;
}

/** Flies for as long as the surface has the pointer. */
export function useFlying(surface: Surface): boolean {
  const [flying, setFlying] = useState(false);
  useEffect(() => {
    const follow = (): void => setFlying(surface.current !== null && document.pointerLockElement === surface.current);
    document.addEventListener('pointerlockchange', follow);
    return () => document.removeEventListener('pointerlockchange', follow);
  }, [surface]);
  useEffect(() => (flying ? fly() : undefined), [flying]);
  return flying;
}

export function FlyToggle({ surface, flying }: { surface: Surface; flying: boolean }): ReactNode {
  const capture = async (): Promise<void> => {
    try {
      await surface.current?.requestPointerLock();
    } catch {
      notify('warning', 'The mouse could not be captured. Wait a moment and press Fly again.');
    }
  };
  return (
    <Toggle
      label="Fly"
      icon={Plane}
      hint="Perform with the keyboard and mouse"
      on={flying}
      onChange={(on) => (on ? capture() : document.exitPointerLock())}
    />
  );
}

function whyNothingMoves({ managers, devices, project }: EngineState): string | undefined {
  const keyboard = devices.find(({ manager, tracks }) => manager === WINDOW_KIND && tracks[0]?.name === 'Translation');
  if (!keyboard || !managers.some(({ kind, enabled }) => kind === WINDOW_KIND && enabled))
    return 'Add or turn on "Keyboard, mouse and gamepads" in the Device Manager.';
  if (!keyboard.enabled) return `${keyboard.name} is off. Enable it in the Device Manager.`;
  const read = Object.values(project.traits)
    .flatMap((trait) => Object.values(trait.graph.nodes))
    .some((node) => sameName(String(node.options.Device ?? ''), keyboard.name));
  return read ? undefined : `No graph reads ${keyboard.name}. Add it as a Device node in the Node Graph.`;
}

export function FlyHelp(): ReactNode {
  const trouble = useEngine(whyNothingMoves);
  return (
    <div className="viewport-note fly-help" role="status">
      <p>WASD move · E/Q up, down · mouse or arrows turn · Z/C bank · Shift fast</p>
      <FlyKeys />
      {trouble && <p className="fly-trouble">{trouble}</p>}
    </div>
  );
}
