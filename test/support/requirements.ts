import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, it } from 'vitest';

export const sharedPath = (path: string) =>
  fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));

/** A suite that is skipped, with the reason, where something is missing; in CI it fails instead. */
export function describeIf(isPresent: boolean, missing: string, name: string, suite: () => void) {
  if (isPresent) return describe(name, suite);
  return describe(name, () => {
    it(`needs ${missing}`, ({ skip }) => {
      if (process.env.CI === 'true') throw new Error(`${missing} is missing`);
      // The default reporter counts skipped tests but does not say why.
      console.warn(`Skipped "${name}": ${missing} is missing.`);
      skip(`${missing} is missing`);
    });
  });
}

export function describeWithShared(name: string, suite: () => void) {
  return describeIf(existsSync(sharedPath('reference')), 'the folder ../shared', name, suite);
}

export const canRun = (command: string, ...args: string[]) => spawnSync(command, args).status === 0;
