import { passLabel, passTakes } from '../project/passes.ts';
import type { Pass, Project, Take } from '../project/project.ts';
import { traitName } from '../project/traits.ts';
import { passSummary } from './passSummary.ts';

/** `12 / B / 3`, without the parts that are empty. */
export function slateOf({ scene, shot, number }: Take): string {
  return [scene, shot, number].filter((part) => part !== '').join(' / ');
}

/** Year, month and day where the user is. */
export function dayOf({ date }: { date: number }): string {
  const day = new Date(date);
  return [day.getFullYear(), day.getMonth() + 1, day.getDate()].map((part) => String(part).padStart(2, '0')).join('-');
}

function folded(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}

/**
 * Every word must match. A word matches text in the trait's name, slate, note or devices, or the day, "locked" or
 * "recovered". `scene:12`, `shot:b` and `take:3` match exactly, and `***` asks for three stars or more.
 */
export function takeMatches(project: Project, take: Take, query: string): boolean {
  return matches({ ...take, label: String(take.number) }, [traitName(project, project.traits[take.trait])], query);
}

/** As `takeMatches`, by the pass's own number. `take:9` finds the versions of 9 too, and a word how they were made. */
export function passMatches(project: Project, pass: Pass, query: string): boolean {
  const names = passTakes(project, pass).map((take) => traitName(project, project.traits[take.trait]));
  const subject = { ...pass, ...passSummary(project, pass), label: passLabel(pass) };
  return matches(subject, pass.made === 'recorded' ? names : [...names, pass.made], query);
}

type Subject = Pick<
  Take,
  'scene' | 'shot' | 'number' | 'note' | 'devices' | 'locked' | 'recovered' | 'rating' | 'date'
>;

function matches(subject: Subject & { label: string }, names: string[], query: string): boolean {
  const { scene, shot, number, label, note, devices, locked, recovered } = subject;
  const fields = [...names, scene, shot, `take ${label}`, note, ...devices];
  const text = folded([...fields, locked ? 'locked' : '', recovered ? 'recovered' : ''].join('\n'));
  return folded(query)
    .split(/\s+/)
    .every((word) => {
      const [, field, wanted] = /^(scene|shot|take):(.*)$/.exec(word) ?? [];
      if (field === 'take') return wanted === label || wanted === String(number);
      if (field) return folded(field === 'scene' ? scene : shot) === wanted;
      if (/^\*+$/.test(word)) return subject.rating >= word.length;
      return text.includes(word) || (word.length >= 4 && dayOf(subject).includes(word));
    });
}
