import { resolve } from 'node:path';
import { UserError } from '../../core/base/errors.ts';
import type { projectCommands } from '../../core/commands/project.ts';
import { removeItems } from '../../core/project/build.ts';
import { hasData } from '../../core/project/traits.ts';
import { preferredProject } from '../config/general.ts';
import { createProjectFile } from '../store/projectFile.ts';
import type { Handlers } from './context.ts';
import { createDemo } from './demo.ts';

export const projectHandlers: Handlers<typeof projectCommands> = {
  async NewScene({ workspace }, path, content) {
    workspace.projects.refuseToLeave();
    if (content === 'demo') await createDemo(resolve(path));
    else await createProjectFile(resolve(path), preferredProject(workspace.settings));
    await workspace.projects.load(path);
  },

  LoadScene: ({ workspace }, path) => workspace.projects.load(path),

  ClearScene(context) {
    const { project, studio } = context;
    studio.refuseWhileRecording('clear the scene');
    // Edits are saved at once, so a script that starts with this must not cost the open project its performances.
    if (Object.values(project.takes).some(hasData)) {
      throw new UserError('This project has recorded takes. Start another with NewScene, or delete them first.');
    }
    context.edit((draft) => removeItems(draft, Object.values(project.items)));
  },

  SaveScene: ({ session }) => session.store.saved(),
  SaveSceneAs: ({ workspace }, path) => workspace.projects.saveAs(path),
  SaveSceneCopy: ({ workspace }, path) => workspace.projects.saveCopy(path),

  Undo({ session, studio }) {
    studio.refuseWhileRecording('undo');
    session.document.undo();
  },

  Redo({ session, studio }) {
    studio.refuseWhileRecording('redo');
    session.document.redo();
  },
};
