import { create } from 'zustand';

export const useShortcutsDialog = create(() => ({ open: false }));
