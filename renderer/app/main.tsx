import './noEval.ts';
import '@fontsource-variable/inter/wght.css';
import '../ui/theme.css';
import '../ui/controls.css';
import { createRoot } from 'react-dom/client';
import { connect } from '../engine/connection.ts';
import { feedViewfinders } from '../panels/devices/phoneViewfinders.ts';
import { offerInput } from '../services/windowInput.ts';
import { App } from './App.tsx';
import './contents.ts';

connect();
offerInput();
feedViewfinders();
createRoot(document.getElementById('root') as HTMLElement).render(<App />);
