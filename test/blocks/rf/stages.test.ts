import { describe, expect, it } from 'vitest';
import * as rf from '../../../src/blocks/rf/index.ts';
import { runBlock } from '../../../src/runtime/harness.ts';
import { randomFloats, relativeError, tone, widen } from '../../support/signals.ts';
import { correlationError, decibels, meanPower, middle, realTone, tonePower } from '../../support/spectra.ts';
import { codedWaveform } from '../../support/waveforms.ts';

const KT = 1.380649e-23 * 290;
const RATE_HZ = 1e6;
const PASSBAND = { type: 'real', sampleRateHz: RATE_HZ, facts: { carrierHz: 200e3 } };
const ENVELOPE = { sampleRateHz: 20e3, centerFrequencyHz: 200e3, facts: { carrierHz: 200e3 } };

/** Runs blocks one after another, each also in random pieces, which must give the same bits. */
async function through(description, data, ...stages) {
  let stream = { description, data };
  for (const [block, params] of stages) {
    const options = { params, inputs: { in: { description: stream.description, data: stream.data } } };
    const { outputs, counters, warnings } = await runBlock(block, options);
    const cut = await runBlock(block, { ...options, pieces: 'random' });
    expect(relativeError(cut.outputs.out.data, outputs.out.data)).toBe(0);
    expect(outputs.out.description.length).toBe(
      outputs.out.data.length / (outputs.out.description.type === 'real' ? 1 : 2),
    );
    stream = { ...outputs.out, counters, warnings: warnings.join('\n') };
  }
  return stream;
}

/** Of the tone at a signed frequency of a complex stream, or at either sign of a real one. */
function levelDb({ description, data }, frequencyHz) {
  const cycles = frequencyHz / description.sampleRateHz;
  return decibels(
    description.type === 'real'
      ? 2 * tonePower(middle(widen(data)), cycles)
      : tonePower(middle(data), cycles),
  );
}

describe('upconverter', () => {
  const params = { carrierHz: 200e3, powerDbm: 50, antennaGainDb: 7 };

  it('gives an envelope the radiated power', async () => {
    const out = await through({ sampleRateHz: 20e3 }, tone(400, 0.1), [rf.upconverter, params]);
    expect(decibels(meanPower(out.data))).toBeCloseTo(27, 4);
    expect(out.description).toMatchObject(ENVELOPE);
  });

  it('puts that power above the carrier in passband, and no image', async () => {
    const out = await through({ sampleRateHz: 20e3 }, tone(400, 0.1), [
      rf.upconverter,
      { ...params, rfSampleRateHz: RATE_HZ },
    ]);
    expect(out.description).toMatchObject({ ...PASSBAND, centerFrequencyHz: 0 });
    expect(levelDb(out, 202e3)).toBeCloseTo(27, 2);
    for (const frequencyHz of [182e3, 198e3, 222e3]) expect(levelDb(out, frequencyHz)).toBeLessThan(27 - 80);
  });

  it.each([
    [{ carrierHz: 6e6, rfSampleRateHz: 12e6 }, 'four times the carrier: 24000000'],
    [{ carrierHz: 6, rfSampleRateHz: 1e6 }, '6 MHz is 6e6'],
  ])('refuses %o', async (wrong, message) => {
    await expect(through({ sampleRateHz: 20e3 }, [0, 0], [rf.upconverter, wrong])).rejects.toThrow(message);
  });
});

describe('receiver', () => {
  it('only amplifies an envelope', async () => {
    const out = await through(ENVELOPE, [1, -2], [rf.receiver, { gainDb: 20 }]);
    expect([Array.from(out.data), out.description.delayS]).toEqual([[10, -20], 0]);
  });

  it.each([
    [PASSBAND, realTone(20_000, 0.197)],
    [{ ...ENVELOPE, sampleRateHz: RATE_HZ, centerFrequencyHz: 300e3 }, tone(20_000, -0.103)],
  ])('brings the carrier of %o to 0 Hz', async (description, data) => {
    const out = await through(description, data, [rf.receiver, { gainDb: 10, sampleRateHz: 20e3 }]);
    expect(levelDb(out, -3e3)).toBeCloseTo(10, 2);
    expect(levelDb(out, 3e3)).toBeLessThan(-70);
    expect(out.description).toMatchObject({ ...ENVELOPE, type: 'complex' });
  });

  it('filters without decimating', async () => {
    const outside = tone(2000, 0.125);
    const data = tone(2000, 0.1).map((value, i) => value + outside[i]);
    const out = await through(ENVELOPE, data, [rf.receiver, { bandwidthHz: 4e3 }]);
    expect(levelDb(out, 2e3)).toBeCloseTo(0, 2);
    expect(levelDb(out, 2.5e3)).toBeLessThan(-80);
  });

  it.each([
    [{ ...PASSBAND, facts: {} }, { sampleRateHz: 20e3 }, 'Give carrierHz'],
    [PASSBAND, {}, 'Give sampleRateHz'],
    [PASSBAND, { sampleRateHz: 500e3 }, 'holds only 400 kHz'],
    [ENVELOPE, { carrierHz: 6e6 }, 'is outside the input'],
  ])('refuses %o with %o', async (description, params, message) => {
    await expect(through(description, [0, 0], [rf.receiver, params])).rejects.toThrow(message);
  });
});

