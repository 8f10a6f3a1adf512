/** All that the studio needs of the system's MIDI inputs. */
export interface MidiSystem {
  names(): string[];
  /** `receive` gets whole messages, each with the seconds since the one before. Returns what closes the input. */
  open(index: number, receive: (message: readonly number[], delta: number) => void): () => void;
  /** Delivers at once the messages that are due, where that can be done. */
  drain?(): void;
  close(): void;
}

/** Rejects when the addon, or the system's MIDI service, is missing. */
export async function loadMidi(): Promise<MidiSystem> {
  const { Input } = (await import('@julusian/midi')).default;
  const lister = new Input();
  return {
    names: () => Array.from({ length: lister.getPortCount() }, (_, index) => lister.getPortName(index)),
    open(index, receive) {
      const input = new Input();
      input.on('message', (delta, message) => receive(message, delta));
      input.openPort(index);
      // Timecode comes as timing and system-exclusive messages, which are otherwise left out.
      input.ignoreTypes(false, false, true);
      return () => input.destroy();
    },
    close: () => lister.destroy(),
  };
}
