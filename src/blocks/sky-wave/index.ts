export { registration } from './registration.ts';
export { scenarioPlot } from './scenario-plot.ts';
export { scenarioTransmitter } from './scenario-transmitter.ts';
export { skyWaveChannel } from './sky-wave-channel.ts';
