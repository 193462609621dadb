/** The flowgraph behind the Run button: the chain of the `ship` example, fitted to any scenario. */
import { max, min } from 'd3-array';
import { roundTripToRangeKm } from '../../../dsp/units.ts';
import { wrap180 } from '../../../physics/geometry.ts';
import type { Scenario } from '../../../physics/link/scenario.ts';
import type { Sighting } from '../../../physics/link/ship-echo.ts';

/** A mirror this high gives a longer path than any ray that is strong enough to matter. */
const HIGHEST_MIRROR_KM = 500;
/** The detector needs reference cells on both sides of a ship. */
const MARGIN_CELLS = 20;
/** Above this, a dwell is sampled twice a chip and not four times, to keep the run short. */
const MOST_SAMPLES = 16e6;

/** The ranges from which the ships in the transmit beam can echo, or all ranges if one of them is ambiguous. */
function rangeWindow(scenario: Scenario, sightings: readonly Sighting[]): object {
  const { transmit, dwell, searchArea } = scenario;
  const litKm = sightings
    .filter(
      ({ bearingDeg }) => Math.abs(wrap180(bearingDeg - transmit.azimuthDeg)) <= transmit.azimuthBeamwidthDeg,
    )
    .map(({ groundRangeKm }) => groundRangeKm);
  const marginKm = MARGIN_CELLS * roundTripToRangeKm(1 / dwell.waveform.bandwidthHz);
  const nearKm = (min(litKm) ?? searchArea.minGroundRangeKm) - marginKm;
  const farKm =
    1.05 * Math.hypot(max(litKm) ?? searchArea.maxGroundRangeKm, 2 * HIGHEST_MIRROR_KM) + marginKm;
  const unambiguousKm = roundTripToRangeKm(1 / dwell.prfHz);
  if (farKm > 0.99 * unambiguousKm) return {};
  return { minRangeKm: Math.max(0, Math.floor(nearKm)), maxRangeKm: Math.ceil(farKm) };
}

export function flowgraphFor(fileName: string, scenario: Scenario, sightings: readonly Sighting[]): string {
  const { waveform, pulses, prfHz } = scenario.dwell;
  const { window, kaiserBeta, sidelobeDb, pfa } = scenario.processing;
  const samplesPerChip = (4 * waveform.bandwidthHz * pulses) / prfHz > MOST_SAMPLES ? 2 : 4;
  const blocks = {
    radar: { type: 'scenario-transmitter', scenario: `./${fileName}`, samplesPerChip },
    channel: { type: 'sky-wave-channel' },
    framer: { type: 'dwell-framer', ...rangeWindow(scenario, sightings) },
    compress: { type: 'matched-filter' },
    window: { type: 'window', window, kaiserBeta, sidelobeDb },
    doppler: { type: 'doppler-fft', output: 'power', length: 2 * pulses },
    // Under an average of their neighbours, the echoes of a ship's several modes would hide each other.
    cfar: { type: 'cfar', detector: 'os', along: 'range', pfa },
    group: { type: 'group' },
    register: { type: 'registration', ghosts: 'drop', edges: 'drop' },
    map: { type: 'map-plot', title: 'Range and Doppler' },
  };
  const connections = [
    'radar -> channel -> framer -> compress -> window -> doppler -> cfar -> group -> register',
    'doppler -> group.map',
    'doppler -> map',
    'register -> map.detections',
    'channel.truth -> map.truth',
  ];
  return `${JSON.stringify({ version: 1, title: fileName, blocks, connections }, null, 2)}\n`;
}
