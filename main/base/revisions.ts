import { Signal } from '../../core/base/signal.ts';

/** Counts the changes of each subject that windows fetch by command. */
export class Revisions {
  readonly counts: Record<string, number> = {};
  readonly revised = new Signal();

  /** Tells the windows to fetch a subject again. */
  revise(subject: string): void {
    this.counts[subject] = (this.counts[subject] ?? 0) + 1;
    this.revised.emit();
  }
}
