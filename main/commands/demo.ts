import { demoProject } from '../../core/project/demo.ts';
import type { Project } from '../../core/project/project.ts';
import { workOnModels } from '../interchange/models/work.ts';
import { createProjectFile } from '../store/projectFile.ts';

/** Writes the demo stage, or what `change` makes of it. */
export async function createDemo(path: string, change = (demo: Project): Project => demo): Promise<void> {
  const { fields, assets } = await workOnModels({ kind: 'figure' });
  await createProjectFile(path, change(demoProject(fields)), assets);
}
