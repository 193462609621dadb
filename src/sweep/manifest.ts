/** All that decides the results of a sweep, which must be the same when it resumes. */
import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { packagePath } from '../formats/package-files.ts';
import type { Design } from './design.ts';
import type { Findings } from './preflight.ts';
import { cellOf } from './variation.ts';

export const RESULTS_VERSION = 1;
const BUILD_DIGITS = 12;

/** The number of trials is no part of it, so that more can be added. Nor is any folder, so that files can move. */
export interface Manifest {
  readonly version: number;
  readonly skywave: string;
  readonly seed: number;
  readonly settings: Readonly<Record<string, unknown>>;
  /** The flowgraph or scenario, and all the files and plug-ins behind it. */
  readonly inputs: readonly { readonly name: string; readonly sha256: string }[];
}

let ownVersion: string | undefined;

/** As in 0.1.0+3fa85f64c2d1. Two builds of one version may give other results, so the hash of the code is added. */
export function skywaveVersion(): string {
  ownVersion ??= [
    JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version,
    hash('sha256', readFileSync(packagePath('dist', 'bundle.cjs'))).slice(0, BUILD_DIGITS),
  ].join('+');
  return ownVersion;
}

export function manifestOf({ sweep, seed }: Design, { files, plugins }: Findings): Manifest {
  const { subject, set, vary, points = null, draws = null } = sweep;
  const variations = Object.entries(vary).map(([name, variation]) => [
    name,
    'values' in variation ? variation.values.map(cellOf) : variation,
  ]);
  const inputs = new Map(
    [...files, ...plugins].map(({ path, sha256 }) => [path, { name: basename(path), sha256 }]),
  );
  return {
    version: RESULTS_VERSION,
    skywave: skywaveVersion(),
    seed,
    settings: {
      [subject.kind]: basename(subject.path),
      ship: subject.ship ?? null,
      set: Object.fromEntries(
        Object.keys(set)
          .sort()
          .map((name) => [name, cellOf(set[name])]),
      ),
      vary: Object.fromEntries(variations),
      points,
      draws,
      export: sweep.export ? { streams: sweep.export.streams, format: sweep.export.format } : null,
    },
    inputs: [...inputs.values()],
  };
}

/** In words. There are none if it is the same sweep, whichever build began it. */
export function differences(saved: Manifest, wanted: Manifest): string[] {
  const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
  const settings = Object.keys(wanted.settings).filter(
    (name) => !isSame(saved.settings[name], wanted.settings[name]),
  );
  const onlyIn = (one: Manifest, other: Manifest): string[] =>
    one.inputs.filter((input) => !other.inputs.some((known) => isSame(known, input))).map(({ name }) => name);
  return [
    ...(saved.seed === wanted.seed ? [] : [`its seed is ${saved.seed}`]),
    ...settings.map((name) => `"${name}" has changed`),
    ...[...new Set([...onlyIn(wanted, saved), ...onlyIn(saved, wanted)])]
      .slice(0, 5)
      .map((name) => `${name} has changed`),
  ];
}
