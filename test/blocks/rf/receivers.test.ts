import { describe, expect, it } from 'vitest';
import { Flowgraph } from '../../../src/flowgraph.ts';
import { remembered } from '../../../src/remembered.ts';
import { runChain } from '../../support/chains.ts';
import { decibels, meanPower, middle, tonePower } from '../../support/spectra.ts';

const RANGE_CELL_KM = 14.99;

/** The strongest cell of a power map, with its position refined by a parabola on each axis. */
function peakOf({ description: { rows, columns }, data }) {
  const at = data.indexOf(Math.max(...data));
  const refine = (stride) => {
    const [before, peak, after] = [-stride, 0, stride].map((step) => Math.sqrt(data[at + step]));
    return (after - before) / 2 / (2 * peak - before - after);
  };
  return {
    powerDbm: decibels(data[at]) + 30,
    rangeKm: rows.start + rows.step * (Math.floor(at / columns.count) + refine(columns.count)),
    dopplerHz: columns.start + columns.step * ((at % columns.count) + refine(1)),
  };
}

describe('a 6 MHz passband run and its complex-envelope twin', () => {
  const echo = async (code, rfSampleRateHz, receiver) =>
    peakOf(
      await runChain({
        code: { type: 'code-source', bandwidthHz: 10e3, ...code },
        modulator: { type: 'modulator' },
        gate: { type: 'pulse-gate', prfHz: 200, pulses: 8 },
        upconverter: { type: 'upconverter', carrierHz: 6e6, rfSampleRateHz },
        channel: { type: 'channel', attenuationDb: 115, targets: [{ rangeKm: 421.5, dopplerHz: 33 }] },
        receiver,
        framer: { type: 'dwell-framer', minRangeKm: 300, maxRangeKm: 500 },
        compress: { type: 'matched-filter' },
        doppler: { type: 'doppler-fft', output: 'power', length: 32 },
      }),
    );
  const BARKER = { code: 'barker13' };
  const SIMPLE = { type: 'receiver', gainDb: 80 };

  const twinOf = remembered((code) => echo(code, undefined, SIMPLE));

  it.each([
    [BARKER, SIMPLE],
    [BARKER, { type: 'superhet-receiver' }],
    [
      { code: 'chirp', pulseS: 1e-3 },
      { type: 'superhet-receiver', injection: 'low' },
    ],
    [BARKER, { type: 'direct-conversion-receiver' }],
  ])('agree for %o through %o', async (code, receiver) => {
    const [passband, twin] = [await echo(code, 16e6, receiver), await twinOf(code)];
    expect(Math.abs(passband.powerDbm - twin.powerDbm)).toBeLessThan(0.2);
    expect(Math.abs(passband.rangeKm - twin.rangeKm)).toBeLessThan(RANGE_CELL_KM / 10);
    expect(Math.abs(passband.dopplerHz - twin.dopplerHz)).toBeLessThan(25 / 10);
    expect(Math.abs(passband.dopplerHz - 33)).toBeLessThan(25 / 10);
  });

  it('agree on range where the receiver’s rate is not the modulator’s', async () => {
    const { rangeKm } = await echo(BARKER, undefined, { ...SIMPLE, sampleRateHz: 100e3 });
    expect(Math.abs(rangeKm - 421.5)).toBeLessThan(RANGE_CELL_KM / 100);
  });
});

it('passband and envelope leave the same noise after the matched filter', async () => {
  const noiseDb = async (rfSampleRateHz) => {
    const { data } = await runChain({
      code: { type: 'code-source', code: 'barker13', bandwidthHz: 10e3 },
      modulator: { type: 'modulator' },
      gate: { type: 'pulse-gate', prfHz: 40, pulses: 200 },
      upconverter: { type: 'upconverter', carrierHz: 50e3, rfSampleRateHz },
      channel: { type: 'channel', noise: { powerDbm: 30 } },
      receiver: { type: 'receiver' },
      framer: { type: 'dwell-framer' },
      compress: { type: 'matched-filter' },
    });
    return decibels(13 * meanPower(data));
  };
  // 50 000 independent cells measure a power to 0.02 dB.
  for (const rate of [200e3, undefined]) expect(Math.abs(await noiseDb(rate))).toBeLessThan(0.1);
});

