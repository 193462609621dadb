export { cfar } from './cfar.ts';
export { clutterMap } from './clutter-map.ts';
export { compare } from './compare.ts';
export { exciseImpulses } from './excise-impulses.ts';
export { group } from './group.ts';
export { phaseCorrection } from './phase-correction.ts';
export { score } from './score.ts';
