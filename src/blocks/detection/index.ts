export { cfar } from './cfar.ts';
export { clutterMap } from './clutter-map.ts';
export { group } from './group.ts';
