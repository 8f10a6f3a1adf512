import { z } from 'zod';
import { create } from 'zustand';
import {
  KEYED_EXTENSIONS,
  SPACES,
  TARGETS,
  TIMED_EXTENSIONS,
  UNITS,
  type ExportOptions,
} from '../../../core/export/options.ts';
import { inOrder, type Project } from '../../../core/project/project.ts';
import { remembered } from '../../engine/remembered.ts';
import { currentProject, currentStatus } from '../../engine/state.ts';
import { folderOf } from '../../services/files.ts';
import { reductionSchema } from '../../ui/ReductionFields.tsx';
import { chosenLabel, passChoices } from '../../widgets/passChoices.ts';

const formSchema = z.object({
  /** The project that the folder, source, items and frames were chosen for. */
  project: z.string().default(''),
  folder: z.string().default(''),
  /** The key of one of `sourceChoices`. */
  source: z.string().default('chosen'),
  /** Ids. None stands for the format's usual items. */
  items: z.array(z.string()).default([]),
  first: z.number().default(0),
  last: z.number().default(0),
  name: z.string().default('{project}_{scene}{shot}_{take}.chan'),
  search: z.string().default('***'),
  target: z.enum(['', ...TARGETS]).default(''),
  space: z.enum(SPACES).default('hierarchy'),
  range: z.enum(['timeline', 'take', 'given']).default('timeline'),
  step: z.number().default(1),
  rate: z.string().default(''),
  units: z.enum(UNITS).default('m'),
  startAtZero: z.boolean().default(false),
  ...reductionSchema,
});
export type ExportForm = z.infer<typeof formSchema>;

export const useExportForm = remembered('export', formSchema);
export const useExportDialog = create(() => ({ open: false }));

interface SourceChoice {
  value: string;
  label: string;
  options: ExportOptions;
}

export function sourceChoices(project: Project, search: string): SourceChoice[] {
  const performances = inOrder(project.performances).map(({ id, name }): SourceChoice => ({
    value: id,
    label: `Performance: ${name}`,
    options: { performances: [name] },
  }));
  if (performances.length > 1)
    performances.push({ value: 'all', label: 'All performances', options: { performances: 'all' } });
  const takes = passChoices(project).map((choice): SourceChoice => ({
    ...choice,
    options: { passes: [choice.value] },
  }));
  if (takes.length > 1) takes.unshift({ value: 'takes', label: 'All takes', options: { passes: 'all' } });
  return [
    { value: 'chosen', label: chosenLabel(project), options: {} },
    { value: 'search', label: 'Takes that match a search', options: { passSearch: search } },
    ...performances,
    ...takes,
  ];
}

function isOneOf(extensions: string[], { name }: ExportForm): boolean {
  return extensions.some((extension) => name.trim().toLowerCase().endsWith(`.${extension}`));
}

export const holdsKeys = (form: ExportForm): boolean => isOneOf(KEYED_EXTENSIONS, form);
export const countsSeconds = (form: ExportForm): boolean => isOneOf(TIMED_EXTENSIONS, form);

export function optionsOf(project: Project, form: ExportForm): ExportOptions {
  const { space, range, first, last, step, rate, units, reduce, millimetres, degrees } = form;
  return {
    ...sourceChoices(project, form.search).find(({ value }) => value === form.source)?.options,
    items: form.items.flatMap((id) => project.items[id]?.name ?? []),
    range: range === 'given' ? { first, last } : range,
    rate: rate.trim() || undefined,
    reduce: reduce && holdsKeys(form) ? { millimetres, degrees } : undefined,
    startAtZero: (form.startAtZero && countsSeconds(form)) || undefined,
    space,
    step,
    units,
  };
}

export function pathOf({ folder, name }: ExportForm): string {
  return (/[\\/]$/.test(folder) ? folder : `${folder}/`) + name.trim();
}

export function showExportDialog(): void {
  const project = currentProject();
  const path = currentStatus().project;
  const form = useExportForm.getState();
  if (form.project !== path) {
    const { firstFrame: first, lastFrame: last } = project.scene;
    useExportForm.setState({ project: path, folder: folderOf(path), source: 'chosen', items: [], first, last });
  } else {
    const stays = sourceChoices(project, '').some(({ value }) => value === form.source);
    useExportForm.setState({
      source: stays ? form.source : 'chosen',
      items: form.items.filter((id) => project.items[id]),
    });
  }
  useExportDialog.setState({ open: true });
}
