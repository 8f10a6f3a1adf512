import { useEffect, useRef, useState } from 'react';
import { sameName } from '../../../core/base/names.ts';
import type { BoardInfo, ControlChange, ControlInfo } from '../../../core/booth/board.ts';
import { run } from '../../engine/commands.ts';
import { stopLearning } from '../../services/learning.ts';

/** Binds a control, or else a new one, to the next thing touched. It stops listening when it leaves the screen. */
export function useLearn(board: BoardInfo, control?: ControlInfo): { on: boolean; onChange(on: boolean): unknown } {
  const [on, setOn] = useState(false);
  const listening = useRef(false);
  useEffect(() => () => void (listening.current && stopLearning()), []);

  async function learn(): Promise<void> {
    setOn((listening.current = true));
    await stopLearning();
    const found = await run('LearnTrack');
    setOn((listening.current = false));
    if (!found) return;
    if (board.device === '') await run('SetBoardDevice', board.name, found.device);
    const device = board.device === '' || sameName(board.device, found.device) ? '' : found.device;
    const change: ControlChange = { device, track: found.track, component: found.component };
    const condition = control?.condition ?? 'press';
    if (found.type !== 'button' && condition === 'press') change.condition = 'threshold';
    if (found.type === 'button' && condition === 'threshold') change.condition = 'press';
    await (control ? run('EditControl', board.name, control.id, change) : run('AddControl', board.name, change));
  }

  return { on, onChange: (wanted) => (wanted ? learn() : stopLearning()) };
}
