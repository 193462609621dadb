import './shell/theme.css';
import { createRoot } from 'react-dom/client';
import { catchUpWithDisk, openFromAddress, startEditor } from './editor/file-actions.ts';
import { startScenarios } from './scenario/scenario-files.ts';
import { App } from './shell/app.tsx';
import { attempt } from './store.ts';

createRoot(document.getElementById('root') as HTMLElement).render(<App />);
attempt(startEditor);
startScenarios();
window.addEventListener('focus', () => attempt(catchUpWithDisk));
window.addEventListener('hashchange', () => attempt(openFromAddress));
