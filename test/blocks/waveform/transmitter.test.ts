import { describe, expect, it } from 'vitest';
import { codeSource, knownWaveform, modulator, pulseGate } from '../../../src/blocks/waveform/index.ts';
import { Flowgraph } from '../../../src/flowgraph.ts';
import { runBlock } from '../../../src/runtime/harness.ts';
import { randomFloats } from '../../support/signals.ts';

async function transmit(code, modulation = {}, gate = { prfHz: 1000, pulses: 2 }, bufferSamples = 4096) {
  const graph = new Flowgraph();
  graph.add('code', codeSource, { bandwidthHz: 4000, ...code });
  graph.add('modulator', modulator, modulation);
  graph.add('gate', pulseGate, gate);
  const buffers = [];
  graph.connect('code', 'modulator').connect('modulator', 'gate');
  graph.observe('gate').subscribe((buffer) => buffers.push(buffer));
  const { streams, warnings } = await graph.run({ bufferSamples });
  const data = buffers.flatMap((buffer) =>
    Array.from(buffer.data, (value) => Math.round(value * 1e6) / 1e6 + 0),
  );
  return {
    description: streams['gate.out'],
    re: data.filter((_, i) => i % 2 === 0),
    im: data.filter((_, i) => i % 2 === 1),
    tags: buffers.flatMap((buffer) => buffer.tags),
    warnings: warnings.map(({ message }) => message).join('\n'),
  };
}

describe('code-source, modulator and pulse-gate', () => {
  it.each([1, 3, 8, 4096])('send a pair on alternate pulses, in buffers of %i', async (bufferSamples) => {
    const gate = { prfHz: 1000, pulses: 2, scans: 2 };
    const { re, tags, description, warnings } = await transmit({ code: 'golay2' }, {}, gate, bufferSamples);
    const scan = [1, 1, 1, 1, 0, 0, 0, 0, 1, 1, -1, -1, 0, 0, 0, 0];
    expect(re).toEqual([...scan, ...scan]);
    expect(tags.map((tag) => `${tag.type} ${tag.pulse ?? tag.scan} at ${tag.index}`)).toEqual([
      'scan 0 at 0',
      'pulse 0 at 0',
      'pulse 1 at 8',
      'scan 1 at 16',
      'pulse 2 at 16',
      'pulse 3 at 24',
    ]);
    expect(description).toMatchObject({
      sampleRateHz: 8000,
      length: 32,
      facts: { timing: { periodS: 1e-3 } },
    });
    expect(warnings).toBe('');
  });

  it('send the user’s chips and phases', async () => {
    const once = [{ samplesPerChip: 1 }, { pulses: 1 }];
    expect((await transmit({ chips: [1, 0, 1] }, ...once)).re).toEqual([1, -1, 1]);
    expect(await transmit({ phasesDeg: [0, 90, 180] }, ...once)).toMatchObject({
      re: [1, 0, -1],
      im: [0, 1, 0],
    });
  });

  it('send a continuous chirp where no PRF is given', async () => {
    const { re, im, description } = await transmit({ code: 'chirp-down', pulseS: 0.002 }, {}, { pulses: 3 });
    expect([re.length, description.facts.timing.periodS]).toEqual([48, 0.002]);
    for (const n of re.keys()) {
      expect(im[n]).toBeCloseTo(Math.sin(-Math.PI * 2e6 * (((n % 16) + 0.5) / 8000 - 0.001) ** 2), 5);
    }
  });

  it('round the period to whole samples, and declare it', async () => {
    const { description, warnings } = await transmit({ code: 'barker3' }, {}, { prfHz: 300, pulses: 2 });
    expect(description.facts.timing.periodS).toBe(27 / 8000);
    expect(warnings).toContain('the PRF is 296.2963 Hz');
  });

  it.each([
    [{ code: 'barker3', pulseS: 0.01 }, {}, 'pulseS is for chirps'],
    [{ code: 'barker3' }, { rolloff: 0.2 }, 'rolloff is not used'],
    [{ code: 'barker3' }, { scheme: 'qpsk' }, '2 bits in each chip'],
    [{ code: 'chirp', pulseS: 0.001 }, { shaping: 'half-sine' }, 'shaping is not used'],
  ])('warn about %o with %o', async (code, modulation, message) => {
    expect((await transmit(code, modulation)).warnings).toContain(message);
  });

  it.each([
    [
      { code: 'barker13' },
      {},
      undefined,
      /3.25 ms, longer than its repetition period of 1 ms.*unambiguous range/,
    ],
    [{ code: 'golay2' }, {}, { pulses: 3 }, /alternate pulses/],
    [{ code: 'chirp' }, {}, undefined, /needs a pulse length/],
    [{ code: 'chirp', pulseS: 2000 }, {}, undefined, /time-bandwidth product/],
    [{}, {}, undefined, /no code is given/],
    [{ code: 'barker3', chips: [1] }, {}, undefined, /each give a code/],
    [{ file: 'absent.csv' }, {}, undefined, /absent.csv: cannot read/],
    [{ code: 'barker3' }, { scheme: 'lfm' }, undefined, /needs bpsk/],
    [{ code: 'barker3' }, { shaping: 'half-sine', samplesPerChip: 1 }, undefined, /at least 8000 S\/s/],
    [{ code: 'barker3' }, { samplesPerChip: 1e9 }, undefined, /more than 4194304 samples/],
  ])('refuse %o with %o', async (code, modulation, gate, message) => {
    await expect(transmit(code, modulation, gate)).rejects.toThrow(message);
  });
});

describe('known-waveform', () => {
  const data = randomFloats(2 * 1000);
  const inputs = { in: { description: { sampleRateHz: 25e3, centerFrequencyHz: 6e6 }, data } };
  const params = { code: 'barker13', bandwidthHz: 10e3, prfHz: 70, pulses: 2, startS: 0.002 };

  it.each([undefined, 'random'])(
    'describes a recording whose rate suits neither chips nor PRF',
    async (pieces) => {
      const { out } = (await runBlock(knownWaveform, { params, inputs, pieces })).outputs;
      expect(out.data).toEqual(data);
      expect(out.description).toMatchObject({
        delayS: 0.002,
        facts: { carrierHz: 6e6, timing: { periodS: 1 / 70 } },
      });
      expect(out.tags.filter(({ type }) => type === 'pulse').map(({ index }) => index)).toEqual([
        50, 407, 764,
      ]);
    },
  );

  it('refuses a waveform wider than the recording', async () => {
    const run = runBlock(knownWaveform, { params: { ...params, bandwidthHz: 30e3 }, inputs });
    await expect(run).rejects.toThrow('needs at least 30000 S/s');
  });
});
