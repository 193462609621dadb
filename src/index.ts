/** `skywave-radar`. All of it is supported for good: see docs/library.md and test/surface. */
export * as blocks from './blocks/all.ts';
export { describeDetections, toDetections } from './blocks/detection/detections.ts';
export type { Hit, Score } from './blocks/detection/facts.ts';
export type { Detection, Truth } from './blocks/facts.ts';
export { type Axis, axisValue } from './dsp/axis.ts';
export type { Crossing } from './dsp/detection/cfar.ts';
export { type DetectionCase, detectionProbability, requiredSnrDb } from './dsp/detection/probability.ts';
export type { Waveform } from './dsp/waveform/waveform.ts';
export { InputError } from './errors.ts';
export {
  type BlockPorts,
  type CheckResult,
  Flowgraph,
  type InputPort,
  type OutputPort,
  type RunOptions,
  type RunResult,
  type RunStart,
} from './flowgraph.ts';
export { readIonosphereGrid, readIonosphereProfile } from './formats/ionosphere-tables.ts';
export { type IonosphereRequest, loadIonosphere } from './formats/load-ionosphere.ts';
export { type Problem, ProblemsError } from './formats/problems.ts';
export { type BlockDefinition, type BlockWorker, defineBlock, Refusal } from './runtime/block.ts';
export type { Progress } from './runtime/execution/run-plan.ts';
export type { Figure } from './runtime/figures.ts';
export { runBlock } from './runtime/harness.ts';
export { defineOperatorBlock } from './runtime/operator-block.ts';
export { param } from './runtime/params.ts';
export { port } from './runtime/ports.ts';
export type {
  DataBuffer,
  MatrixDescription,
  RecordsBuffer,
  RecordsDescription,
  RecordTypes,
  SamplesDescription,
  StreamDescription,
  StreamFacts,
  Tag,
} from './runtime/streams.ts';
export { type LoadedScenario, loadScenario, type ScenarioOptions } from './scenario/load.ts';
