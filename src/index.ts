export { toDetections } from './blocks/detection/detections.ts';
export type { Crossing } from './dsp/detection/cfar.ts';
export { type DetectionCase, detectionProbability, requiredSnrDb } from './dsp/detection/probability.ts';
export { InputError } from './errors.ts';
