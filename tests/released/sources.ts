/** All that the record and the fixtures take from Backlot's source. The compiler reads the types from here too. */
export type { Commands } from '../../core/commands/index.ts';
export type { Notifications } from '../../core/protocol/messages.ts';
export * as args from '../../core/syntax/args.ts';
export { commandGroups } from '../../core/commands/index.ts';
export { windowInputSchema } from '../../core/devices/windowInput.ts';
export { NAME_TOKENS } from '../../core/export/options.ts';
export { emptyProject } from '../../core/project/project.ts';
export { requestSchema, watchSchema } from '../../core/protocol/messages.ts';
export { itemTypes } from '../../core/scene/itemTypes.ts';
export { ManualClock } from '../../core/time/clock.ts';
export { createProgram } from '../../main/cli/program.ts';
export { Settings } from '../../main/config/settings.ts';
export { FORMAT as SETTINGS_FORMAT } from '../../main/config/stored.ts';
export { Engine } from '../../main/app/engine.ts';
export { isOpenToScripts } from '../../main/scripts/access.ts';
export { startServer } from '../../main/server/server.ts';
export { FORMAT_VERSION as PROJECT_FORMAT } from '../../main/store/migrations.ts';
export { createProjectFile } from '../../main/store/projectFile.ts';
