import {
  DEFAULT_KAISER_BETA,
  DEFAULT_SIDELOBE_DB,
  type WindowSpec,
  windowWeights,
} from '../../dsp/windows.ts';
import { Refusal } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { refuseUnused } from '../unused-params.ts';

/** The parameters that some windows take. */
export const WINDOW_SHAPE_PARAMS = {
  kaiserBeta: param.number({
    description: `For a Kaiser window: 0 is rectangular, and more lowers the sidelobes. ${DEFAULT_KAISER_BETA} by default.`,
    minimum: 0,
    maximum: 100,
    optional: true,
  }),
  sidelobeDb: param.number({
    description: `For a Chebyshev or Taylor window: how far down its sidelobes are. ${DEFAULT_SIDELOBE_DB} by default.`,
    unit: 'dB',
    minimum: 20,
    maximum: 150,
    optional: true,
  }),
};

/** Refuses a parameter that the chosen window would ignore. */
export function checkWindowShape(choice: string, params: ParamValues<typeof WINDOW_SHAPE_PARAMS>): void {
  if (choice !== 'kaiser') refuseUnused(params, ['kaiserBeta'], `with "${choice}"`);
  if (choice !== 'chebyshev' && choice !== 'taylor') refuseUnused(params, ['sidelobeDb'], `with "${choice}"`);
}

/** Weights with a mean of 1, which leave the level of a tone as it is. */
export function unitGainWeights(spec: WindowSpec, length: number): Float64Array {
  checkWindowShape(spec.window, spec);
  const weights = windowWeights(spec, length);
  const mean = weights.reduce((a, b) => a + b) / length;
  if (mean > 1e-3) return weights.map((weight) => weight / mean);
  throw new Refusal(`a ${spec.window} window of ${length} points passes nothing`, {
    param: 'window',
    suggestion: 'Use more points, or a rectangular window.',
  });
}
