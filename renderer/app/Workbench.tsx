import 'dockview-react/dist/styles/dockview.css';
import './workbench.css';
import { DockviewReact, themeDark, type IDockviewHeaderActionsProps, type IDockviewPanelProps } from 'dockview-react';
import { Maximize2 } from 'lucide-react';
import { Component, useEffect, useState, type ReactNode } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import { adoptDock, dockedPanels, resetLayout, toggleMaximised, type Panel } from '../services/dock.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { Empty } from '../ui/Panel.tsx';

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

/** A hidden panel is unmounted, so it costs nothing and never lays itself out at no size. */
function DockedPanel({ api }: IDockviewPanelProps): ReactNode {
  const { title, Content, kept } = dockedPanels.get(api.id) as Panel;
  const [visible, setVisible] = useState(api.isVisible);
  useEffect(() => {
    const subscription = api.onDidVisibilityChange((event) => setVisible(event.isVisible));
    setVisible(api.isVisible);
    return () => subscription.dispose();
  }, [api]);
  return (
    <section className="panel" data-panel={title}>
      <PanelBoundary>{(visible || kept) && <Content />}</PanelBoundary>
    </section>
  );
}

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
  const [components] = useState(() => Object.fromEntries([...dockedPanels.keys()].map((id) => [id, DockedPanel])));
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
