/** The actions that belong to no one panel or dialog. */
import { run } from '../engine/commands.ts';
import { currentStatus } from '../engine/state.ts';
import { action, addActions, type Action } from '../services/actions.ts';
import { resetLayout, toggleMaximised } from '../services/dock.ts';
import { additions, cloneSelected, deleteSelected, keySelected, unkeySelected } from '../services/itemActions.ts';
import { newProject, openProject, saveProjectAs } from '../services/projectActions.ts';
import { recordTake, togglePlay } from '../services/recording.ts';
import { useGuide } from './guide.ts';

/** Keeps a key that is meant for a node or a take from acting on the selected items. */
function onStage(entry: Action): Action {
  return { ...entry, panels: ['viewport', 'outliner', 'properties'] };
}

addActions('File/project', [
  action('file.new', 'New Project…', () => newProject('empty')),
  action('file.newDemo', 'New Demo Stage…', () => newProject('demo')),
  action('file.open', 'Open Project…', openProject, 'Mod+O'),
  action('file.saveAs', 'Save As…', saveProjectAs, 'Mod+Shift+S'),
]);
addActions('Edit/history', [
  action('edit.undo', 'Undo', () => run('Undo'), 'Mod+Z'),
  action('edit.redo', 'Redo', () => run('Redo'), 'Mod+Shift+Z'),
]);
addActions('Edit/items', [
  onStage(action('edit.clone', 'Clone Items', cloneSelected, 'Mod+D')),
  onStage(action('edit.delete', 'Delete Items', deleteSelected, 'Delete')),
]);
addActions('Edit/keys', [
  action('edit.key', 'Create Key', keySelected, 'K'),
  action('edit.unkey', 'Delete Key', unkeySelected, 'Shift+K'),
  action('edit.autoKey', 'Auto-key On or Off', () => run('AutoKey')),
]);
const [items, lights, meshes] = additions;
addActions('Add/items', items);
addActions('Add/lights', lights);
addActions('Add/meshes', meshes);
addActions('Transport/run', [
  action('transport.play', 'Play or Pause', togglePlay, 'Space'),
  action('transport.record', 'Record a Take', recordTake, 'Shift+R'),
  action('transport.review', 'Play Back the Take', () => run('ReviewTake'), 'Shift+Space'),
  action('transport.live', 'LIVE! On or Off', () => run('Live', 'toggle'), 'Shift+L'),
]);
addActions('Transport/frames', [
  action('transport.first', 'First Frame', () => run('GoToFrame', currentStatus().firstFrame), 'Home'),
  action('transport.previous', 'Previous Frame', () => run('PreviousFrame'), 'ArrowLeft'),
  action('transport.next', 'Next Frame', () => run('NextFrame'), 'ArrowRight'),
  action('transport.last', 'Last Frame', () => run('GoToFrame', currentStatus().lastFrame), 'End'),
]);
addActions('Panels/layout', [
  action('panel.maximise', 'Maximise or Restore Panel', toggleMaximised, 'Mod+Space'),
  action('panel.reset', 'Reset Layout', resetLayout),
]);
addActions('Help/guides', [action('help.guide', 'Show First Steps', () => useGuide.setState({ shown: true }))]);
