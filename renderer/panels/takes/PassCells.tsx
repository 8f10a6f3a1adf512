import { ChevronDown, ChevronRight, Film } from 'lucide-react';
import type { ReactNode } from 'react';
import { passLabel, passTakes } from '../../../core/project/passes.ts';
import { lensChanges } from '../../../core/project/passLenses.ts';
import { howMade } from '../../../core/project/passNames.ts';
import type { Project } from '../../../core/project/project.ts';
import { traitName } from '../../../core/project/traits.ts';
import { passSummary } from '../../../core/take/passSummary.ts';
import { run } from '../../engine/commands.ts';
import { assetUrl } from '../../engine/token.ts';
import { IconButton } from '../../ui/Button.tsx';
import { LensCell } from './LensCell.tsx';
import { setOpen } from './panelState.ts';
import { RowCells } from './RowCells.tsx';
import type { PassEntry } from './rows.ts';
import { canChange, type Subject } from './subject.ts';
import { useLenses } from './useLenses.ts';

interface PassProps {
  project: Project;
  entry: PassEntry;
  subject: Subject;
}

export function PassCells({ project, entry: { pass, level, open, hasVersions }, subject }: PassProps): ReactNode {
  const { thumbnail } = passSummary(project, pass);
  const traits = passTakes(project, pass).map(({ trait }) => traitName(project, project.traits[trait]));
  const made = howMade(project, pass);
  const lenses = useLenses(project, pass, subject.start);
  const changes = lensChanges(project, pass);
  const fixed = !canChange(subject);
  const lensChoices = [
    { label: 'Choose it, with the lens that it was shot with', perform: subject.choose },
    { label: 'Give it the present lens', disabled: fixed, perform: () => run('UpdatePassLenses', pass.id) },
  ];
  const alone = {
    label: 'Delete it, and keep its versions',
    disabled: fixed,
    perform: () => run('DeletePass', pass.id, 'alone'),
  };

  return (
    <>
      <th scope="row">
        <div className="row take-heading">
          <IconButton
            icon={open ? ChevronDown : ChevronRight}
            label={`Traits of ${subject.which}`}
            aria-expanded={open}
            onPress={() => setOpen(pass.id, !open)}
          />
          <div className="thumbnail">{thumbnail ? <img src={assetUrl(thumbnail)} alt="" /> : <Film />}</div>
          <div className="grow" title={[made, ...traits, ...subject.devices].filter(Boolean).join('\n')}>
            <div className="clip take-name">Take {passLabel(pass)}</div>
            <div className="hint clip second-line">
              {made || (traits.length === 1 ? traits[0] : `${traits.length} traits`)}
            </div>
          </div>
        </div>
      </th>
      <RowCells
        subject={subject}
        nested={level > 1}
        lens={<LensCell subject={subject} lenses={lenses} changes={changes} />}
        more={[changes.length > 0 ? lensChoices : [], hasVersions && pass.version === 0 ? [alone] : []]}
      />
    </>
  );
}