describe('superhet-receiver', () => {
  const TUNED = { type: 'superhet-receiver', carrierHz: 6e6, sampleRateHz: 20e3, fullScaleDbm: 50 };

  it.each([
    [{}, 6.91e6, 300e3, 3],
    [{ injection: 'low', preselectorBandwidthHz: 1e6, preselectorOrder: 2 }, 5.09e6, 1e6, 2],
  ])(
    'with %o rejects the image by what the preselector predicts',
    async (params, imageHz, bandwidthHz, order) => {
      const gainDb = async (frequencyHz) => {
        const { data } = await runChain({
          tone: {
            type: 'signal-source',
            output: 'real',
            sampleRateHz: 16e6,
            samples: 200e3,
            frequencyHz,
            powerDbm: -40,
          },
          receiver: { ...TUNED, ...params },
          output: { type: 'amplifier' },
        });
        return decibels(tonePower(middle(data), 0)) + 30 + 40;
      };
      const predictedDb = decibels(
        1 + ((imageHz / 6e6 - 6e6 / imageHz) * (6e6 / bandwidthHz)) ** (2 * order),
      );
      const [wantedDb, imageDb] = [await gainDb(6e6), await gainDb(imageHz)];
      expect(wantedDb).toBeCloseTo(80, 1);
      expect(Math.abs(wantedDb - imageDb - predictedDb)).toBeLessThan(0.05);
    },
  );
});

describe('cascaded noise figure', () => {
  const STAGES = {
    rfGainDb: 10,
    rfNoiseFigureDb: 4,
    mixerGainDb: -6,
    mixerNoiseFigureDb: 12,
    basebandNoiseFigureDb: 8,
  };
  const friis = 10 ** 0.4 + (10 ** 1.2 - 1) / 10 + (10 ** 0.8 - 1) / 10 ** 0.4;
  const KT = 1.380649e-23 * 290;

  it.each([
    ['superhet-receiver', 'real', { ifHz: 150e3, ifBandwidthHz: 150e3 }],
    ['superhet-receiver', 'complex', { ifBandwidthHz: 150e3 }],
    ['direct-conversion-receiver', 'real', {}],
  ])('of %s on %s samples follows Friis', async (type, output, params) => {
    const sampleRateHz = output === 'real' ? 1.6e6 : 100e3;
    const powerDbm = 30 + decibels(KT * (output === 'real' ? sampleRateHz / 2 : sampleRateHz));
    const { data } = await runChain({
      antenna: { type: 'noise-source', output, sampleRateHz, samples: sampleRateHz / 2, powerDbm },
      receiver: {
        type,
        ...STAGES,
        ...params,
        carrierHz: 400e3,
        preselectorBandwidthHz: 120e3,
        preselectorOrder: 4,
        sampleRateHz: 100e3,
        fullScaleDbm: -50,
      },
      // Its noise bandwidth is 50 kHz, less a tenth of the transition.
      meter: { type: 'filter', cutoffHz: 25e3, transitionHz: 500 },
    });
    const measured = meanPower(data.subarray(4000, -4000)) / (KT * 50e3 * 10 ** 3.4);
    // 24 000 independent samples measure a power to 0.03 dB.
    expect(Math.abs(decibels(measured / friis))).toBeLessThan(0.1);
  });
});

it('the superhet example finds its aircraft', async () => {
  const { detections, warnings } = await (
    await Flowgraph.load('superhet', { pulses: 16, rfSampleRateHz: 14e6 })
  ).run({ seed: 1 });
  expect([detections.length, warnings]).toEqual([1, []]);
  expect(Math.abs(detections[0].rangeKm - 1400)).toBeLessThan(RANGE_CELL_KM / 4);
  expect(Math.abs(detections[0].dopplerHz - 7.783)).toBeLessThan(5 / 4);
});
