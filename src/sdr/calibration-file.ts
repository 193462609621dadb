/** The file in which `skywave calibrate` keeps what it measured. */

import { writeFilesAtomically } from '../formats/atomic-write.ts';
import { refuseLaterVersion } from '../formats/format-version.ts';
import { readJsonDocument } from '../formats/json-document.ts';
import { ProblemsError } from '../formats/problems.ts';
import { checkSchema } from '../formats/schema-check.ts';

export const CALIBRATION_VERSION = 1;

export interface Calibration {
  readonly version: number;
  /** From the time at which a sample is due to leave to the time stamped on it when it is back. */
  readonly delayS: number;
  /** From the transmitter's full scale to the receiver's, with the cable and its attenuator. */
  readonly gainDb: number;
  /** The rest is how the radio was set, as it was read back. */
  readonly sampleRateHz: number;
  readonly device?: string;
  readonly frequencyHz?: number;
  readonly txGainDb?: number;
  readonly rxGainDb?: number;
  readonly measuredUtc?: string;
}

const DECIBELS = { type: 'number', minimum: -200, maximum: 200, unit: 'dB' };

export const CALIBRATION_SCHEMA = {
  type: 'object',
  properties: {
    version: {
      type: 'integer',
      minimum: 1,
      description: `The version of the format, ${CALIBRATION_VERSION}.`,
    },
    delayS: { type: 'number', minimum: -1, maximum: 1, description: 'The delay of the loop.', unit: 's' },
    gainDb: { ...DECIBELS, description: 'The gain of the loop.' },
    sampleRateHz: { type: 'number', exclusiveMinimum: 0, description: 'The rate that it was measured at.' },
    device: { type: 'string' },
    frequencyHz: { type: 'number', unit: 'Hz' },
    txGainDb: DECIBELS,
    rxGainDb: DECIBELS,
    measuredUtc: { type: 'string' },
  },
  required: ['version', 'delayS', 'gainDb', 'sampleRateHz'],
  additionalProperties: false,
};

export function readCalibration(path: string): Calibration {
  const document = readJsonDocument(path);
  refuseLaterVersion(document, 'calibration', CALIBRATION_VERSION);
  const { value, problems, locate } = document;
  const faults = checkSchema(CALIBRATION_SCHEMA, value).map(({ path, ...fault }) => ({
    ...fault,
    place: locate(path),
  }));
  if (problems.length + faults.length > 0) throw new ProblemsError([...problems, ...faults]);
  return value as Calibration;
}

export function writeCalibration(path: string, calibration: Calibration): void {
  writeFilesAtomically({ [path]: `${JSON.stringify(calibration, null, 2)}\n` });
}
