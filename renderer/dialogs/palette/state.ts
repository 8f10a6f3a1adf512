import { create } from 'zustand';

/** A command line that waits for its arguments, or has a result to show. */
export interface Prompt {
  name: string;
  line: string;
  result?: string;
}

export const usePalette = create<{ open: boolean; prompt: Prompt | null }>(() => ({ open: false, prompt: null }));
