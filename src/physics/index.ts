/** `skywave-radar/physics`: plain functions on numbers, which read no files. */
export { bearingDeg, destinationPoint, type GeoPoint, greatCircleDistanceKm } from './geometry.ts';
export {
  builtinIonosphere,
  type Climatology,
  type ClimatologyOptions,
  type Measurement,
} from './ionosphere/climatology.ts';
export { type Disturbance, withDisturbance } from './ionosphere/disturbance.ts';
export { griddedIonosphere, type PlasmaGrid } from './ionosphere/grid.ts';
export type { Ionosphere, Medium, Profile, Provenance } from './ionosphere/ionosphere.ts';
export type { LayerParameters } from './ionosphere/iri-profile.ts';
export { dipoleField, type MagneticField, uniformField } from './ionosphere/magnetic-field.ts';
export { bilitzaHeightKm, bradleyDudeneyHeightKm, shimazakiHeightKm } from './ionosphere/peak-height.ts';
export type { SolarIndices } from './ionosphere/solar-indices.ts';
export { chapmanLayer, quasiParabolicLayer, tabulatedProfile } from './ionosphere/stratified.ts';
export { analyseLink, type LinkAnalysis } from './link/link-analysis.ts';
export type { Scenario } from './link/scenario.ts';
export { planSearch, type SearchPlan } from './link/search-plan.ts';
export { type Sighting, sightingOf } from './link/ship-echo.ts';
export { type Sky, skyOf } from './link/sky.ts';
export { type CollisionProfile, standardCollisions, tabulatedCollisions } from './rays/collisions.ts';
export { type Echo, obliqueIonogram, transmissionCurveFactor, verticalIonogram } from './rays/ionogram.ts';
export { findModes, type Mode } from './rays/modes.ts';
export type { LandedRay, Landing, Launch, LostRay, PathPoint, Ray, Wave } from './rays/ray.ts';
export { maximumUsableFrequencyMhz, skipDistanceKm, usableElevationsDeg } from './rays/reach.ts';
export { traceFan, traceRay } from './rays/tracer.ts';
