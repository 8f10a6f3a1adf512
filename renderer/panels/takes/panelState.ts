import { create } from 'zustand';

interface PanelState {
  query: string;
  allTraits: boolean;
  /** The ids of the passes that show their traits. */
  opened: string[];
  /** The key of the row that the keyboard is on. */
  cursor: string | undefined;
}

/** Outlives the panel, which is unmounted while another tab is in front. */
export const usePanel = create<PanelState>(() => ({ query: '', allTraits: true, opened: [], cursor: undefined }));

export function setOpen(pass: string, open: boolean): void {
  usePanel.setState(({ opened }) => ({ opened: [...opened.filter((id) => id !== pass), ...(open ? [pass] : [])] }));
}
