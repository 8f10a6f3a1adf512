import { create } from 'zustand';

export const useBackupsDialog = create(() => ({ shown: false }));

export function showBackups(): void {
  useBackupsDialog.setState({ shown: true });
}
