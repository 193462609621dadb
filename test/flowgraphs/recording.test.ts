import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Flowgraph } from '../../src/index.ts';
import { scratchFolder } from '../support/cli.ts';
import { describeWithShared, sharedPath } from '../support/requirements.ts';
import { randomFloats } from '../support/signals.ts';

const LIGHT_KM_PER_S = 299_792.458;

/** Exactly these echoes, each within half a range cell and half a Doppler cell. */
async function expectEchoes(variables, echoes, rangeCellHz = variables.bandwidthHz) {
  const { detections, warnings } = await (
    await Flowgraph.load('recording', { pfa: 1e-9, ...variables })
  ).run();
  expect([detections.length, warnings]).toEqual([echoes.length, []]);
  for (const [i, found] of detections.toSorted((a, b) => a.rangeKm - b.rangeKm).entries()) {
    expect(Math.abs(found.rangeKm - echoes[i][0])).toBeLessThan(LIGHT_KM_PER_S / 4 / rangeCellHz);
    expect(Math.abs(found.dopplerHz - echoes[i][1])).toBeLessThan(variables.prfHz / variables.pulses / 2);
  }
}

describeWithShared('recordings made with GNU Radio, to half a sample in range', () => {
  it('Barker-13', () =>
    expectEchoes(
      {
        input: sharedPath('reference/captures/barker13.sigmf-meta'),
        code: 'barker13',
        bandwidthHz: 1e4,
        prfHz: 40,
        pulses: 300,
      },
      [
        [1401.5, 2.4],
        [2330.9, -6],
      ],
      20_000,
    ));

  it('a chirp', () =>
    expectEchoes(
      {
        input: sharedPath('reference/captures/chirp.sigmf-meta'),
        code: 'chirp',
        bandwidthHz: 2e4,
        pulseS: 0.002,
        prfHz: 50,
        pulses: 256,
      },
      [
        [1259.1, -1.5625],
        [1963.6, 9.375],
      ],
      50_000,
    ));
});

function writeRecording(samples, datatype, rateHz, captures = []) {
  const stem = join(scratchFolder(), 'take');
  const global = { 'core:datatype': datatype, 'core:sample_rate': rateHz };
  writeFileSync(`${stem}.sigmf-meta`, JSON.stringify({ global, captures }));
  writeFileSync(`${stem}.sigmf-data`, samples);
  return stem;
}

const SHAPES = {
  barker7: (share) => [[1, 1, 1, -1, -1, 1, -1][Math.floor(7 * share)], 0],
  chirp: (share) => [
    Math.cos(Math.PI * 30 * (share - 0.5) ** 2),
    Math.sin(Math.PI * 30 * (share - 0.5) ** 2),
  ],
};

it.each([
  ['barker7', 0.0007, 40_000, 50, 0.1],
  ['barker7', 0.0007, 10_000, 50, 30],
  ['barker7', 0.0007, 48_000, 37, 0.1],
  ['chirp', 0.003, 44_100, 31, 0.1],
  ['chirp', 0.003, 25_000, 25, 30],
])(
  'finds two echoes of %s (%d s) at %i S/s and a PRF of %i Hz, of amplitude %d',
  async (code, pulseS, rateHz, prfHz, amplitude) => {
    const [pulses, echoes] = [
      97,
      [
        [600, 7.3],
        [2500, -11.1],
      ],
    ];
    const samples = randomFloats(2 * Math.ceil((pulses * rateHz) / prfHz)).map((value) => value / 3);
    for (let n = 0; n < samples.length / 2; n++) {
      for (const [rangeKm, dopplerHz] of echoes) {
        const timeS = (n + 0.5) / rateHz - (2 * rangeKm) / LIGHT_KM_PER_S;
        const share = (timeS % (1 / prfHz)) / pulseS;
        if (share < 0 || share >= 1) continue;
        const [[re, im], phase] = [SHAPES[code](share), 2 * Math.PI * dopplerHz * timeS];
        samples[2 * n] += 2 * amplitude * (re * Math.cos(phase) - im * Math.sin(phase));
        samples[2 * n + 1] += 2 * amplitude * (re * Math.sin(phase) + im * Math.cos(phase));
      }
    }
    const input = writeRecording(samples, 'cf32_le', rateHz);
    await expectEchoes({ input, code, bandwidthHz: 1e4, pulseS, prfHz, pulses }, echoes);
  },
);

it.each([
  ['cf32_le', 2],
  ['rf32_le', 1],
])('finds an echo in %s samples from a recorder tuned 25 kHz below the carrier', async (datatype, parts) => {
  const [rateHz, prfHz, pulses, delay, dopplerHz] = [100_000, 50, 32, 700, 6.25];
  const samples = randomFloats((parts * pulses * rateHz) / prfHz).map((noise, i) => {
    const n = Math.floor(i / parts);
    const share = ((n % (rateHz / prfHz)) - delay + 0.5) / 70;
    const phase = (2 * Math.PI * (25_000 + dopplerHz) * n) / rateHz - ((i % parts) * Math.PI) / 2;
    return noise + (share > 0 && share < 1 ? SHAPES.barker7(share)[0] * Math.cos(phase) : 0) / 2;
  });
  const input = writeRecording(samples, datatype, rateHz, [{ 'core:frequency': 5_975_000 }]);
  await expectEchoes({ input, code: 'barker7', bandwidthHz: 1e4, prfHz, pulses, carrierHz: 6e6 }, [
    [(delay * LIGHT_KM_PER_S) / 2 / rateHz, dopplerHz],
  ]);
});
