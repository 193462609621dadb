export { codeSource } from './code-source.ts';
export { knownWaveform } from './known-waveform.ts';
export { modulator } from './modulator.ts';
export { pulseGate } from './pulse-gate.ts';
