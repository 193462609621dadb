/** What the sky-wave channel says of its ships: the truth of each scan, and warnings before the run. */
import { Assessor } from '../../physics/link/assessment.ts';
import { ClutterEdges } from '../../physics/link/clutter-edges.ts';
import { isInBeam, type ShipEchoes } from '../../physics/link/look-echoes.ts';
import { sightingOf } from '../../physics/link/ship-echo.ts';
import type { Sky } from '../../physics/link/sky.ts';
import { isProcessed, type Look } from '../../physics/link/survey.ts';
import type { Warn } from '../../runtime/block.ts';
import type { SamplesDescription } from '../../runtime/streams.ts';
import { blindSpeedsKmh, fixed, inMhz } from '../../scenario/link-words.ts';
import { warnOfDoppler, warnOfRange } from '../channel/parts/echo-warnings.ts';
import { fourDigits, mediumOf } from '../channel/parts/medium.ts';
import type { ShipTruth } from './facts.ts';

const MOST_WARNED_SHIPS = 5;

/** The ships that the radar is looking at and that some ray reaches. */
export function shipTruthOf(look: Look, ships: readonly ShipEchoes[]): ShipTruth[] {
  return ships.flatMap(({ sighting, paths: [path] }) => {
    if (!path || !isInBeam(look, sighting) || !isProcessed(look, path.rangeKm)) return [];
    const { ship, radialSpeedKmh, groundRangeKm, latDeg, lonDeg } = sighting;
    const measured = { rangeKm: path.rangeKm, dopplerHz: path.dopplerHz + path.layerShiftHz, radialSpeedKmh };
    return {
      target: ship.name,
      scan: look.scan,
      ...measured,
      groundRangeKm,
      latDeg,
      lonDeg,
      path: path.name,
    };
  });
}

export function warnOfBeam(look: Look, warn: Warn): void {
  const { scenario } = look;
  const present = scenario.ships.flatMap((ship) => sightingOf(scenario.site, ship, look.middleS) ?? []);
  if (present.length === 0 || present.some((sighting) => isInBeam(look, sighting))) return;
  warn(`no ship is in the receive beam, which points to ${fourDigits(scenario.receive.azimuthDeg)}°`, {
    suggestion: `"${present[0].ship.name}" is on a bearing of ${fourDigits(present[0].bearingDeg)}°.`,
  });
}

/** For a radar that stares, in its first scan. */
export function warnOfShips(
  look: Look,
  ships: readonly ShipEchoes[],
  input: SamplesDescription,
  warn: Warn,
): void {
  const { scenario } = look;
  const seen = ships.filter(({ sighting }) => isInBeam(look, sighting));
  for (const { sighting, paths } of seen.slice(0, MOST_WARNED_SHIPS)) {
    const what = `"${sighting.ship.name}"`;
    if (paths.length === 0) {
      warn(
        `no ray at ${inMhz(scenario.frequencyHz)} reaches ${what} at ${fourDigits(sighting.groundRangeKm)} km: ` +
          'it is in the skip zone, or beyond one hop',
        { suggestion: '"skywave link" tells which frequencies reach it.' },
      );
      continue;
    }
    warnOfRange(input, what, paths[0].rangeKm, undefined, warn);
    warnOfDoppler(mediumOf(input), what, paths[0].dopplerHz + paths[0].layerShiftHz, undefined, warn);
  }
}

/** So that a run which finds nothing says why. The dwell is judged by the scenario's `processing`. */
export function warnOfClutter(look: Look, sky: Sky, ships: readonly ShipEchoes[], warn: Warn): void {
  const { scenario } = look;
  const seen = ships.filter(({ sighting, paths }) => paths.length > 0 && isInBeam(look, sighting));
  for (const { sighting, paths } of seen.slice(0, MOST_WARNED_SHIPS)) {
    const what = `"${sighting.ship.name}"`;
    const assessor = new Assessor(scenario, sky, sighting);
    const mode = assessor.alone(scenario.frequencyHz, paths[0].modes[0]);
    if (mode.scrDb < assessor.gain.requiredSnrDb) {
      const speeds = blindSpeedsKmh(mode, scenario.frequencyHz).map((kmh) => fixed(kmh));
      warn(`sea clutter is likely to hide ${what}: signal-to-clutter is ${fixed(mode.scrDb)} dB`, {
        suggestion: `Its radial speed is ${fixed(sighting.radialSpeedKmh)} km/h, and the Bragg blind speeds are ${speeds.join(' and ')} km/h.`,
      });
    } else if (new ClutterEdges(scenario, sky).isAtPeak(paths[0].rangeKm)) {
      warn(`${what} is at the end of a skip zone, where the sea's focused echo is hard to tell from a ship`, {
        suggestion: 'A lower frequency moves the skip zone nearer.',
      });
    }
  }
}
