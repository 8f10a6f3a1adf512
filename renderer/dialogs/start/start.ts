import { create } from 'zustand';

export const useStartScreen = create(() => ({ shown: false }));

export const showStartScreen = (): void => useStartScreen.setState({ shown: true });
export const hideStartScreen = (): void => useStartScreen.setState({ shown: false });
