import './takes.css';
import { useMemo, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { nextPassNumber, passChoice } from '../../../core/project/passes.ts';
import { mixName } from '../../../core/project/passNames.ts';
import { inOrder } from '../../../core/project/project.ts';
import { traitName } from '../../../core/project/traits.ts';
import { run } from '../../engine/commands.ts';
import { useProject } from '../../engine/state.ts';
import { takeExists, useFocus, useFocusedTrait } from '../../services/focus.ts';
import { Button } from '../../ui/Button.tsx';
import { CommitField, Select, TextInput } from '../../ui/fields.tsx';
import { Divider, Empty, Toolbar } from '../../ui/Panel.tsx';
import { BakeDialog } from './BakeDialog.tsx';
import { usePanel } from './panelState.ts';
import { entriesOf, listTakes } from './rows.ts';
import { TakeTable } from './TakeTable.tsx';

const ALL_TRAITS = 'all';

function NextSlate(): ReactNode {
  const { scene, shot } = useProject((project) => project.scene.slate);
  const number = useProject((project) => nextPassNumber(project));
  return (
    <div className="row next-slate" role="group" aria-label="Next take">
      Next
      <label className="row hint">
        Scene <CommitField value={scene} onCommit={(text) => run('Slate', text, shot)} />
      </label>
      <label className="row hint">
        Shot <CommitField value={shot} onCommit={(text) => run('Slate', scene, text)} />
      </label>
      <span className="hint">Take</span>
      <strong className="number" data-testid="next-take">
        {number}
      </strong>
    </div>
  );
}

export function TakesPanel(): ReactNode {
  const project = useProject((state) => state);
  const { query, allTraits, opened } = usePanel(
    useShallow(({ query, allTraits, opened }) => ({ query, allTraits, opened })),
  );
  const focused = useFocusedTrait();
  const only = allTraits ? undefined : focused?.id;
  const compared = useFocus((focus) => focus.compared).filter((id) => takeExists(project, id));
  const choice = useMemo(() => passChoice(project), [project]);
  const listing = useMemo(() => listTakes(project, { query, trait: only }), [project, only, query]);
  const entries = useMemo(() => entriesOf(project, listing, opened), [project, listing, opened]);
  const [shown, { total }] = [listing.groups.length, listing];
  const show = (trait: string): void => {
    usePanel.setState({ allTraits: trait === ALL_TRAITS });
    if (trait !== ALL_TRAITS) useFocus.setState({ trait });
  };

  return (
    <>
      <Toolbar>
        <NextSlate />
        <Divider />
        <Select
          label="Takes of"
          className="take-filter"
          value={only ?? ALL_TRAITS}
          options={[
            { value: ALL_TRAITS, label: 'All traits' },
            ...inOrder(project.traits).map((trait) => ({ value: trait.id, label: traitName(project, trait) })),
          ]}
          onChange={show}
        />
        <TextInput
          type="search"
          label="Search takes"
          className="take-search"
          placeholder="Search: words, scene:12, shot:b, ***"
          value={query}
          onChange={(text) => usePanel.setState({ query: text })}
        />
        <span className="hint grow clip">
          {shown < total && `${shown} of `}
          {total} {total === 1 ? 'take' : 'takes'}
        </span>
        {choice.mixed && (
          <Button
            className="toggle warning"
            data-selected
            hint="The chosen traits come from different takes. Press to see which"
            onPress={() => usePanel.setState({ query: '', allTraits: true, opened: choice.from.map(({ id }) => id) })}
          >
            {mixName(project, choice.from)}
          </Button>
        )}
        {compared.length > 0 && (
          <Button onPress={() => useFocus.setState({ compared: [] })}>Stop comparing ({compared.length})</Button>
        )}
      </Toolbar>
      {total === 0 && (
        <Empty title="No takes yet" text="Arm a trait in the Studio, then press Record take on the timeline." />
      )}
      {total > 0 && shown === 0 && (
        <Empty title="No takes match" text="Try fewer words, or another trait.">
          <Button onPress={() => usePanel.setState({ query: '', allTraits: true })}>Show all takes</Button>
        </Empty>
      )}
      {shown > 0 && <TakeTable project={project} entries={entries} choice={choice} />}
      <BakeDialog />
    </>
  );
}
