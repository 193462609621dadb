export { type DetectionCase, detectionProbability, requiredSnrDb } from './dsp/detection/probability.ts';
export { InputError } from './errors.ts';
