import { z } from 'zod';
import { boardSchema, MAX_BOARDS, type Board } from '../../core/booth/board.ts';
import type { SettingsSection } from '../config/settings.ts';

export const boothSection: SettingsSection<{ boards: Board[] }> = {
  name: 'booth',
  schema: z.looseObject({
    boards: z
      .array(boardSchema)
      .max(MAX_BOARDS)
      .default(() => []),
  }),
};