describe('noise figure', () => {
  it.each([
    [rf.amplifier, PASSBAND, 1, RATE_HZ / 2],
    [rf.amplifier, ENVELOPE, 2, 20e3],
    [rf.receiver, ENVELOPE, 2, 20e3],
  ])('is G k T (F − 1) B in case %#', async (block, description, floats, bandHz) => {
    // 40 000 values measure a power to 0.03 dB.
    const out = await through(description, new Float32Array(40_000), [
      block,
      { gainDb: 30, noiseFigureDb: 10 },
    ]);
    expect(Math.abs(decibels(meanPower(out.data, floats) / (1000 * KT * 9 * bandHz)))).toBeLessThan(0.1);
  });
});

describe('mixers', () => {
  it.each([
    [[{ ifHz: 50e3, injection: 'low' }], 53e3],
    [[{ ifHz: 50e3 }], 47e3],
    [[{ loHz: 250e3 }], 47e3],
    [[{ ifHz: 70e3 }, { ifHz: 25e3 }], 28e3],
    [[{ ifHz: 70e3 }, { loHz: 45e3 }], 22e3],
    [[{ ifHz: 330e3, injection: 'low' }], 333e3],
  ])(
    '%j put a tone 3 kHz above the carrier at %i Hz, and it comes out at +3 kHz',
    async (mixers, frequencyHz) => {
      const atIf = await through(
        PASSBAND,
        realTone(8000, 0.203),
        ...mixers.map((params) => [rf.mixer, params]),
      );
      expect(levelDb(atIf, frequencyHz)).toBeCloseTo(0, 2);
      const out = await through(atIf.description, atIf.data, [rf.quadratureMixer, {}]);
      expect(levelDb(out, 3e3)).toBeCloseTo(0, 2);
      expect(levelDb(out, -3e3)).toBeLessThan(-60);
      expect(out.description.centerFrequencyHz).toBe(200e3);
    },
  );

  it('keep the declared noise correlation true', async () => {
    // 30 000 samples in a band of 200 kHz measure a correlation to about 0.01.
    let stream = { description: PASSBAND, data: randomFloats(30_000) };
    for (const stage of [
      [rf.preselector, { bandwidthHz: 200e3 }],
      [rf.mixer, { ifHz: 60e3 }],
      [rf.quadratureMixer, {}],
      [rf.decimator, { sampleRateHz: 500e3 }],
    ]) {
      stream = await through(stream.description, stream.data, stage);
      const samples = stream.description.type === 'real' ? widen(stream.data) : stream.data;
      expect(correlationError(samples, stream.description.correlation)).toBeLessThan(0.035);
    }
  });

  it('make the ghost and the offset of an imbalance', async () => {
    const params = { gainImbalanceDb: 1, phaseImbalanceDeg: 5, dcOffsetDbm: 10 };
    const out = await through(ENVELOPE, tone(2000, 0.1), [rf.quadratureMixer, params]);
    const [gain, cos] = [10 ** (1 / 20), Math.cos((5 * Math.PI) / 180)];
    const ghost = (1 - 2 * gain * cos + gain ** 2) / (1 + 2 * gain * cos + gain ** 2);
    expect(levelDb(out, -2e3) - levelDb(out, 2e3)).toBeCloseTo(decibels(ghost), 2);
    expect(levelDb(out, 0)).toBeCloseTo(-20, 2);
  });

  it('warn when the sum frequency folds onto the IF', async () => {
    const description = {
      ...PASSBAND,
      sampleRateHz: 500e3 + 2,
      facts: { carrierHz: 200e3, envelopeRateHz: 20e3 },
    };
    expect((await through(description, [0], [rf.mixer, { ifHz: 50e3 }])).warnings).toContain(
      'on top of the signal',
    );
  });

  it.each([
    [{}, 'not given'],
    [{ loHz: 1e5, injection: 'low' }, 'given twice'],
    [{ ifHz: 400e3 }, 'an oscillator at 600 kHz'],
    [{ loHz: 200e3 }, 'fold over itself'],
  ])('refuse %o', async (params, message) => {
    await expect(through(PASSBAND, [0], [rf.mixer, params])).rejects.toThrow(message);
  });
});

