import { cycleOfName } from '../../src/dsp/waveform/codes.ts';
import { modulate } from '../../src/dsp/waveform/modulate.ts';

export const codedWaveform = (name: string, shaping?, bandwidthHz = 10e3) =>
  modulate({ name, bandwidthHz, cycle: cycleOfName(name) }, shaping);

export const chirpWaveform = (bandwidthHz: number, durationS: number, direction: 1 | -1 = 1) =>
  modulate({ name: 'chirp', bandwidthHz, cycle: [{ kind: 'chirp', direction, durationS }] });
