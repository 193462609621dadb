export { sdrSink } from './sdr-sink.ts';
export { sdrSource } from './sdr-source.ts';
export { sdrTransceiver } from './sdr-transceiver.ts';
