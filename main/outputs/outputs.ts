import { messageOf, UserError } from '../../core/base/errors.ts';
import { findNamed, sameName, uniqueName } from '../../core/base/names.ts';
import type { Dispose } from '../../core/base/signal.ts';
import type { OutputInfo } from '../../core/protocol/outputs.ts';
import type { Item } from '../../core/scene/item.ts';
import type { Notices } from '../base/notices.ts';
import type { Revisions } from '../base/revisions.ts';
import { formatAddress, parseAddress } from '../devices/kit/address.ts';
import { LOOPBACK } from '../devices/udp/socket.ts';
import type { Projects } from '../projects/projects.ts';
import { timecodeAt, type TimecodeParts } from '../studio/timecode.ts';
import { builtInOutputKinds } from './kinds.ts';
import { optionsOf, parseOption } from './options.ts';
import { Output } from './output.ts';
import { MAX_OUTPUTS, outputsSection, type OutputSettings } from './settings.ts';

interface OutputsParts extends TimecodeParts {
  readonly projects: Projects;
  readonly notices: Notices;
  readonly revisions: Revisions;
}

/** The user's outputs. They outlast projects, and find their items in whichever is open. */
export class Outputs {
  readonly kinds = builtInOutputKinds();
  readonly #parts: OutputsParts;
  #outputs: Output[] = [];
  #subscriptions: Dispose[] = [];

  constructor(parts: OutputsParts) {
    this.#parts = parts;
  }

  /** Lists the saved outputs. Without `resume`, those that were on wait until they are enabled again. */
  start(resume: boolean): void {
    const { settings, projects } = this.#parts;
    for (const saved of settings.get(outputsSection).outputs) this.#list(saved);
    this.#follow();
    for (const output of this.#outputs) void output.run(resume && output.settings.enabled);
    this.#subscriptions = [
      projects.changed.on(() => this.#follow()),
      projects.opened.on(() => {
        for (const output of this.#outputs) output.itemId = undefined;
        this.#follow();
      }),
    ];
  }

  list(): OutputInfo[] {
    return this.#outputs.map((output) => output.info());
  }

  get(name: string): Output {
    return findNamed('output', name, this.#outputs, (output) => output.settings.name);
  }

  /** Adding the same stream again turns it on, so that a file of commands can be run twice. */
  async add(kindName: string, typed: string, item: Item): Promise<string> {
    const { kind, defaultPort, identity } = this.kinds.get(kindName);
    const target = parseAddress(typed, { defaultPort, defaultHost: LOOPBACK });
    if (target.host === '0.0.0.0' || target.host === '::') {
      throw new UserError(
        `${target.host} is for listening. Give the receiver's address, or ${LOOPBACK} for this computer.`,
      );
    }
    const address = formatAddress(target);
    const neighbours = this.list().filter((other) => other.kind === kind && other.address === address);
    let name = neighbours.find((other) => sameName(other.item, item.name))?.name;
    if (name === undefined) {
      if (this.#outputs.length >= MAX_OUTPUTS) throw new UserError(`There can be at most ${MAX_OUTPUTS} outputs.`);
      let nth = 1;
      while (neighbours.some(({ options }) => options[identity.option] === identity.value(nth))) nth++;
      const options = { [identity.option]: identity.value(nth) };
      const output = this.#list({ name: `${kind}@${address}`, kind, address, item: item.name, enabled: true, options });
      output.itemId = item.id;
      name = output.settings.name;
    }
    await this.enable(name, true);
    return name;
  }

  enable(name: string, enabled: boolean): Promise<void> {
    return this.#change(this.get(name), { enabled });
  }

  setItem(name: string, item: Item): Promise<void> {
    const output = this.get(name);
    output.itemId = item.id;
    return this.#change(output, { item: item.name });
  }

  setOption(name: string, option: string, typed: string): Promise<void> {
    const output = this.get(name);
    const kind = this.kinds.get(output.settings.kind);
    const spec = findNamed(`option of ${output.settings.name}`, option, optionsOf(kind), (entry) => entry.name);
    const value = parseOption(kind, spec, typed, output.info().options[spec.name]);
    return this.#change(output, { options: { ...output.settings.options, [spec.name]: value } });
  }

  remove(name: string): Promise<void> {
    const output = this.get(name);
    this.#outputs = this.#outputs.filter((other) => other !== output);
    return this.#change(output, { enabled: false });
  }

  async close(): Promise<void> {
    for (const dispose of this.#subscriptions) dispose();
    await Promise.all(this.#outputs.map((output) => output.run(false)));
  }

  #list(settings: OutputSettings): Output {
    const parts = this.#parts;
    const taken = this.#outputs.map((output) => output.settings.name);
    const output = new Output(
      {
        clock: parts.clock,
        kinds: this.kinds,
        session: () => parts.projects.session,
        timecode: () =>
          timecodeAt(parts, parts.projects.session.studio.now, parts.projects.session.project.scene.frameRate),
        healthChanged: () => parts.revisions.revise('outputs'),
      },
      { ...settings, name: uniqueName(settings.name, taken) },
    );
    this.#outputs.push(output);
    return output;
  }

  async #change(output: Output, change: Partial<OutputSettings>): Promise<void> {
    output.settings = { ...output.settings, ...change };
    const running = output.run(output.settings.enabled);
    this.#parts.revisions.revise('outputs');
    await Promise.all([running, this.#save()]);
  }

  #follow(): void {
    const before = this.#outputs.map((output) => output.settings);
    for (const output of this.#outputs) output.follow();
    if (this.#outputs.every((output, index) => output.settings === before[index])) return;
    this.#parts.revisions.revise('outputs');
    this.#save().catch((error: unknown) => this.#parts.notices.notify('warning', messageOf(error)));
  }

  #save(): Promise<void> {
    return this.#parts.settings.update(outputsSection, (section) => {
      section.outputs = this.#outputs.map((output) => output.settings);
    });
  }
}
