import './shell/theme.css';
import { createRoot } from 'react-dom/client';
import { attempt, catchUpWithDisk, openFromAddress, startEditor } from './editor/file-actions.ts';
import { startScenarios } from './scenario/scenario-files.ts';
import { App } from './shell/app.tsx';

createRoot(document.getElementById('root') as HTMLElement).render(<App />);
attempt(startEditor);
startScenarios();
window.addEventListener('focus', () => attempt(catchUpWithDisk));
window.addEventListener('hashchange', () => attempt(openFromAddress));
