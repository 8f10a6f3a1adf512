import { pooledNumbers } from '../../../core/base/pooledNumbers.ts';
import type { CompiledGraph, GraphResult } from '../../../core/graph/compiledGraph.ts';
import type { Take, Trait } from '../../../core/project/project.ts';
import { ALL_INPUTS, TraitChannels, type InputMask } from '../../../core/project/traitChannels.ts';
import type { TraitSource } from '../../../core/protocol/messages.ts';
import type { ChannelDriver } from '../../../core/scene/channelDriver.ts';
import { typeOf, type Item } from '../../../core/scene/item.ts';
import type { TakeReader } from '../../../core/take/takeReader.ts';
import type { Setup } from './inputFormat.ts';
import { InputLog, packTracks, type LogTap } from './inputLog.ts';
import type { TakeRecorder } from './takeRecorder.ts';
import type { TransportState } from './transport.ts';

/** Until one of its devices has been heard, an input keeps the item's own value and does not jump to zero. */
function isUnheard({ feeds }: GraphResult): boolean {
  for (let feed = 0; feed < feeds.length; feed++) if (feeds[feed].heard) return false;
  return feeds.length > 0;
}

/** One trait at run time: where its value comes from now, and that value. It lives as long as the trait does. */
export class TraitRunner implements ChannelDriver {
  trait: Trait;
  item: Item;
  channels: TraitChannels;
  graph: CompiledGraph | undefined;
  source: TraitSource = 'keys';
  playback: { take: Take; reader: TakeReader; driven: InputMask } | undefined;
  recorder: TakeRecorder | undefined;
  /** The take being overdubbed, which the stage shows in the numbers that are not being replaced. */
  underlay: { reader: TakeReader; driven: InputMask; replaced: readonly boolean[] } | undefined;
  /** What goes into the graph, and its readers: the take being recorded, and the rehearsal. */
  readonly log = new InputLog();
  takeLog: LogTap | undefined;
  rehearsalLog: LogTap | undefined;
  /** The inputs that the graph has driven since this was last cleared. */
  everDriven: InputMask = 0;
  /** The clock's time at the last evaluation. */
  evaluatedAt = 0;
  readonly #value: Float64Array;
  /** The inputs that the graph drove when it last ran. */
  #driven: InputMask = 0;

  constructor(trait: Trait, item: Item) {
    this.trait = trait;
    this.item = item;
    this.channels = new TraitChannels(item, trait.channel);
    this.#value = pooledNumbers(this.channels.channels.length);
  }

  /** Whether the graph gives the value. */
  get running(): boolean {
    return this.source === 'live' || this.source === 'recording';
  }

  get channel(): string {
    return this.trait.channel;
  }

  get origin(): unknown {
    return this.running || (this.playback ?? this.source);
  }

  get driven(): InputMask {
    return this.#driven;
  }

  setItem(item: Item): void {
    this.item = item;
    this.channels = new TraitChannels(item, this.trait.channel);
  }

  /** All that the graph needs in order to go on from now. */
  snapshot(clock: number, transport: TransportState, cause: Setup['cause']): Setup | undefined {
    const { graph, item, channels, evaluatedAt } = this;
    if (!graph) return undefined;
    const trackValues = new Float64Array(graph.feedWidths.reduce((sum, width) => sum + width, 0));
    packTracks(graph, trackValues, 0);
    // Keys can be many, and those of a driven channel have no say.
    const all = typeOf(item).channels;
    const unused = new Set(channels.itemIndices(this.#driven).map((index) => all[index].name));
    const used = [...channels.itemIndices(ALL_INPUTS).map((index) => all[index].name), 'ApertureHeight'];
    const envelopes = Object.entries(item.envelopes).filter(([name]) => used.includes(name) && !unused.has(name));
    return {
      ...{
        clock,
        evaluatedAt,
        transport,
        cause,
        graph: this.trait.graph,
        nodes: graph.snapshot(),
        readers: graph.readers,
      },
      own: { values: item.values, envelopes: Object.fromEntries(envelopes) },
      value: [...this.#value],
      driven: this.#driven,
      recording: this.source === 'recording',
      tracks: graph.feeds.map(({ device, track }, index) => ({ device, track, width: graph.feedWidths[index] })),
      trackValues: [...trackValues],
    };
  }

  restore({ value, driven, evaluatedAt }: Setup): void {
    this.#value.set(value);
    this.#driven = driven;
    this.evaluatedAt = evaluatedAt;
  }

  /** Changes the source. A graph that takes over starts from the value that was showing. */
  switchTo(source: TraitSource, clock: number, time: number): void {
    if (!this.running) {
      this.read(time);
      this.#driven = ALL_INPUTS;
      this.evaluatedAt = clock;
    }
    this.source = source;
    if (source === 'frozen') this.#fill(time);
  }

  /** Makes the item's own values the last value, for graphs that work in increments. */
  restart(mask: InputMask, time: number): void {
    this.channels.readOwn(this.#value, mask, time);
  }

  /** Runs the graph up to a time on the clock, and returns the value. */
  evaluate(clock: number, time: number): Float64Array {
    const { graph, channels } = this;
    const value = this.#value;
    if (!graph) return value;
    graph.run(Math.max(0, clock - this.evaluatedAt), time);
    this.evaluatedAt = Math.max(clock, this.evaluatedAt);
    let driven = 0;
    const { resultStarts, feeds } = graph;
    let heard = 0;
    while (heard < feeds.length && feeds[heard].heard) heard++;
    for (let input = 0; input < resultStarts.length; input++) {
      const at = resultStarts[input];
      if (at < 0 || (heard < feeds.length && isUnheard(graph.results[input]))) continue;
      driven |= 1 << input;
      channels.fill(value, input, graph.values, at);
    }
    this.#driven = driven;
    this.everDriven |= driven;
    channels.readOwn(value, ~driven, time);
    return value;
  }

  /** The value at a timeline time. A running graph gives its last result. */
  read(time: number): Float64Array {
    const mask = this.#fill(time);
    this.channels.readOwn(this.#value, ~mask, time);
    return this.#value;
  }

  drive(values: Float64Array, time: number): void {
    const mask = this.#fill(time);
    if (!this.underlay) return this.channels.write(values, this.#value, mask);
    const { reader, driven, replaced } = this.underlay;
    const shown = new Float64Array(replaced.length);
    reader.read(shown, time);
    this.channels.readOwn(shown, ~driven, time);
    for (const [input, { offset, width }] of this.channels.inputs.entries()) {
      for (let part = offset; part < offset + width; part++)
        if (replaced[part] && mask & (1 << input)) shown[part] = this.#value[part];
    }
    this.channels.write(values, shown, ALL_INPUTS);
  }

  /** Puts what the source gives into the value, and says which inputs that covers. */
  #fill(time: number): InputMask {
    if (this.running) return this.#driven;
    if (this.source === 'frozen') {
      // At the moment of thawing the trait holds no value, and the one that was showing stays.
      if (this.trait.frozen?.length === this.#value.length) this.#value.set(this.trait.frozen);
      return ALL_INPUTS;
    }
    if (this.source !== 'take' || !this.playback) return 0;
    this.playback.reader.read(this.#value, time);
    return this.playback.driven;
  }
}
