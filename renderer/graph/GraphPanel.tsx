import '@xyflow/react/dist/base.css';
import './graph.css';
import { ReactFlowProvider, useReactFlow } from '@xyflow/react';
import { Plus, Scan } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { TARGET } from '../../core/graph/graph.ts';
import { inOrder, type Trait } from '../../core/project/project.ts';
import { traitName } from '../../core/project/traits.ts';
import { gesture, useQuery } from '../engine/commands.ts';
import { useEngine, useProject, useStatus } from '../engine/state.ts';
import { useWatchGraph } from '../engine/watch.ts';
import { showPanel } from '../shell/dock.ts';
import { useFocus, useFocusedTrait } from '../shell/focus.ts';
import { Button } from '../ui/Button.tsx';
import { Select } from '../ui/fields.tsx';
import { MenuButton } from '../ui/Menu.tsx';
import { Empty, Toolbar } from '../ui/Panel.tsx';
import { FIT, GraphCanvas } from './GraphCanvas.tsx';

const COLUMN = 300;
const REFIT_DELAY_MS = 150;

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
  const enabled = useEngine(
    useShallow(({ devices }) => devices.flatMap((device) => (device.enabled ? device.name : []))),
  );
  const tracks = useEngine(({ devices }) => JSON.stringify(devices.map((device) => [device.name, device.tracks])));
  const name = traitName(project, trait);
  const version = useMemo(() => [project.traits, tracks], [project.traits, tracks]);
  const view = useQuery(version, 'GetGraph', name);
  const types = useQuery(null, 'ListNodeTypes') ?? [];
  const flow = useReactFlow();
  useWatchGraph(trait.id);

  /** Puts the node in a new column, left of all others. */
  async function add(type: string, device?: string): Promise<void> {
    const { nodes } = trait.graph;
    const edit = gesture();
    const x = Math.min(...nodes.map((node) => node.x)) - (nodes.length === 1 ? 420 : COLUMN);
    const id = await edit('AddNode', name, type, x, Math.min(...nodes.map((node) => node.y)));
    if (id && device) await edit('SetNodeOption', name, id, 'Device', device);
    setTimeout(() => void flow.fitView(FIT), REFIT_DELAY_MS);
  }

  const categories = [...Map.groupBy(types, (type) => type.category).values()];
  return (
    <>
      <Toolbar>
        <Select
          label="Trait"
          className="graph-trait"
          value={trait.id}
          options={inOrder(project.traits).map((other) => ({ value: other.id, label: traitName(project, other) }))}
          onChange={(id) => useFocus.setState({ trait: id })}
        />
        <MenuButton
          label="Add node"
          icon={Plus}
          isDisabled={trait.locked}
          groups={[
            enabled.map((device) => ({ label: `Device: ${device}`, perform: () => add('Device', device) })),
            ...categories.map((group) => group.map(({ type, label }) => ({ label, perform: () => add(type) }))),
          ]}
        />
        <Button icon={Scan} onPress={() => flow.fitView(FIT)}>
          Fit
        </Button>
        <span className="hint clip grow">{advice(trait, source)}</span>
      </Toolbar>
      <div className="graph-area">
        {view && <GraphCanvas view={view} trait={name} traitId={trait.id} locked={trait.locked} />}
      </div>
    </>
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
