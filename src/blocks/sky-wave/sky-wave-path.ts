/** Turns what the physics says of each scan into the paths of the channel. */
import { group } from 'd3-array';
import { Clutter, type Surface } from '../../dsp/channel/clutter.ts';
import type { EchoBuffer } from '../../dsp/channel/echo-buffer.ts';
import { fluctuatingGain } from '../../dsp/channel/fluctuation.ts';
import type { Medium } from '../../dsp/channel/medium.ts';
import type { Modulation } from '../../dsp/channel/modulation.ts';
import type { Burst, Path } from '../../dsp/channel/path.ts';
import { type PointEcho, PointEchoes } from '../../dsp/channel/point-echo.ts';
import { type DopplerEffects, dopplerModulation, route } from '../../dsp/channel/route.ts';
import { seaLines } from '../../dsp/channel/sea-spectrum.ts';
import { Arena } from '../../dsp/kernels/arena.ts';
import type { Random } from '../../dsp/random.ts';
import { rangeToRoundTripS, roundTripToRangeKm } from '../../dsp/units.ts';
import {
  type LayerMotion,
  pooledStretches,
  type SeaStretch,
  type ShipEchoes,
  seaStretchesOf,
} from '../../physics/link/look-echoes.ts';
import { clutterPowerW, spanOf } from '../../physics/link/sea-clutter.ts';
import type { Look, Survey } from '../../physics/link/survey.ts';
import { remembered } from '../../remembered.ts';
import { fluctuationOf } from '../channel/parts/fluctuation-params.ts';

export interface SkyWaveSettings {
  readonly survey: Survey;
  readonly motion: LayerMotion;
  readonly fading: DopplerEffects;
  /** Undefined leaves the sea out. */
  readonly sea?: Pick<Surface, 'law' | 'textureS'>;
  shipsIn(scan: number): readonly ShipEchoes[];
}

/** What lasts for as long as one look continues another. Paths are known by the names of their modes. */
interface Stage {
  /** Its time starts with the stage, so that a late stage costs no more than an early one. */
  readonly medium: Medium;
  readonly firstScan: number;
  readonly sea: readonly { readonly name: string; readonly path: Path }[];
  modulationOf(name: string): Modulation | undefined;
}

function surfaceOf({ patches, spectrum }: SeaStretch, sentW: number): Omit<Surface, 'law' | 'textureS'> {
  const { fromRangeKm, toRangeKm } = spanOf(patches);
  return {
    fromDelayS: rangeToRoundTripS(Math.max(0, fromRangeKm)),
    toDelayS: rangeToRoundTripS(toRangeKm),
    powerGain(fromS, toS): number {
      const span = { fromRangeKm: roundTripToRangeKm(fromS), toRangeKm: roundTripToRangeKm(toS) };
      return clutterPowerW({ patches }, span) / sentW;
    },
    lines: seaLines(spectrum),
    repeats: false,
  };
}

/** Paths keep their own sea only where each has its own fading or texture. */
function stretchesIn(
  { scenario, skyS }: Look,
  { survey, motion, fading, sea }: SkyWaveSettings,
): SeaStretch[] {
  const stretches = seaStretchesOf(scenario, survey.skyAt(skyS), motion);
  const isGaussian = sea?.law.name === 'rayleigh' && fading.spreadHz === 0 && fading.wanderDeg === 0;
  return isGaussian ? pooledStretches(stretches, scenario) : stretches;
}

/** Every mode and mixed path of a scenario, built anew as the scans go by. */
export class SkyWavePath implements Path {
  readonly #medium: Medium;
  readonly #settings: SkyWaveSettings;
  readonly #random: Random;
  readonly #stageArena = new Arena();
  readonly #scanArena = new Arena();
  #look?: Look;
  #stage?: Stage;
  #routes: Path[] = [];

  constructor(medium: Medium, settings: SkyWaveSettings, random: Random) {
    this.#medium = medium;
    this.#settings = settings;
    this.#random = random;
  }

  carry(burst: Burst, echoes: EchoBuffer): void {
    const scan = Math.max(0, burst.scan);
    if (scan !== this.#look?.scan) this.#enter(this.#settings.survey.lookAt(scan));
    for (const path of this.#routes) path.carry(burst, echoes);
  }

  release(): void {
    this.#scanArena.release();
    this.#stageArena.release();
  }

  #enter(look: Look): void {
    const continues = this.#look && this.#settings.survey.continues(look, this.#look);
    const stage = (continues && this.#stage) || this.#newStage(look);
    this.#look = look;
    this.#stage = stage;
    const arena = this.#scanArena;
    arena.release();
    const points = this.#settings.shipsIn(look.scan).flatMap((ship) => this.#pointsOf(ship, look, stage));
    const ships = [...group(points, ({ name }) => name)].map(([name, own]) => ({
      name,
      path: new PointEchoes(stage.medium, own, arena),
    }));
    this.#routes = [...group([...stage.sea, ...ships], ({ name }) => name)].map(([name, own]) =>
      route(
        stage.medium,
        own.map(({ path }) => path),
        stage.modulationOf(name),
        arena,
      ),
    );
  }

  #newStage(look: Look): Stage {
    const { scan, scenario } = look;
    const { fading, sea } = this.#settings;
    const arena = this.#stageArena;
    arena.release();
    const random = this.#random.fork(scan);
    const medium = this.#medium.retuned(scenario.frequencyHz, scan);
    const clutter =
      sea &&
      stretchesIn(look, this.#settings).map((stretch, at) => ({
        name: stretch.name,
        path: new Clutter(medium, { ...surfaceOf(stretch, scenario.powerW), ...sea }, random.fork(at), arena),
      }));
    const modulationOf = remembered((name: string) =>
      dopplerModulation(medium, fading, random.fork(name), arena),
    );
    return { medium, firstScan: scan, sea: clutter ?? [], modulationOf };
  }

  #pointsOf(
    { sighting: { ship }, paths }: ShipEchoes,
    look: Look,
    stage: Stage,
  ): (PointEcho & { name: string })[] {
    const { scenario, scan } = look;
    const fluctuation = fluctuationOf({ fluctuation: ship.fluctuation }, this.#medium, '');
    const gainIn = fluctuatingGain(fluctuation, this.#random.fork(scan).fork('ships').fork(ship.name));
    const firstPulse = scan * scenario.dwell.pulses;
    return paths.map(({ name, delayS, dopplerHz, layerShiftHz, powerW }) => ({
      name,
      delayS,
      epochS: (scan - stage.firstScan + 0.5) * this.#medium.scanS,
      delayRate: -dopplerHz / scenario.frequencyHz,
      dopplerHz: dopplerHz + layerShiftHz,
      powerGain: powerW / scenario.powerW,
      gainIn: (burst) => gainIn({ ...burst, scan: 0, pulse: burst.pulse - firstPulse }),
    }));
  }
}
