import { InputError } from '../errors.ts';
import {
  type CrossSectionGrid,
  type CrossSectionTable,
  LINEAR_POLARISATIONS,
  type LinearPolarisation,
  type Look,
} from '../physics/cross-section.ts';
import { wrap360 } from '../physics/geometry.ts';

/** One value of a table, and the line of the file that gave it. */
export interface CrossSectionSample extends Look {
  readonly polarisation: LinearPolarisation;
  readonly dbsm: number;
  readonly line: number;
}

/** Solvers print an exact null as −999.99 dB. Anything this weak is as good as none. */
const FLOOR_DBSM = -99;
const SAME_VALUE_DB = 0.05;

const describe = ({ frequencyHz, zenithDeg, aspectDeg }: Look): string =>
  `${frequencyHz / 1e6} MHz, zenith ${zenithDeg}°, aspect ${aspectDeg}°`;

function gridOf(samples: readonly CrossSectionSample[], source: string, gapHint: string): CrossSectionGrid {
  const byLook = new Map<string, CrossSectionSample>();
  for (const sample of samples) {
    const earlier = byLook.get(describe(sample));
    if (earlier && Math.abs(earlier.dbsm - sample.dbsm) > SAME_VALUE_DB) {
      throw new InputError(
        `${source}:${sample.line}: ${describe(sample)} already has another value, on line ${earlier.line}.`,
      );
    }
    byLook.set(describe(sample), sample);
  }
  const axis = (key: keyof Look): number[] =>
    [...new Set(samples.map((sample) => sample[key]))].sort((a, b) => a - b);
  const [frequenciesHz, zenithsDeg, aspectsDeg] = [axis('frequencyHz'), axis('zenithDeg'), axis('aspectDeg')];
  const dbsmAt = (look: Look): number => {
    const sample = byLook.get(describe(look));
    if (sample) return sample.dbsm;
    throw new InputError(
      `${source}: there is no ${samples[0].polarisation} value at ${describe(look)}. ${gapHint}`,
    );
  };
  const dbsm = frequenciesHz.flatMap((frequencyHz) =>
    zenithsDeg.flatMap((zenithDeg) =>
      aspectsDeg.map((aspectDeg) => dbsmAt({ frequencyHz, zenithDeg, aspectDeg })),
    ),
  );
  return { frequenciesHz, zenithsDeg, aspectsDeg, dbsm };
}

/** Sorts samples in any order into one full grid a polarisation. `gapHint` tells how to mend a gap. */
export function tableOfSamples(
  samples: readonly CrossSectionSample[],
  source: string,
  gapHint: string,
): CrossSectionTable {
  const tidy = samples.map((sample) => ({
    ...sample,
    frequencyHz: Math.round(sample.frequencyHz),
    aspectDeg: Number(wrap360(sample.aspectDeg).toFixed(6)),
    dbsm: Math.max(sample.dbsm, FLOOR_DBSM),
  }));
  return Object.fromEntries(
    LINEAR_POLARISATIONS.flatMap((polarisation) => {
      const own = tidy.filter((sample) => sample.polarisation === polarisation);
      return own.length > 0 ? [[polarisation, gridOf(own, source, gapHint)]] : [];
    }),
  );
}
