import { z } from 'zod';
import { remembered } from '../engine/remembered.ts';

export const useGuide = remembered('guide', z.object({ shown: z.boolean().default(true) }));
