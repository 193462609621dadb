export { mapPlot } from './map-plot.ts';
export { npySink } from './npy-sink.ts';
export { npySource } from './npy-source.ts';
export { probe } from './probe.ts';
export { sigmfSource } from './sigmf-source.ts';
