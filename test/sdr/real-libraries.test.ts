/** Debian's libSoapySDR, libuhd and SoapySDRServer, each driving the awkward module in a network namespace. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { blocks, runBlock } from '../../src/index.ts';
import { SKYWAVE } from '../support/cli.ts';
import { Bench, describeOnRig, eventually, ROUTES } from './rig.ts';

const RATE_HZ = 50_000;
const DELAY_SAMPLES = 83;
const LOOP = { sampleRateHz: RATE_HZ, pulses: 120, targetRangeKm: 1730, targetSpeedKmh: -95 };
const DOPPLER_HZ = (2 * (LOOP.targetSpeedKmh / 3600) * 6e6) / 299_792.458;
const LIBRARIES = ['SoapySDR', 'UHD'] as const;

/** A range cell is 15 km and a Doppler cell 0.33 Hz; the loop's delay is 249 km. */
function expectTarget({ status, stdout, stderr }) {
  expect(status, stderr).toBe(0);
  const { detections, counters } = JSON.parse(stdout);
  expect(Math.abs(detections[0].dopplerHz - DOPPLER_HZ)).toBeLessThan(0.08);
  for (const { rangeKm } of detections) expect(Math.abs(rangeKm - LOOP.targetRangeKm)).toBeLessThan(3);
  return counters.radio;
}

function runLoop(bench: Bench, settings = {}) {
  const calibration = { version: 1, delayS: DELAY_SAMPLES / RATE_HZ, gainDb: 0, sampleRateHz: RATE_HZ };
  writeFileSync(join(bench.folder, 'known.json'), JSON.stringify(calibration));
  return bench.skywave([
    ...bench.runArgs('hardware-loop', { ...LOOP, calibration: 'known.json', ...settings }),
    '--allow-tx',
  ]);
}

async function recordedSamples(bench: Bench) {
  const params = {
    path: join(
      bench.folder,
      readdirSync(bench.folder).find((name) => name.endsWith('.sigmf-meta')),
    ),
  };
  return (await runBlock(blocks.iqSource, { params })).outputs.out;
}

function expectClosedInSilence({ events }: Bench) {
  const ending = events.slice(events.lastIndexOf('burst')).filter((event) => !event.startsWith('rx'));
  expect([...new Set(ending)]).toEqual(['burst', 'burst ends in silence', 'tx off', 'tx closed', 'close']);
}

