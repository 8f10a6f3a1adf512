import { FolderOpen, Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { inSeconds } from '../../../core/base/words.ts';
import type { STRIP_SETTINGS } from '../../../core/commands/models.ts';
import type { Strip } from '../../../core/model/strips.ts';
import type { Item } from '../../../core/scene/item.ts';
import { CLIP_SPEED } from '../../../core/scene/itemTypes.ts';
import { framesPerSecond } from '../../../core/time/frameRate.ts';
import { run } from '../../engine/commands.ts';
import { latestFrame } from '../../engine/live.ts';
import { useProject } from '../../engine/state.ts';
import { loadClips } from '../../services/importing.ts';
import { Button, IconButton } from '../../ui/Button.tsx';
import { NumberField, Select } from '../../ui/fields.tsx';
import { MenuButton } from '../../ui/Menu.tsx';
import { ChannelRows } from './ChannelRows.tsx';

const MODES = [
  { value: 'once', label: 'Once' },
  { value: 'loop', label: 'Loop' },
  { value: 'bounce', label: 'Bounce' },
];
/** Of a clip that is added after another. */
const USUAL_FADE_SECONDS = 0.3;

function StripFields({ item, strip, number }: { item: Item; strip: Strip; number: number }): ReactNode {
  const fps = useProject(({ scene }) => framesPerSecond(scene.frameRate));
  const set = (setting: (typeof STRIP_SETTINGS)[number]) => (value: string | number) =>
    run('SetStrip', item.name, number, setting, value);
  const numbers = [
    { setting: 'frame', label: 'Start', value: strip.start * fps, step: 1, title: 'The frame that it starts on' },
    { setting: 'speed', label: 'Speed', value: strip.speed, step: 0.1, title: '1 is its own speed' },
    {
      setting: 'fade',
      label: 'Fade',
      value: strip.fade * fps,
      step: 1,
      title: 'Frames of cross-fade from the clip before',
    },
    { setting: 'offset', label: 'Skip', value: strip.offset * fps, step: 1, title: 'Frames left out of its beginning' },
  ] as const;
  return (
    <div className="strip-fields" role="group" aria-label={`Clip ${number}`}>
      <div className="row">
        <Select
          className="grow"
          label="Clip"
          value={strip.clip}
          options={item.rig?.clips.map(({ name }) => name) ?? []}
          onChange={set('clip')}
        />
        <Select label="Plays" value={strip.mode} options={MODES} onChange={set('mode')} />
        <IconButton icon={X} label="Take off the timeline" onPress={() => run('RemoveStrip', item.name, number)} />
      </div>
      <div className="strip-numbers">
        {numbers.map(({ setting, label, title, ...field }) => (
          <label key={setting} title={title}>
            <span className="hint">{label}</span>
            <NumberField {...field} digits={2} disabled={setting === 'fade' && number === 1} onCommit={set(setting)} />
          </label>
        ))}
      </div>
    </div>
  );
}

export function ClipsSection({ item }: { item: Item }): ReactNode {
  const fps = useProject(({ scene }) => framesPerSecond(scene.frameRate));
  const { strips = [], rig } = item;
  const fade = strips.length > 0 ? Math.round(USUAL_FADE_SECONDS * fps) : 0;
  const clips = (rig?.clips ?? []).map(({ name, seconds }) => ({
    label: `${name}, ${inSeconds(seconds)}`,
    perform: () => run('AddStrip', item.name, name, latestFrame().frame, 'once', fade),
  }));
  return (
    <>
      {strips.length === 0 && (
        <p className="hint channel-note">No clip is on the timeline, so it is in its rest pose.</p>
      )}
      {strips.map((strip, index) => (
        <StripFields key={index} item={item} strip={strip} number={index + 1} />
      ))}
      <div className="row strip-actions">
        <MenuButton label="Add at playhead" icon={Plus} groups={[clips]} isDisabled={clips.length === 0} />
        <Button
          icon={FolderOpen}
          hint="Adds the clips of a BVH, FBX, glTF or USD file"
          onPress={() => loadClips(item.name)}
        >
          Load…
        </Button>
      </div>
      {strips.length > 0 && <ChannelRows item={item} names={[CLIP_SPEED.name]} />}
    </>
  );
}
