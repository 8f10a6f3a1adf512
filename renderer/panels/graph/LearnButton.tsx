import { Radar } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { run } from '../../engine/commands.ts';
import { stopLearning } from '../../services/learning.ts';
import { notify } from '../../services/notices.ts';
import { Toggle } from '../../ui/Button.tsx';
import { useEditor } from './editorContext.ts';

/** Wires the next track that is pressed or moved. One input listens at a time. */
export function LearnButton({ node, input }: { node: string; input: string }): ReactNode {
  const { trait, locked } = useEditor();
  const [listening, setListening] = useState(false);

  async function learn(): Promise<void> {
    setListening(true);
    await stopLearning();
    const found = await run('LearnTrack');
    setListening(false);
    if (!found) return;
    const wired = await run('ConnectTrack', trait, found.device, found.track, node, input, found.component);
    if (wired !== undefined) notify('info', `${input} now follows ${found.track} of ${found.device}.`);
  }

  return (
    <span className="learn nodrag">
      <Toggle
        iconOnly
        icon={Radar}
        tone="warning"
        label={`Learn ${input} of ${node}`}
        hint="Learn: wire the next control that you press or move"
        on={listening}
        isDisabled={locked}
        onChange={(on) => (on ? learn() : stopLearning())}
      />
    </span>
  );
}
