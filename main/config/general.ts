import { emptyProject, type Project } from '../../core/project/project.ts';
import { framesPerSecond, parseFrameRate } from '../../core/time/frameRate.ts';
import { preferences } from './preferences.ts';
import type { Settings } from './settings.ts';

export const generalSection = preferences({
  name: 'general',
  label: 'General',
  fields: [
    {
      name: 'ReopenLastProject',
      label: 'Reopen the last project',
      default: true,
      help: 'When off, Backlot starts on the demo stage.',
    },
    {
      name: 'NewFrameRate',
      label: 'Frame rate of new projects',
      default: '30',
      choices: ['23.976', '24', '25', '29.97', '30', '48', '50', '59.94', '60', '120'],
      unit: 'fps',
    },
    { name: 'NewLength', label: 'Length of new projects', default: 10, min: 1, max: 7200, unit: 's' },
  ],
});

/** An empty project with the frame rate and length that the user prefers. */
export function preferredProject(settings: Settings): Project {
  const { NewFrameRate, NewLength } = settings.get(generalSection);
  const project = emptyProject();
  project.scene.frameRate = parseFrameRate(NewFrameRate);
  project.scene.lastFrame = Math.round(NewLength * framesPerSecond(project.scene.frameRate));
  return project;
}
