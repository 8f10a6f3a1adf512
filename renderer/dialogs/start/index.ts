import { action, addActions } from '../../services/actions.ts';
import { addDialog } from '../../services/contributions.ts';
import { showStartScreen } from './start.ts';
import { StartScreen } from './StartScreen.tsx';

addDialog(StartScreen);
addActions('File/project', [action('file.start', 'Start Screen', showStartScreen)], 'file.new');
