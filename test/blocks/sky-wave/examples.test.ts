import { describe, expect, it } from 'vitest';
import { Flowgraph } from '../../../src/flowgraph.ts';
import { analyseLink } from '../../../src/physics/link/link-analysis.ts';
import { sightingOf } from '../../../src/physics/link/ship-echo.ts';
import { expectWithin, mean } from '../channel/support.ts';
import { folder } from './support.ts';

const run = async (name, variables = {}) =>
  (await Flowgraph.load(name, variables)).run({ seed: 1, dataDirectory: folder });

describe('ship', () => {
  it('reports a ship near the skip zone, and nothing else but its ghosts', async () => {
    const [shipRangeKm, shipSpeedKmh] = [1300, -45];
    const { detections, figures } = await run('ship', { shipRangeKm, shipSpeedKmh });
    const [ship, ...others] = detections;
    expectWithin(ship.groundRangeKm, shipRangeKm, 15);
    expectWithin(ship.radialSpeedKmh, shipSpeedKmh, 1);
    expect(ship.ionosphere).toBe('builtin');
    expect(others.filter(({ ghost }) => !ghost)).toEqual([]);
    expect(figures.map(({ title }) => title)).toEqual(
      expect.arrayContaining(['Map', 'Rays at 13 MHz', 'Link budget']),
    );
    const marks = figures.find(({ kind }) => kind === 'geo').series.slice(-2);
    expect(marks.map(({ x }) => x)).toEqual([[ship.lonDeg], [expect.closeTo(ship.lonDeg, 1)]]);
  });

  it('places a ship whose mixed echo, off the E and F layers, is as strong as its own', async () => {
    const { detections } = await run('ship', { shipRangeKm: 1600 });
    expect(detections.filter(({ ghost }) => !ghost)).toHaveLength(1);
    for (const { groundRangeKm } of detections) expectWithin(groundRangeKm, 1600, 2);
  });

  it('keeps a ship at the very end of the skip zone, drops the sea there, and warns', async () => {
    const { detections, counters, warnings } = await run('ship', { frequencyHz: 14e6, shipSpeedKmh: -40 });
    const ships = detections.filter(({ ghost }) => !ghost);
    expect(ships).toMatchObject([{ radialSpeedKmh: expect.closeTo(-40, 0) }]);
    expectWithin(ships[0].groundRangeKm, 1400, 15);
    expect(counters.register.atEdges).toBeGreaterThan(0);
    expect(JSON.stringify(warnings)).toContain('at the end of a skip zone');
  });

  it('shows the SNR that the link budget predicts, within 1 dB', async () => {
    const { detections, streams } = await run('ship', {
      shipRangeKm: 1550,
      scans: 4,
      revisitS: 60,
      'channel.withSea': false,
    });
    const { scenario, skyAt } = streams['radar.out'].facts.scenario.survey;
    const [{ snrDb }] = analyseLink(scenario, skyAt(0), sightingOf(scenario.site, scenario.ships[0])).modes;
    const ships = detections.filter(({ ghost }) => !ghost);
    expect(ships).toHaveLength(4);
    expectWithin(mean(ships.map((ship) => ship.snrDb)), snrDb, 1);
  });
});

describe('search', () => {
  it('finds each ship in its own DIR and beam, on that DIR’s frequency', async () => {
    const { detections, counters } = await run('search');
    expect(counters.score).toMatchObject({ scans: 6, hits: 2, misses: 0 });
    const [near, far] = [1500, 2000].map((km) =>
      detections.find(({ groundRangeKm }) => Math.abs(groundRangeKm - km) < 15),
    );
    expect(near).toMatchObject({ dir: 0, beam: 0, radialSpeedKmh: expect.closeTo(40, 0) });
    expect(far).toMatchObject({ dir: 1, beam: 2, radialSpeedKmh: expect.closeTo(-35, 0) });
    expect(far.frequencyHz).toBeGreaterThan(near.frequencyHz);
  });
});
