import type { ReactNode } from 'react';
import type { PluginInfo } from '../../../core/commands/plugins.ts';
import { run, useQuery } from '../../engine/commands.ts';
import { useRevision } from '../../engine/state.ts';
import { onOff } from '../../ui/Button.tsx';
import { Switch } from '../../ui/fields.tsx';
import { Badge } from '../../ui/Panel.tsx';
import './pluginList.css';

const TONES = { loaded: 'ok', failed: 'error', disabled: 'off' } as const;

function PluginRow({ file, name, version, status, enabled, error, provides }: PluginInfo): ReactNode {
  return (
    <li>
      <div className="plugin-heading">
        <Switch label={`Load ${name}`} on={enabled} onChange={(on) => run('EnablePlugin', file, onOff(on))} />
        <strong>{name}</strong>
        {version && <span>{`${version} · ${file}`}</span>}
        <Badge tone={TONES[status]}>{status}</Badge>
        {enabled === (status === 'disabled') && <Badge tone="warning">{onOff(enabled)} after a restart</Badge>}
      </div>
      {provides.length > 0 && <p>Provides {provides.join(', ')}.</p>}
      {error && <p className="plugin-error">{error}</p>}
    </li>
  );
}

/** The user's plug-ins, each with its switch and what became of it. */
export function PluginList(): ReactNode {
  const plugins = useQuery(useRevision('plugins') + useRevision('settings'), 'ListPlugins');
  const folder = useQuery(0, 'GetPluginFolder');
  if (!plugins || !folder) return null;
  return (
    <div className="plugin-list">
      <p>
        {plugins.length === 0 && 'There are no plug-ins. '}
        To add one, put it in <code>{folder}</code> and restart Backlot. A plug-in can do all that you can on this
        computer, so add only those that you trust.
      </p>
      <ul aria-label="Plug-ins">
        {plugins.map((plugin) => (
          <PluginRow key={plugin.file} {...plugin} />
        ))}
      </ul>
    </div>
  );
}
