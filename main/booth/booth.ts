import type { BoardInfo } from '../../core/booth/board.ts';
import type { Settings } from '../config/settings.ts';
import { boothSection } from './settings.ts';

export class Booth {
  readonly #settings: Settings;

  constructor(host: { settings: Settings; revise(subject: string): void }) {
    this.#settings = host.settings;
    host.settings.changed.on((section) => section === boothSection.name && host.revise('booth'));
  }

  boards(): BoardInfo[] {
    return this.#settings.get(boothSection).boards.map((board) => {
      const depths = new Map<number | null, number>([[null, -1]]);
      const controls = board.controls.map((control) => {
        const depth = (depths.get(control.parent) ?? -1) + 1;
        depths.set(control.id, depth);
        return { ...control, depth, fired: 0, error: null, open: false, problem: null, conflicts: [] };
      });
      return { ...board, controls };
    });
  }
}