describe('tuned filters', () => {
  const butterworthDb = (f, bandwidthHz, order) =>
    -decibels(1 + ((f / 200e3 - 200e3 / f) * (200e3 / bandwidthHz)) ** (2 * order));

  it.each([1, 2, 5])('of order %i follow the Butterworth curve', async (order) => {
    for (const frequencyHz of [150e3, 200e3, 210e3, 240e3]) {
      const out = await through(PASSBAND, realTone(6000, frequencyHz / RATE_HZ), [
        rf.preselector,
        { bandwidthHz: 20e3, order },
      ]);
      expect(levelDb(out, frequencyHz)).toBeCloseTo(butterworthDb(frequencyHz, 20e3, order), 1);
    }
  });

  it('treat an envelope alike', async () => {
    const out = await through(ENVELOPE, tone(2000, -0.25), [rf.ifFilter, { bandwidthHz: 6e3 }]);
    expect(levelDb(out, -5e3)).toBeCloseTo(butterworthDb(195e3, 6e3, 4), 2);
  });

  it('warn when narrower than the waveform, and refuse to ring for ever', async () => {
    const description = { ...ENVELOPE, facts: { ...ENVELOPE.facts, waveform: codedWaveform('barker13') } };
    expect((await through(description, [0, 0], [rf.ifFilter, { bandwidthHz: 6e3 }])).warnings).toContain(
      'lose power',
    );
    await expect(through(PASSBAND, [0], [rf.ifFilter, { bandwidthHz: 1 }])).rejects.toThrow('rings for more');
  });
});

describe('adc', () => {
  it('rounds and clips to two’s complement', async () => {
    const out = await through(
      ENVELOPE,
      [0.1, 0.13, -0.4, 0.8, 0.9, -1.1, -1.2, 0, 5, -5],
      [rf.adc, { bits: 3, fullScaleDbm: 30 }],
    );
    expect(Array.from(out.data)).toEqual([0, 0.25, -0.5, 0.75, 0.75, -1, -1, 0, 0.75, -1]);
    expect([out.counters.clipped, out.warnings]).toEqual([4, expect.stringContaining('40 % of the values')]);
  });

  it.each([
    [PASSBAND, realTone(20_000, Math.SQRT2 / 10, 0.998)],
    [ENVELOPE, tone(10_000, Math.SQRT2 / 10, 0.999)],
  ])('gives a full-scale tone 6.02 × bits + 1.76 dB', async (description, data) => {
    const out = await through(description, data, [rf.adc, { bits: 12, fullScaleDbm: 30 }]);
    const error = out.data.map((value, i) => value - data[i]);
    expect(Math.abs(decibels(meanPower(data) / meanPower(error)) - (6.02 * 12 + 1.76))).toBeLessThan(0.2);
    expect(out.counters.clipped).toBe(0);
  });

  it('warns when the signal is lost below one step', async () => {
    expect((await through(ENVELOPE, [1e-9, 0], [rf.adc, {}])).warnings).toContain('all zeros');
  });
});

describe('transmit-blanking', () => {
  const facts = { waveform: codedWaveform('barker2'), timing: { periodS: 7e-4, pulsesPerScan: 1 } };
  const description = { type: 'real', sampleRateHz: 10e3, delayS: 1e-4, facts };
  const blank = async (params) =>
    (await through(description, new Array(12).fill(10), [rf.transmitBlanking, params])).data.join(' ');

  it('follows the pulses through the latency of the stream', async () => {
    expect(await blank({})).toBe('10 0 0 10 10 10 10 10 0 0 10 10');
    expect(await blank({ recoveryS: 1e-4, isolationDb: 20 })).toBe('10 1 1 1 10 10 10 10 1 1 1 10');
  });

  it('refuses to blank all the time', async () => {
    await expect(blank({ recoveryS: 5e-4 })).rejects.toThrow('never listen');
  });
});
