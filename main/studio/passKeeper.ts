import { Signal } from '../../core/base/signal.ts';
import { addPass, addVersion } from '../../core/project/passEdits.ts';
import { ownTakes, passLabel, passTakes } from '../../core/project/passes.ts';
import { camerasOf, lensSettings } from '../../core/project/passLenses.ts';
import type { Pass, Project, Take } from '../../core/project/project.ts';
import type { Item } from '../../core/scene/item.ts';
import { passSummary } from '../../core/take/passSummary.ts';
import { frameToSeconds } from '../../core/time/frameRate.ts';
import type { ProjectDocument } from './document.ts';
import type { Runners } from './evaluation/runners.ts';
import { REHEARSAL_SECONDS } from './rehearsal.ts';

/** A last round of a loop that is shorter than this share of the one before is a stub. */
const STUB_SHARE = 0.5;

export interface PassKeeperParts {
  document: ProjectDocument;
  runners: Runners;
  date(): number;
  /** The clock's time and the playhead, as of the last evaluation. */
  now(): number;
  time(): number;
}

/** What a take stores of its pass. */
type Slated = Pick<Take, 'pass' | 'scene' | 'shot'>;

/** Gives what is recorded or kept its pass. Its methods that take a draft are for a change outside Undo. */
export class PassKeeper {
  /** Something that the user should know. */
  readonly told = new Signal<string>();
  readonly #parts: PassKeeperParts;
  /** The passes of this press of Record. */
  #rolled: string[] = [];
  /** By family, so that no punch-in gets the number of a version that Redo could bring back. */
  readonly #highestVersion = new Map<string, number>();
  /** Cameras as they were until an edit, oldest first, for as long as the rehearsal is held. */
  readonly #formerCameras: { until: number; camera: Item }[] = [];

  constructor(parts: PassKeeperParts) {
    this.#parts = parts;
    let before = parts.document.project;
    parts.document.changed.on((changes) => {
      const { project } = parts.document;
      for (const { part, id } of changes) {
        if (part === 'items' && before.items[id]?.type === 'camera') this.#noteCamera(before.items[id]);
        if (part !== 'passes' || !project.passes[id]) continue;
        const { family, version } = project.passes[id];
        this.#highestVersion.set(family, Math.max(version, this.#highestVersion.get(family) ?? 0));
      }
      before = project;
    });
  }

  /** For traits that begin to record. One that is armed in mid-pass joins it. A punch-in is a version of `over`. */
  begin(draft: Project, traits: readonly string[], over?: Pass): Slated {
    const { project } = this.#parts.document;
    const last = project.passes[this.#rolled.at(-1) ?? ''] as Pass | undefined;
    const takes = last ? ownTakes(project, last) : [];
    const fields = this.#setting(traits);
    if (last && takes.some(({ open }) => open) && !takes.some(({ trait }) => traits.includes(trait))) {
      draft.passes[last.id].lenses = { ...fields.lenses, ...last.lenses };
      return slated(last);
    }
    const pass = over
      ? addVersion(draft, project, over, {
          made: 'punched',
          version: (this.#highestVersion.get(over.family) ?? 0) + 1,
          beside: [...passTakes(project, over).map(({ id }) => id), ...fields.beside],
          lenses: { ...over.lenses, ...fields.lenses },
        })
      : addPass(draft, project, { ...fields, date: this.#parts.date() });
    this.#rolled = [...this.#rolled.slice(-1), pass.id];
    return slated(pass);
  }

  /** For a stretch of the rehearsal that began at the clock's time `from`. */
  keep(draft: Project, traits: readonly string[], from: number): Slated {
    const fields = this.#setting(traits);
    for (const [id, lens] of Object.entries(fields.lenses)) {
      const former = this.#formerCameras.find(({ until, camera }) => camera.id === id && until > from);
      if (!former) continue;
      const [then, now] = [former.camera, this.#parts.document.project.items[id]].map((item) => lensSettings(item));
      for (const channel in lens) if (then[channel] !== now[channel]) lens[channel] = then[channel];
    }
    return slated(addPass(draft, this.#parts.document.project, { ...fields, made: 'kept', date: this.#parts.date() }));
  }

  /** Call when recording has stopped. A loop that was stopped just after its wrap leaves the round before chosen. */
  stopped(): void {
    if (this.#rolled.length === 0) return;
    const { document } = this.#parts;
    const { project } = document;
    const [full, stub] = this.#rolled.splice(0).map((id) => project.passes[id]);
    if (!stub) return;
    const [before, after] = [full, stub].map((pass) => passSummary(project, pass));
    const { firstFrame, lastFrame, frameRate } = project.scene;
    const wrapped =
      before.end >= frameToSeconds(lastFrame, frameRate) && after.start <= frameToSeconds(firstFrame, frameRate);
    const seconds = after.end - after.start;
    if (!wrapped || seconds >= STUB_SHARE * (before.end - before.start)) return;
    document.amend((draft) => {
      for (const { id, trait } of passTakes(project, full)) {
        if (!project.traits[trait].locked) draft.traits[trait].take = id;
      }
      draft.passState.chosen = full.id;
    });
    this.told.emit(
      `Recording stopped ${seconds.toFixed(1)} s after the loop began again. ` +
        `That is kept as take ${passLabel(stub)}, and take ${passLabel(full)} stays chosen.`,
    );
  }

  /** What the stage holds beside some traits: the takes that others play or record, and the lenses. */
  #setting(traits: readonly string[]): Pick<Pass, 'beside' | 'lenses'> {
    const { document, runners } = this.#parts;
    const { project } = document;
    const [own, time] = [new Set(traits), this.#parts.time()];
    const others = runners.ordered
      .filter(({ trait, source }) => !own.has(trait.id) && (source === 'take' || source === 'recording'))
      .map(({ trait }) => project.traits[trait.id]);
    const cameras = camerasOf(project, [...traits, ...others.map(({ id }) => id)]);
    return {
      beside: others.flatMap(({ take }) => take ?? []),
      lenses: Object.fromEntries(
        cameras.map((camera) => [camera.id, lensSettings(camera, time, runners.stage.values(camera.id, time))]),
      ),
    };
  }

  #noteCamera(camera: Item): void {
    const until = this.#parts.now();
    const held = this.#formerCameras.findIndex((former) => former.until > until - REHEARSAL_SECONDS);
    this.#formerCameras.splice(0, held < 0 ? Infinity : held);
    this.#formerCameras.push({ until, camera });
  }
}

function slated({ id, scene, shot }: Pass): Slated {
  return { pass: id, scene, shot };
}