describeOnRig('the real libraries', () => {
  it.concurrent.each(Object.keys(ROUTES))(
    'finds the target through %s, after calibration, at a rounded rate and frequency',
    async (route: keyof typeof ROUTES) => {
      const bench = new Bench(route, `delay=${DELAY_SAMPLES},loss=20,clock=1.03e6,noSensor=1`);
      const flags = ['--device', bench.device, '--sample-rate-hz', String(RATE_HZ), '--allow-tx', '--json'];
      const calibrated = await bench.skywave(['calibrate', ...flags]);
      expect(calibrated.status, calibrated.stderr).toBe(0);
      const calibration = JSON.parse(readFileSync(join(bench.folder, 'calibration.json'), 'utf8'));
      expect(calibration).toEqual(JSON.parse(calibrated.stdout));
      expect(calibration).toMatchObject({ version: 1, gainDb: -20, frequencyHz: 6_000_001 });
      expect(calibration.sampleRateHz).toBeCloseTo(1.03e6 / 21, 6);
      expect(calibration.delayS * calibration.sampleRateHz).toBeCloseTo(DELAY_SAMPLES, 1);

      const result = await runLoop(bench, { calibration: 'calibration.json' });
      expectTarget(result);
      expect(result.stderr).toContain('runs at 49.047619 kS/s, not 50 kS/s');
      expectClosedInSilence(bench);
      expect(bench.holders).toEqual([]);
    },
  );

  it.concurrent.each([
    ['SoapySDR', 'overflowAt=60000,late=1,integers=1,noTimedStart=1', { overflows: 1, lateBursts: 1 }],
    [
      'SoapySDR',
      'overflowAt=30000,abrupt=1,underflowAt=110000,fixedClock=1',
      { overflows: 1, underflows: 1 },
    ],
    ['SoapySDR', 'unpaced=1,stuckClock=1,noReports=1,step=3001', {}],
    ['UHD', 'overflowAt=60000,late=1,slip=1', { overflows: 1, lateBursts: 1 }],
    [
      'UHD',
      'overflowAt=60000,abrupt=1,late=1,refuse=1,noReports=1,lateStart=1',
      { overflows: 1, lateBursts: 1 },
    ],
    ['SoapySDRServer', 'overflowAt=60000,late=1', { overflows: 1, lateBursts: 1 }],
  ] as const)('keeps range and Doppler through %s with %s', async (route, faults, least) => {
    const result = await runLoop(new Bench(route, `delay=${DELAY_SAMPLES},${faults}`));
    const counters = expectTarget(result);
    for (const [name, count] of Object.entries(least))
      expect(counters[name], name).toBeGreaterThanOrEqual(count);
    if (!('overflows' in least)) return;
    expect(counters.lostSamples).toBeGreaterThanOrEqual(9001);
    expect(result.stderr).toMatch(/were lost.*zeros stand in their place/);
  });

  it.concurrent.each([
    ...LIBRARIES.flatMap((route) => [
      [route, 'rxOnly=1', 2, 'is receive-only'],
      [route, 'halfDuplex=1', 2, 'is half duplex'],
    ]),
    ['SoapySDR', 'noClock=1', 2, 'has no hardware time'],
    ['UHD', 'lowest=70e6', 2, 'cannot reach 6 MHz: it tunes to 70 MHz'],
    ['UHD', 'unlocked=1', 1, 'does not lock'],
  ])(
    'refuses, through %s, a radio with %s',
    async (route: 'UHD', options: string, status, message: string) => {
      const bench = new Bench(route, options);
      expect(await runLoop(bench)).toMatchObject({ status, stderr: expect.stringContaining(message) });
      expect(bench.events).not.toContain('burst');
      expect(bench.events.at(-1)).toBe('close');
    },
  );

  it.concurrent('fails when every burst is late', async () => {
    const { status, stderr } = await runLoop(new Bench('SoapySDR', 'late=1000'), { pulses: 40 });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/most samples were lost.*late bursts [1-9]/)]);
  });

  it.concurrent.each([
    ['SoapySDR', 'crashAt', /bridge crashed \(SIGABRT\).*firmware is on fire/s],
    ['UHD', 'hangAt', /driver hangs/],
    ['SoapySDR', 'muteAt', /has given no samples/],
  ] as const)('keeps the recording when the driver behind %s meets %s', async (route, fault, message) => {
    const bench = new Bench(route, `${fault}=100000`);
    const settings = { output: 'take', durationS: 600, 'radio.timeoutS': 3 };
    expect(await bench.skywave(bench.runArgs('recorder', settings))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    });
    expect(bench.holders).toEqual([]);
    // What the bridge held when it died is lost: one batch, and what did not fit into the pipe.
    expect((await recordedSamples(bench)).data.length / 2).toBeGreaterThan(10_000);
  });

  it.concurrent('records from a radio with no clock, and says that a gap is then an estimate', async () => {
    const bench = new Bench('SoapySDR', 'rxOnly=1,noClock=1,overflowAt=20000,clock=1.03e6');
    const settings = { output: 'take', durationS: 0.5, antenna: 'RX2', gainDb: 35 };
    const more = { 'radio.bandwidthHz': 1e5, 'radio.clockSource': 'external' };
    const { status, stderr } = await bench.skywave(bench.runArgs('recorder', { ...settings, ...more }));
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(/gain of 20 dB, not 35 dB.*is an estimate/s);
    expect(bench.events).toEqual(
      expect.arrayContaining(['rx antenna RX2', 'rx bandwidth 100000', 'clock external']),
    );
    const { description, data } = await recordedSamples(bench);
    expect(description).toMatchObject({ sampleRateHz: 206_000, centerFrequencyHz: 5_999_994 });
    expect(data.length / 2).toBe(103_000);
  });

  it.concurrent('plays through a half-duplex radio with no clock, and clamps what is beyond full scale', async () => {
    const bench = new Bench('SoapySDR', 'halfDuplex=1,noClock=1,step=1');
    writeFileSync(join(bench.folder, 'loud.cf32'), new Float32Array(20_000).fill(0.5).fill(3, 0, 14));
    const settings = { input: 'loud.cf32', sampleRateHz: RATE_HZ, frequencyHz: 7e6 };
    const { stdout, stderr } = await bench.skywave([...bench.runArgs('player', settings), '--allow-tx']);
    expect(JSON.parse(stdout).counters.radio).toMatchObject({ sentSamples: 10_000, clippedSamples: 7 });
    expect(stderr).toContain('Set fullScaleDbm to 43.');
    expect(bench.events).not.toContain('beyond full scale');
    expectClosedInSilence(bench);
  });

  it.concurrent('plays to the end through a radio whose clock stands still', async () => {
    const bench = new Bench('SoapySDR', 'stuckClock=1');
    writeFileSync(join(bench.folder, 'tone.cf32'), new Float32Array(4 * RATE_HZ).fill(0.5));
    const settings = { input: 'tone.cf32', sampleRateHz: RATE_HZ, frequencyHz: 7e6 };
    const { status, stdout, stderr } = await bench.skywave([
      ...bench.runArgs('player', settings),
      '--allow-tx',
    ]);
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout).counters.radio).toMatchObject({ sentSamples: 2 * RATE_HZ, lateBursts: 0 });
    expectClosedInSilence(bench);
  });

  it.concurrent('sets up no stream in a check, or in a run or calibration without --allow-tx', async () => {
    const bench = new Bench('SoapySDR');
    expect((await bench.skywave(['check', 'hardware-loop', '--set', `device=${bench.device}`])).status).toBe(
      0,
    );
    for (const args of [bench.runArgs('hardware-loop'), ['calibrate', '--device', bench.device]]) {
      expect(await bench.skywave(args)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('--allow-tx'),
      });
    }
    expect(new Set(bench.events)).toEqual(new Set(['open', 'close']));
  });

  it.concurrent('lists the module through both libraries, by strings that open it', async () => {
    const bench = new Bench('SoapySDR');
    const { devices } = JSON.parse((await bench.skywave(['devices', '--json'])).stdout);
    const loops = devices.filter(({ device }) => device.includes('driver=loop'));
    expect(loops.map(({ backend }) => backend)).toEqual(['soapy', 'uhd']);
    for (const { device } of loops) {
      expect((await bench.skywave(['check', 'hardware-loop', '--set', `device=${device}`])).status).toBe(0);
    }
  });

  it.concurrent.each([
    ['SoapySDR', 'SKYWAVE_SOAPY_LIBRARY'],
    ['UHD', 'SKYWAVE_UHD_LIBRARY'],
  ] as const)('says that the library of %s is missing', async (route, variable) => {
    const bench = new Bench(route);
    expect(await bench.skywave(bench.runArgs('hardware-loop'), { [variable]: './absent.so' })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`the ${route} library that ${variable} names is missing`),
    });
  });

  describe.concurrent('stops the transmitter and closes the radio', () => {
    const LONG = { sampleRateHz: RATE_HZ, scans: 1000 };

    it.each([
      ['Ctrl-C', 'SoapySDR', (pid: number) => process.kill(-pid, 'SIGINT')],
      ['SIGTERM', 'UHD', (pid: number) => process.kill(pid, 'SIGTERM')],
      ['SIGKILL', 'SoapySDR', (pid: number) => process.kill(pid, 'SIGKILL')],
      ['SIGKILL to the whole group', 'UHD', (pid: number) => process.kill(-pid, 'SIGKILL')],
      [
        'SIGTERM to the bridge',
        'SoapySDR',
        (_: number, bench: Bench) => process.kill(bench.holders[0], 'SIGTERM'),
      ],
    ] as const)('on %s', async (_, route, stop) => {
      const bench = new Bench(route);
      const { child, ended } = bench.start([SKYWAVE, ...bench.runArgs('hardware-loop', LONG), '--allow-tx']);
      await eventually(() => bench.events.includes('burst'));
      stop(child.pid, bench);
      expect((await ended).status).not.toBe(0);
      await eventually(() => bench.holders.length === 0);
      expectClosedInSilence(bench);
    });

    it('when the thread that runs the flowgraph is terminated', async () => {
      const bench = new Bench('SoapySDR');
      const program = `
        import { Worker, isMainThread } from 'node:worker_threads';
        import { Flowgraph } from ${JSON.stringify(resolve('dist/index.js'))};
        if (isMainThread) {
          const worker = new Worker(new URL(import.meta.url));
          process.stdin.on('data', () => worker.terminate());
        } else {
          const graph = await Flowgraph.load('hardware-loop', ${JSON.stringify({ ...LONG, device: bench.device })});
          await graph.run({ allowTransmit: true });
        }`;
      writeFileSync(join(bench.folder, 'program.mjs'), program);
      const { child, ended } = bench.start(['program.mjs']);
      await eventually(() => bench.events.includes('burst'));
      child.stdin.write('stop');
      await eventually(() => bench.holders.length === 0);
      expectClosedInSilence(bench);
      child.stdin.end();
      expect((await ended).status).toBe(0);
    });
  });

  it.concurrent('leaves no hung bridge behind a killed parent', async () => {
    const bench = new Bench('SoapySDR', 'hangOnOpen=1');
    const { child } = bench.start([SKYWAVE, ...bench.runArgs('hardware-loop')]);
    await eventually(() => bench.holders.length === 1);
    child.kill('SIGKILL');
    await eventually(() => bench.holders.length === 0);
    expect(bench.events).toEqual(['open']);
  });

  it.concurrent.each(['SIGINT', 'SIGKILL'])('leaves a recording that opens after %s', async (signal) => {
    const bench = new Bench('SoapySDR', 'overflowAt=5000');
    const { child, ended } = bench.start([
      SKYWAVE,
      ...bench.runArgs('recorder', { output: 'take', durationS: 600 }),
    ]);
    await eventually(() => bench.bytes > 200_000);
    process.kill(-child.pid, signal);
    const { stderr } = await ended;
    if (signal === 'SIGINT') expect(stderr).toMatch(/\d+ samples .* were lost/);
    await eventually(() => bench.holders.length === 0);
    expect(bench.events.slice(-3)).toEqual(['rx off', 'rx closed', 'close']);
    expect((await recordedSamples(bench)).data.length / 2).toBeGreaterThan(20_000);
  });
});
