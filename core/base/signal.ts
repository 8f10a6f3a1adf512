export type Dispose = () => void;

/** A synchronous event. Emitting allocates nothing, and listeners may come and go while it runs. */
export class Signal<T = void> {
  #listeners: readonly ((value: T) => void)[] = [];

  on(listener: (value: T) => void): Dispose {
    this.#listeners = [...this.#listeners, listener];
    return () => {
      this.#listeners = this.#listeners.filter((other) => other !== listener);
    };
  }

  emit(value: T): void {
    const listeners = this.#listeners;
    for (let index = 0; index < listeners.length; index++) listeners[index](value);
  }
}
