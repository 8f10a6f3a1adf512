import type { Project, Take } from '../project/project.ts';
import { traitName } from '../project/traits.ts';

/** `12 / B / 3`, without the parts that are empty. */
export function slateOf({ scene, shot, number }: Take): string {
  return [scene, shot, number].filter((part) => part !== '').join(' / ');
}

/** Year, month and day where the user is. */
export function dayOf({ date }: Take): string {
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
  const { scene, shot, number, note, devices, locked, recovered } = take;
  const fields = [traitName(project, project.traits[take.trait]), scene, shot, `take ${number}`, note, ...devices];
  const text = folded([...fields, locked ? 'locked' : '', recovered ? 'recovered' : ''].join('\n'));
  return folded(query)
    .split(/\s+/)
    .every((word) => {
      const [, field, wanted] = /^(scene|shot|take):(.*)$/.exec(word) ?? [];
      if (field) return folded(field === 'scene' ? scene : field === 'shot' ? shot : String(number)) === wanted;
      if (/^\*+$/.test(word)) return take.rating >= word.length;
      return text.includes(word) || (word.length >= 4 && dayOf(take).includes(word));
    });
}
