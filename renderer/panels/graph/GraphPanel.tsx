import '@xyflow/react/dist/base.css';
import './graph.css';
import { ReactFlowProvider } from '@xyflow/react';
import { useMemo, useReducer, type ReactNode } from 'react';
import { TARGET } from '../../../core/graph/graph.ts';
import { inOrder, type Trait } from '../../../core/project/project.ts';
import { traitName } from '../../../core/project/traits.ts';
import { useQuery } from '../../engine/commands.ts';
import { useEngine, useProject, useStatus } from '../../engine/state.ts';
import { useWatchGraph } from '../../engine/watch.ts';
import { showPanel } from '../../services/dock.ts';
import { useFocus, useFocusedTrait } from '../../services/focus.ts';
import { Button } from '../../ui/Button.tsx';
import { Select } from '../../ui/fields.tsx';
import { Empty } from '../../ui/Panel.tsx';
import { GraphEditor } from './GraphEditor.tsx';

function advice(trait: Trait, source: string): string {
  if (trait.locked) return 'This trait is locked. Unlock it in the Studio to edit its graph.';
  if (trait.graph.nodes.length === 1) return 'Add a device with Add node, then drag from its tracks to the target.';
  if (!trait.graph.wires.some(({ to }) => to === TARGET)) return 'Drag from an output to an input of the target.';
  if (source === 'take') return 'A take is playing. Turn Play off in the Studio to run this graph.';
  return source === 'live' || source === 'recording' ? '' : 'The graph is not running: check LIVE!, Active and Freeze.';
}

function TraitGraph({ trait }: { trait: Trait }): ReactNode {
  const project = useProject((state) => state);
  const source = useStatus((status) => status.sources[trait.id]);
  const tracks = useEngine(({ devices }) => JSON.stringify(devices.map((device) => [device.name, device.tracks])));
  const name = traitName(project, trait);
  const [reloads, reload] = useReducer((count: number) => count + 1, 0);
  const version = useMemo(() => [project.traits, tracks, reloads], [project.traits, tracks, reloads]);
  const view = useQuery(version, 'GetGraph', name);
  useWatchGraph(trait.id);
  if (!view) return null;
  return (
    <GraphEditor
      view={view}
      trait={name}
      traitId={trait.id}
      locked={trait.locked}
      advice={advice(trait, source)}
      reload={reload}
    >
      <Select
        label="Trait"
        className="graph-trait"
        value={trait.id}
        options={inOrder(project.traits).map((other) => ({ value: other.id, label: traitName(project, other) }))}
        onChange={(id) => useFocus.setState({ trait: id })}
      />
    </GraphEditor>
  );
}

export function GraphPanel(): ReactNode {
  const trait = useFocusedTrait();
  if (!trait) {
    return (
      <Empty title="No graph to show" text="Each trait has a graph that feeds it. Add a trait in the Studio.">
        <Button onPress={() => showPanel('studio')}>Go to the Studio</Button>
      </Empty>
    );
  }
  return (
    <ReactFlowProvider key={trait.id}>
      <TraitGraph trait={trait} />
    </ReactFlowProvider>
  );
}
