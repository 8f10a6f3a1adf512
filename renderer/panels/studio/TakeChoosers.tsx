/** The Take column: its heading chooses a whole take, and the rows mix them. */
import type { ReactNode } from 'react';
import { passChoice, passesInOrder, passOf, passTakes, playedTakesOf } from '../../../core/project/passes.ts';
import { mixName, shortSlate, takeSlate } from '../../../core/project/passNames.ts';
import type { Pass, Project, Take, Trait } from '../../../core/project/project.ts';
import { hasData, traitName } from '../../../core/project/traits.ts';
import { gesture, run } from '../../engine/commands.ts';
import { classes } from '../../ui/Button.tsx';
import { Select } from '../../ui/fields.tsx';

export const NEW_TAKE = 'new';

export function describeTake(project: Project, take: Take): string {
  if (!passOf(project, take)) return `Empty take #${take.number}`;
  const length = take.open ? 'recording' : hasData(take) ? `${(take.end - take.start).toFixed(1)} s` : 'empty';
  const slate = takeSlate(project, take, (pass) => shortSlate(project, pass));
  return `Take ${slate} · ${length}${take.recovered ? ' · recovered' : ''}`;
}

export function WholeTake({ project }: { project: Project }): ReactNode {
  const passes = passesInOrder(project);
  if (passes.length === 0) return 'Take';
  const { pass, mixed, from } = passChoice(project);
  return (
    <Select
      label="Take of all traits"
      className={classes('take-select whole-take', mixed && 'mixed')}
      value={pass?.id ?? ''}
      options={[
        ...(pass ? [] : [{ value: '', label: mixed ? mixName(project, from) : 'No take', disabled: true }]),
        ...passes.map((one) => ({ value: one.id, label: `Take ${shortSlate(project, one)}` })),
      ]}
      onChange={(id) => run('ChoosePass', id)}
    />
  );
}

interface Offer {
  value: string;
  label: string;
  takes: Take[];
  /** Set if the traits hold all of it. */
  whole?: Pass;
}

/** Each pass as far as it concerns some traits, then their empty takes by number. */
function offers(project: Project, traits: Trait[]): Offer[] {
  const ids = new Set(traits.map(({ id }) => id));
  const concerns = (take: Take): boolean => ids.has(take.trait);
  const empty = Object.values(project.takes).filter((take) => concerns(take) && !passOf(project, take));
  return [
    ...passesInOrder(project).flatMap((pass): Offer[] => {
      if (!passTakes(project, pass).some(concerns)) return [];
      const played = playedTakesOf(project, pass);
      const whole = played.every(concerns) ? pass : undefined;
      return [{ value: pass.id, label: `Take ${shortSlate(project, pass)}`, takes: played.filter(concerns), whole }];
    }),
    ...[...Map.groupBy(empty, (take) => take.number)].map(([number, takes]) => ({
      value: String(number),
      label: describeTake(project, takes[0]),
      takes,
    })),
  ];
}

export function CharacterTake({
  project,
  name,
  traits,
}: {
  project: Project;
  name: string;
  traits: Trait[];
}): ReactNode {
  const all = offers(project, traits);
  const chosen = new Set(traits.flatMap(({ take }) => take ?? []));
  const matching = all.filter(({ takes }) => takes.length === chosen.size && takes.every(({ id }) => chosen.has(id)));
  const common = matching.find(({ value }) => value === project.passState.chosen) ?? matching.at(0);
  const choose = (value: string): unknown => {
    const offer = all.find((one) => one.value === value);
    if (!offer) return run('AddCharacterTake', name);
    if (offer.whole) return run('ChoosePass', offer.whole.id);
    const together = gesture();
    return offer.takes
      .filter(({ trait }) => !project.traits[trait].locked)
      .map(({ trait, number }) => together('ChooseTake', traitName(project, project.traits[trait]), number));
  };
  return (
    <Select
      label={`Take of ${name}`}
      className="take-select"
      disabled={traits.every((trait) => trait.locked)}
      value={common?.value ?? ''}
      options={[
        ...(common ? [] : [{ value: '', label: chosen.size > 0 ? 'Mixed' : 'No take', disabled: true }]),
        ...all,
        { value: NEW_TAKE, label: 'Add an empty take' },
      ]}
      onChange={choose}
    />
  );
}
