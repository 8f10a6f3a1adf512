/** Makes passes for takes that have none: those of a project of format 1 or 2. The same takes give the same ids. */
import type { Change } from './changes.ts';
import { ownTakes, slateKey } from './passes.ts';
import { nextOrder, passSchema, type Pass, type Project, type Take } from './project.ts';
import { hasData } from './traits.ts';

/** The notes that a punch-in gave the joined take and the one as performed. They alone name the source. */
const PUNCH_NOTE = /^(?:Take (\d+) with take \d+ punched in|As performed over take (\d+))/;

/** The takes that share a `pass`, or lacking one a date. */
interface Group {
  id: string;
  /** The first of each trait. */
  firsts: Take[];
  /** Copies, edits and solutions kept their source's `pass`. */
  later: Take[];
}

function groupsOf(takes: Take[]): Group[] {
  const sorted = takes.toSorted((a, b) => a.date - b.date || a.number - b.number);
  return [...Map.groupBy(sorted, (take) => take.pass ?? `${take.date} ${slateKey(take)}`).values()].map((members) => {
    const ofTraits = [...Map.groupBy(members, (take) => take.trait).values()];
    const firsts = ofTraits.map(([first]) => first);
    return { id: firsts[0].pass ?? `${firsts[0].id}p`, firsts, later: ofTraits.flatMap((own) => own.slice(1)) };
  });
}

/** Joined takes got a `pass` of their own, no raw tracks, and the date of the takes as performed. */
function joinPunches(groups: Group[]): Group[] {
  const performed = new Map<string, Group>();
  return groups.filter((group) => {
    const keys = group.firsts.map(({ trait, date }) => `${trait} ${date}`);
    const patch = group.firsts.every(({ inputs }) => inputs === null) ? performed.get(keys[0]) : undefined;
    patch?.firsts.push(...group.firsts);
    patch?.later.push(...group.later);
    if (!patch) for (const key of keys) performed.set(key, group);
    return !patch;
  });
}

function howMade(take: Take, earlier: Take[]): Pass['made'] {
  if (earlier.some(({ recording }) => recording === take.recording)) return 'copied';
  return take.inputs === null ? 'edited' : 'solved';
}

export function groupPasses(project: Project): Change[] {
  const loose = Object.values(project.takes).filter((take) => hasData(take) && !project.passes[take.pass ?? '']);
  const changes: Change[] = [];
  const highest = new Map<string, number>();
  for (const pass of Object.values(project.passes)) {
    highest.set(slateKey(pass), Math.max(pass.number, highest.get(slateKey(pass)) ?? 0));
  }
  const next = (key: string): number => highest.set(key, (highest.get(key) ?? 0) + 1).get(key) as number;
  /** By trait and number: the pass that a take was put in, and all that this plays. */
  const placed = new Map<string, { pass: Pass; plays: string[] }>();
  const keyOf = (trait: string, number: number | string | undefined): string => `${trait} ${number}`;
  let order = nextOrder(project.passes);

  function place(id: string, takes: Take[], made: Pass['made'], base?: { pass: Pass; plays: string[] }): void {
    const { scene, shot, date } = takes[0];
    const note = takes.findLast((take) => take.note !== '')?.note;
    const own = new Set(takes.map(({ trait }) => trait));
    const beside = base?.plays.filter((take) => !own.has(project.takes[take].trait)) ?? [];
    const slate = base
      ? { ...base.pass, version: next(base.pass.family) }
      : { family: id, scene, shot, date, number: next(slateKey(takes[0])) };
    const pass = passSchema.parse({ ...slate, id, order: order++, made, note, beside });
    changes.push({ part: 'passes', id, value: pass });
    const plays = [...beside, ...new Map(takes.map((take) => [take.trait, take.id])).values()];
    for (const take of takes) {
      placed.set(keyOf(take.trait, take.number), { pass, plays });
      if (take.pass !== id) changes.push({ part: 'takes', id: take.id, value: { ...take, pass: id } });
    }
  }

  for (const { id, firsts, later } of joinPunches(groupsOf(loose))) {
    const [base] = firsts.flatMap(({ trait, note }) => {
      const [, joined, performed] = PUNCH_NOTE.exec(note) ?? [];
      return placed.get(keyOf(trait, joined ?? performed)) ?? [];
    });
    place(id, firsts, base ? 'punched' : 'recorded', base);
    later.forEach((take, index) => {
      const source = project.takes[take.editedFrom ?? ''] ?? firsts[0];
      const from =
        placed.get(keyOf(source.trait, source.number)) ?? placed.get(keyOf(firsts[0].trait, firsts[0].number));
      place(`${take.id}v`, [take], howMade(take, [...firsts, ...later.slice(0, index)]), from);
    });
  }
  return changes;
}

/** Drops what was kept only for Undo. It is for a project that is being opened. */
export function forgetSpentPasses(project: Project): Change[] {
  const empty = Object.values(project.passes).filter((pass) => ownTakes(project, pass).length === 0);
  const changes = empty.map(({ id }): Change => ({ part: 'passes', id, value: null }));
  if (Object.keys(project.passState.spent).length === 0) return changes;
  return [...changes, { part: 'passState', id: '', value: { ...project.passState, spent: {} } }];
}
