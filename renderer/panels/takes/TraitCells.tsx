import type { ReactNode } from 'react';
import { passOf } from '../../../core/project/passes.ts';
import { isUnjoined, shortSlate, stepNames } from '../../../core/project/passNames.ts';
import type { Project } from '../../../core/project/project.ts';
import { traitName } from '../../../core/project/traits.ts';
import { RowCells } from './RowCells.tsx';
import type { TraitEntry } from './rows.ts';
import type { Subject } from './subject.ts';

function origin(project: Project, { take, under }: TraitEntry): string {
  const own = passOf(project, take);
  if (!under || !own) return 'Empty, to record into';
  if (own !== under)
    return `${own.family === under.family ? 'As in' : 'Performed to'} take ${shortSlate(project, own)}`;
  if (isUnjoined(project, take)) return 'The punch-in as performed';
  const steps = stepNames([take]).join(', ');
  return steps.replace(/^./, (letter) => letter.toUpperCase()) || take.devices.join(', ');
}

interface TraitProps {
  project: Project;
  entry: TraitEntry;
  subject: Subject;
}

export function TraitCells({ project, entry, subject }: TraitProps): ReactNode {
  const { take, under } = entry;
  const name = traitName(project, project.traits[take.trait]);
  return (
    <>
      <th scope="row">
        <div className="take-heading trait-heading" title={[name, ...take.devices].join('\n')}>
          <div className="row">
            <span className="clip">{name}</span>
            <span className="hint number" title="The trait's own number for it, which commands such as ChooseTake use">
              #{take.number}
            </span>
          </div>
          <div className="hint clip second-line">{origin(project, entry)}</div>
        </div>
      </th>
      <RowCells subject={subject} nested={under?.scene === take.scene && under.shot === take.shot} />
    </>
  );
}
