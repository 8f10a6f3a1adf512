import './noEval.ts';
import '@fontsource-variable/inter/wght.css';
import './ui/theme.css';
import './ui/controls.css';
import { createRoot } from 'react-dom/client';
import { feedViewfinders } from './devices/phoneViewfinders.ts';
import { connect } from './engine/connection.ts';
import { offerInput } from './input/offer.ts';
import { App } from './shell/App.tsx';

connect();
offerInput();
feedViewfinders();
createRoot(document.getElementById('root') as HTMLElement).render(<App />);
