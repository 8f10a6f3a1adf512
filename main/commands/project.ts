import { resolve } from 'node:path';
import type { projectCommands } from '../../core/commands/project.ts';
import { demoProject } from '../../core/project/demo.ts';
import { preferredProject } from '../config/general.ts';
import { createProjectFile } from '../store/projectFile.ts';
import type { Handlers } from './context.ts';

export const projectHandlers: Handlers<typeof projectCommands> = {
  async NewScene({ workspace }, path, content) {
    workspace.refuseToLeave();
    await createProjectFile(resolve(path), content === 'demo' ? demoProject() : preferredProject(workspace.settings));
    await workspace.load(path);
  },

  LoadScene: ({ workspace }, path) => workspace.load(path),
  SaveSceneAs: ({ workspace }, path) => workspace.saveAs(path),
  SaveSceneCopy: ({ session }, path) => session.store.copyTo(resolve(path)),

  Undo({ session, studio }) {
    studio.refuseWhileRecording('undo');
    session.document.undo();
  },

  Redo({ session, studio }) {
    studio.refuseWhileRecording('redo');
    session.document.redo();
  },
};
