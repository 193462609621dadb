import { execFileSync } from 'node:child_process';
import { canRun, describeIf } from './requirements.ts';

const PYTHON = '/usr/bin/python3';

export const describeWithNumpy = (name: string, suite: () => void) =>
  describeIf(canRun(PYTHON, '-c', 'import numpy'), `NumPy for ${PYTHON}`, name, suite);

/** Runs a script in `cwd`, with `np` and `json` imported, and gives what it prints. */
export const python = (cwd: string, script: string) =>
  execFileSync(PYTHON, ['-c', `import json, numpy as np\n${script}`], { cwd, encoding: 'utf8' }).trim();
