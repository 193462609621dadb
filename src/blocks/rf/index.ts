export { adc } from './adc.ts';
export { amplifier } from './amplifier.ts';
export { decimator } from './decimator.ts';
export { mixer } from './mixer.ts';
export { quadratureMixer } from './quadrature-mixer.ts';
export { receiver } from './receiver.ts';
export { transmitBlanking } from './transmit-blanking.ts';
export { upconverter } from './upconverter.ts';
