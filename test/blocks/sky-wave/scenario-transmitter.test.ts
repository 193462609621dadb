import { basename } from 'node:path';
import { describe, expect, it } from 'vitest';
import { BARKER_13, times } from '../channel/support.ts';
import { mirrors, transmit } from './support.ts';

describe('scenario-transmitter', () => {
  it.each([4096, 7])('sends the scenario’s pulses at its power, in buffers of %i', async (pieces) => {
    const { description, data, tags } = await transmit({ scans: 2, set: { code: 'barker13' } }, { pieces });
    const period = times(500, (at) => [100 * (BARKER_13[at >> 1] ?? 0), 0]).flat();
    expect(Array.from(data, (value) => value + 0)).toEqual(times(32, () => period).flat());
    expect(description).toMatchObject({ sampleRateHz: 2e4, centerFrequencyHz: 1e7, length: 16_000 });
    expect(description.facts.timing).toEqual({ periodS: 0.025, pulsesPerScan: 16 });
    expect(tags.filter(({ type }) => type === 'scan').map(({ index }) => index)).toEqual([0, 8000]);
  });

  it('takes changes to the scenario, and sends a pair of codes in turn', async () => {
    const { data } = await transmit({ samplesPerChip: 1, set: { code: 'golay2', powerW: 4 } });
    expect([0, 1, 2].map((pulse) => data[500 * pulse] * data[500 * pulse + 2])).toEqual([4, -4, 4]);
  });

  it('takes a file that replaces a part of the scenario', async () => {
    const { profile } = mirrors([300, 5]);
    const { survey } = (await transmit({ set: { profile } })).description.facts.scenario;
    expect(survey.skyAt(0).ionosphere.provenance.description).toContain(basename(profile));
  });

  it.each([
    [{ set: { powerWatts: 1 } }, 'Did you mean transmitter.powerW?'],
    [{ set: { powerW: -1 } }, '"scenario-transmitter": transmitter.powerW must be at least'],
    [{ scenario: 'nowhere.json' }, 'no such scenario file'],
    [{ revisitS: 0.1 }, 'a scan lasts 0.4 s'],
    [{ search: true, revisitS: 100 }, 'revisitS does nothing in a search'],
    [{ search: true, set: { channelsHz: [30e6], maxGroundRangeKm: 1100 } }, 'no allowed frequency reaches'],
  ])('refuses %j', async (params, words) => {
    await expect(transmit(params)).rejects.toThrow(words);
  });
});
