import 'dockview-react/dist/styles/dockview.css';
import './workbench.css';
import { DockviewReact, themeDark, type IDockviewHeaderActionsProps, type IDockviewPanelProps } from 'dockview-react';
import { Maximize2 } from 'lucide-react';
import { Component, useEffect, useState, type FunctionComponent, type ReactNode } from 'react';
import { messageOf } from '../../core/errors.ts';
import { BoothPanel } from '../booth/BoothPanel.tsx';
import { ConsolePanel } from '../console/ConsolePanel.tsx';
import { CurvesPanel } from '../curves/CurvesPanel.tsx';
import { DeviceManager } from '../devices/DeviceManager.tsx';
import { GraphPanel } from '../graph/GraphPanel.tsx';
import { Outliner } from '../outliner/Outliner.tsx';
import { PreferencesPanel } from '../preferences/PreferencesPanel.tsx';
import { Properties } from '../properties/Properties.tsx';
import { PresetsPanel } from '../presets/PresetsPanel.tsx';
import { RehearsalPanel } from '../rehearsal/RehearsalPanel.tsx';
import { StudioPanel } from '../studio/StudioPanel.tsx';
import { TakesPanel } from '../takes/TakesPanel.tsx';
import { Timeline } from '../timeline/Timeline.tsx';
import { Button, IconButton } from '../ui/Button.tsx';
import { Empty } from '../ui/Panel.tsx';
import { Viewport } from '../viewport/Viewport.tsx';
import { adoptDock, panelPlaces, resetLayout, toggleMaximised, type PanelId } from './dock.ts';

const PANELS: Record<PanelId, FunctionComponent> = {
  viewport: Viewport,
  devices: DeviceManager,
  outliner: Outliner,
  properties: Properties,
  studio: StudioPanel,
  takes: TakesPanel,
  rehearsal: RehearsalPanel,
  curves: CurvesPanel,
  graph: GraphPanel,
  presets: PresetsPanel,
  booth: BoothPanel,
  console: ConsolePanel,
  preferences: PreferencesPanel,
  timeline: Timeline,
};

/** One panel that fails must not take the transport and the others with it. */
class PanelBoundary extends Component<{ children: ReactNode }, { error?: string }> {
  override state: { error?: string } = {};

  static getDerivedStateFromError(error: unknown): { error: string } {
    return { error: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.error === undefined) return this.props.children;
    return (
      <Empty title="This panel failed" text={`${this.state.error} Recording is not affected.`}>
        <Button onPress={() => this.setState({ error: undefined })}>Try again</Button>
      </Empty>
    );
  }
}

/** A hidden panel is unmounted, so it costs nothing and never lays itself out at no size. The viewport keeps its scene. */
function DockedPanel({ api }: IDockviewPanelProps): ReactNode {
  const id = api.id as PanelId;
  const Content = PANELS[id];
  const [visible, setVisible] = useState(api.isVisible);
  useEffect(() => {
    const subscription = api.onDidVisibilityChange((event) => setVisible(event.isVisible));
    setVisible(api.isVisible);
    return () => subscription.dispose();
  }, [api]);
  return (
    <section className="panel" data-panel={panelPlaces[id].title}>
      <PanelBoundary>{(visible || id === 'viewport') && <Content />}</PanelBoundary>
    </section>
  );
}

const components = Object.fromEntries(Object.keys(PANELS).map((id) => [id, DockedPanel]));

function HeaderActions({ activePanel }: IDockviewHeaderActionsProps): ReactNode {
  const maximise = (): void => {
    activePanel?.api.setActive();
    toggleMaximised();
  };
  return <IconButton icon={Maximize2} label="Maximise or restore" className="dock-action" onPress={maximise} />;
}

function Watermark(): ReactNode {
  return (
    <Empty title="No panels are open" text="Open one from the Panels menu.">
      <Button onPress={resetLayout}>Reset layout</Button>
    </Empty>
  );
}

const theme = { ...themeDark, className: `${themeDark.className} backlot-dock` };

export function Workbench(): ReactNode {
  return (
    <main className="workbench">
      <DockviewReact
        theme={theme}
        components={components}
        rightHeaderActionsComponent={HeaderActions}
        watermarkComponent={Watermark}
        onReady={({ api }) => adoptDock(api)}
      />
    </main>
  );
}
