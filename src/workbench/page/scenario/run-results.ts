/** Running the scenario as it stands in the page, and what the run found. */
import { useMemo } from 'react';
import type { RegisteredDetection, ShipTruth } from '../../../blocks/sky-wave/facts.ts';
import { type GeoPoint, greatCircleDistanceKm } from '../../../physics/geometry.ts';
import type { DetectionRow } from '../../server/runs/detection-list.ts';
import { startRun, useRun } from '../run/run-store.ts';
import { notify } from '../store.ts';
import { freshSetting, usePreview } from './preview-store.ts';
import { useScenario } from './scenario-store.ts';
import { isInBeam, sceneOf } from './scene.ts';

export interface Finding {
  /** From 1, strongest first. */
  readonly number: number;
  readonly place: GeoPoint;
  readonly detection: RegisteredDetection;
  /** The ship that the score matched it to, and how far from that ship it was placed. */
  readonly truth?: { readonly name: string; readonly errorKm: number };
}

export interface RunResults {
  readonly findings: readonly Finding[];
  /** The ships in the beam that a ray reached. */
  readonly truths: readonly ShipTruth[];
  /** At a range that no ray has. */
  readonly unplaced: number;
  /** The names of the ships that were not found, by whether the beam was on them. */
  readonly missed: readonly string[];
  readonly outsideBeam: readonly string[];
  readonly isOutdated: boolean;
}

/** The flowgraph exists only in the run. It stands beside the scenario, to name it by its file name. */
const flowgraphPathOf = (path: string): string => `${path.replace(/\.\w+$/, '')}.run.json`;

export async function runScenario(seed?: number): Promise<void> {
  const setting = await freshSetting();
  const { file, history } = useScenario.getState();
  if (!file || !setting) return notify('The scenario has faults, so it cannot be run.', 'error');
  const files = { [file.path]: history.text };
  await startRun({ path: flowgraphPathOf(file.path), text: setting.flowgraph, files, seed, reveal: false });
}

function findingsOf(rows: readonly DetectionRow[], truths: readonly ShipTruth[]): Finding[] {
  return rows
    .flatMap(({ detection, target }) => {
      const registered = detection as RegisteredDetection | undefined;
      if (!registered || registered.latDeg === null || registered.lonDeg === null) return [];
      const place = { latDeg: registered.latDeg, lonDeg: registered.lonDeg };
      const ship = truths.find((truth) => truth.target === target);
      const truth = ship && { name: ship.target, errorKm: greatCircleDistanceKm(place, ship) };
      return [{ place, detection: registered, truth }];
    })
    .sort((a, b) => b.detection.snrDb - a.detection.snrDb)
    .map((finding, index) => ({ ...finding, number: index + 1 }));
}

/** Undefined unless the latest run was of this scenario, and has finished. */
export function useRunResults(path: string, text: string): RunResults | undefined {
  const list = useRun(({ status, list, isActive }) =>
    !isActive && status?.phase === 'done' && status.path === flowgraphPathOf(path) ? list : undefined,
  );
  const ranText = useRun(({ texts }) => texts?.[path]);
  const results = useMemo(() => {
    if (!list || ranText === undefined) return undefined;
    const scene = sceneOf(ranText, usePreview.getState().parts.setting);
    const truths = list.truths.map(({ truth }) => truth as ShipTruth);
    const findings = findingsOf(list.rows, truths);
    const unfound = scene.ships.filter(
      ({ name, state }) =>
        state && !list.rows.some(({ verdict, target }) => verdict === 'hit' && target === name),
    );
    return {
      findings,
      truths,
      unplaced: list.total - findings.length,
      missed: unfound.filter((ship) => isInBeam(scene, ship)).map(({ name }) => name),
      outsideBeam: unfound.filter((ship) => !isInBeam(scene, ship)).map(({ name }) => name),
    };
  }, [list, ranText]);
  return results && { ...results, isOutdated: ranText !== text };
}
