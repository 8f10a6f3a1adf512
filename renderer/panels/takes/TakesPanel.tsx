import './takes.css';
import { useMemo, type ReactNode } from 'react';
import { create } from 'zustand';
import { inOrder } from '../../../core/project/project.ts';
import { traitName } from '../../../core/project/traits.ts';
import { takeMatches } from '../../../core/take/search.ts';
import { run } from '../../engine/commands.ts';
import { useProject } from '../../engine/state.ts';
import { useFocus, useFocusedTrait } from '../../services/focus.ts';
import { Button } from '../../ui/Button.tsx';
import { CommitField, Select, TextInput } from '../../ui/fields.tsx';
import { Divider, Empty, Toolbar } from '../../ui/Panel.tsx';
import { BakeDialog } from './BakeDialog.tsx';
import { useComparedIds } from './CompareTick.tsx';
import { TakeTable } from './TakeTable.tsx';

const ALL_TRAITS = 'all';

/** Outlives the panel, which is unmounted while another tab is in front. */
const useFilter = create(() => ({ query: '', allTraits: true }));

function NextSlate(): ReactNode {
  const { scene, shot } = useProject((project) => project.scene.slate);
  return (
    <div className="row next-slate" role="group" aria-label="Next take">
      Next take
      <label className="row hint">
        Scene <CommitField value={scene} onCommit={(text) => run('Slate', text, shot)} />
      </label>
      <label className="row hint">
        Shot <CommitField value={shot} onCommit={(text) => run('Slate', scene, text)} />
      </label>
    </div>
  );
}

export function TakesPanel(): ReactNode {
  const project = useProject((state) => state);
  const { query, allTraits } = useFilter();
  const focused = useFocusedTrait();
  const only = allTraits ? undefined : focused?.id;
  const compared = useComparedIds();
  const total = Object.keys(project.takes).length;
  const takes = useMemo(
    () =>
      Object.values(project.takes)
        .filter((take) => (only === undefined || take.trait === only) && takeMatches(project, take, query))
        .sort((a, b) => b.date - a.date || b.number - a.number),
    [project, only, query],
  );
  const show = (trait: string): void => {
    useFilter.setState({ allTraits: trait === ALL_TRAITS });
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
          onChange={(text) => useFilter.setState({ query: text })}
        />
        <span className="hint grow clip">
          {takes.length < total && `${takes.length} of `}
          {total} {total === 1 ? 'take' : 'takes'}
        </span>
        {compared.length > 0 && (
          <Button onPress={() => useFocus.setState({ compared: [] })}>Stop comparing ({compared.length})</Button>
        )}
      </Toolbar>
      {total === 0 && (
        <Empty title="No takes yet" text="Arm a trait in the Studio, then press Record take on the timeline." />
      )}
      {total > 0 && takes.length === 0 && (
        <Empty title="No takes match" text="Try fewer words, or another trait.">
          <Button onPress={() => useFilter.setState({ query: '', allTraits: true })}>Show all takes</Button>
        </Empty>
      )}
      {takes.length > 0 && <TakeTable project={project} takes={takes} />}
      <BakeDialog />
    </>
  );
}
