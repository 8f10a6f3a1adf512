/** Fails to compile when the published types and the engine's own part ways. The adapters check the rest. */
import type { z } from 'zod';
import type { Health } from '../../core/devices/info.ts';
import type { TrackSpec } from '../../core/devices/tracks.ts';
import type { Socket } from '../../core/graph/graph.ts';
import type { GraphMenu } from '../../core/graph/menus.ts';
import type { PropertySpec } from '../../core/syntax/properties.ts';
import type * as Published from '../../plugin.d.ts';
import type { Shot } from '../interchange/kit/shot.ts';
import type { pluginSchema } from './schema.ts';

type Fits<Given extends Wanted, Wanted> = Given;

export type Agreement = [
  Fits<Published.Health, Health>,
  Fits<Published.TrackSpec, TrackSpec>,
  Fits<Published.Socket, Socket>,
  Fits<Published.GraphMenu, GraphMenu>,
  Fits<Published.PropertySpec, PropertySpec>,
  Fits<keyof Published.PropertySpec, keyof PropertySpec>,
  Fits<Shot, Published.Shot>,
  Fits<z.output<typeof pluginSchema>, Published.Plugin>,
  Fits<Published.Plugin, z.input<typeof pluginSchema>>,
  Fits<keyof Published.Plugin, keyof z.input<typeof pluginSchema>>,
];
