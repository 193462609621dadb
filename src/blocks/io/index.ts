export { iqSink } from './iq-sink.ts';
export { iqSource } from './iq-source.ts';
export { mapPlot } from './map-plot.ts';
export { npySink } from './npy-sink.ts';
export { npySource } from './npy-source.ts';
export { probe } from './probe.ts';
export { sigmfSink } from './sigmf-sink.ts';
export { sigmfSource } from './sigmf-source.ts';
