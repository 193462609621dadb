import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Receiver } from '../../src/sdr/bridge/receiver.ts';
import { SampleClock } from '../../src/sdr/bridge/sample-clock.ts';
import { SampleQueue } from '../../src/sdr/bridge/sample-queue.ts';
import { readCalibration } from '../../src/sdr/calibration-file.ts';
import { deviceStringOf, parseDevice } from '../../src/sdr/device-name.ts';
import { locateBurst } from '../../src/sdr/loop-measurement.ts';
import { frameReader, noCounts, writeFrame } from '../../src/sdr/protocol.ts';
import { scratchFolder } from '../support/cli.ts';

describe('device strings', () => {
  it.each([
    ['sim', 'sim', ''],
    [' sim, delay=3 ', 'sim', 'delay=3'],
    ['driver=lime', 'soapy', 'driver=lime'],
    ['driver=bladerf, backend=libusb', 'soapy', 'driver=bladerf,backend=libusb'],
    ['remote=tcp://127.0.0.1:1,remote:driver=uhd', 'soapy', 'remote=tcp://127.0.0.1:1,remote:driver=uhd'],
    ['type=soapy,driver=loop', 'uhd', 'type=soapy,driver=loop'],
    ['type=b200', 'uhd', 'type=b200'],
    ['addr0=127.0.0.1', 'uhd', 'addr0=127.0.0.1'],
    ['serial=31A', 'uhd', 'serial=31A'],
    ['driver=uhd,serial=31A', 'uhd', 'serial=31A'],
    ['soapy:driver=uhd,serial=31A', 'soapy', 'driver=uhd,serial=31A'],
    ['soapy:serial=31A', 'soapy', 'serial=31A'],
    ['uhd:driver=loop', 'uhd', 'driver=loop'],
  ])('gives "%s" to %s', (device, backend, args) => {
    expect(parseDevice(device)).toEqual({ backend, args });
  });

  it.each([
    '',
    ' , ',
    'soapy:',
    'uhd:',
    'driver=',
    'driver=uhd',
    'type=soapy',
    'lime',
    'master_clock_rate=1e7',
  ])('refuses "%s", which would open any radio', (device) =>
    expect(() => parseDevice(device)).toThrow('does not say which radio'),
  );

  it('lists a radio by a string that leads back to the library that found it', () => {
    const found = { driver: 'uhd', label: 'B210, left', serial: '31A', name: '' };
    expect(deviceStringOf('soapy', found)).toBe('soapy:driver=uhd,serial=31A');
  });
});

it('reads frames however the pipe cuts them', () => {
  const frames = [{ type: 'finished' }, Float32Array.of(1, -2), { type: 'failed', message: 'é' }];
  const written = [];
  for (const frame of frames) writeFrame({ write: (part) => written.push(part) }, frame);
  const bytes = Buffer.concat(written);
  for (let size = 1; size <= bytes.length; size++) {
    const [inbox, read] = [Buffer.alloc(size), []];
    const take = frameReader((frame) => read.push(structuredClone(frame)));
    for (let at = 0; at < bytes.length; at += size) take(inbox.subarray(0, bytes.copy(inbox, 0, at)));
    expect(read).toEqual(frames);
  }
});

it('queues samples in order, as the ring wraps and grows', () => {
  const steps = fc.array(fc.tuple(fc.nat(40_000), fc.nat(40_000)), { maxLength: 8 });
  const property = fc.property(steps, (sizes) => {
    const queue = new SampleQueue();
    return sizes.every(([pushed, wanted]) => {
      const first = 2 * (queue.taken + queue.length);
      queue.push(new Float32Array(2 * pushed).map((_, i) => first + i));
      const samples = queue.peek(wanted);
      const isInOrder = samples.every((value, i) => value === 2 * queue.taken + i);
      const isShort = samples.length === 0 && Math.min(wanted, queue.length) > 0;
      queue.drop(samples.length / 2);
      return isInOrder && !isShort;
    });
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it('puts every received sample at its own index, whatever is lost, unstamped or in a hole', () => {
  const packet = fc.record({
    count: fc.integer({ min: 1, max: 50 }),
    lostBefore: fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 500 })),
    isReported: fc.boolean(),
    isStamped: fc.boolean(),
  });
  const property = fc.property(
    fc.array(packet, { maxLength: 40 }),
    fc.nat(900),
    fc.nat(300),
    (packets, from, width) => {
      const clock = new SampleClock({ timeNs: () => 1_800_000_000_123_456_789n }, true, 1e8 / 333, 0.2);
      const readings = [];
      const sure = new Set();
      let tick = 0;
      for (const { count, lostBefore, isReported, isStamped } of [
        ...packets,
        { count: 1, lostBefore: 0, isStamped: true },
      ]) {
        tick += lostBefore;
        if (lostBefore && isReported) readings.push({ count: 0, fault: 'overflow' });
        const hasTime = isStamped || (lostBefore > 0 && !isReported);
        readings.push({ count, tick, timeNs: hasTime ? clock.timeNsOf(tick) : undefined });
        for (let n = tick; hasTime && n < tick + count; n++) sure.add(n);
        tick += count;
      }
      const read = (target: Float32Array) => {
        const reading = readings.shift();
        for (let n = 0; n < reading.count; n++) target.set([reading.tick + n, 1], 2 * n);
        return reading;
      };
      const heard = [];
      const send = (piece) => {
        if (piece.type === 'gap') heard.push(...Array(piece.samples).fill('gap'));
        else heard.push(...piece.filter((_, i) => i % 2 === 0));
      };
      const stream = { mtu: 50, start: () => true, read, close() {} };
      const options = { timeoutS: 60, holes: [{ from, to: from + width }] };
      const receiver = new Receiver(stream, { send, isFull: () => false }, clock, noCounts(), options);
      receiver.total = tick;
      while (!receiver.isFinished) receiver.turn(Infinity);
      const isInHole = (index: number) => index >= from && index < from + width;
      const isRight = (value, index) =>
        value === 'gap' ? isInHole(index) || !sure.has(index) : value === index && !isInHole(index);
      return heard.length === tick && heard.every(isRight);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it.each([300, 300.25, 417.5, 12.9])('finds a delay of %d samples, and the gain', (delay) => {
  // A Gaussian chirp, which has a closed form at any delay.
  const pulse = (length: number, centre: number, amplitude: number, phaseRad: number) =>
    Float64Array.from({ length: 2 * length }, (_, i) => {
      const t = (i >> 1) - centre;
      return (
        amplitude * Math.exp(-((t / 50) ** 2)) * Math.cos(0.005 * t ** 2 + phaseRad - ((i % 2) * Math.PI) / 2)
      );
    });
  const found = locateBurst(pulse(2000, 256 + delay, 0.01, 2), pulse(512, 256, 1, 0));
  expect(found.delaySamples).toBeCloseTo(delay, 2);
  expect(found.gainDb).toBeCloseTo(-40, 2);
});

it.each([
  ['{ "version": 2, "loops": [] }', /:1:3: .*version 2/],
  ['{ "delayS": 0, "gainDb": 0, "sampleRateHz": 1 }', /"version" is missing/],
  ['{ "version": 1, "delayS": 137, "gainDb": 0, "sampleRateHz": 1 }', /:1:17: .*delayS must be at most 1/],
  ['[]', /must be an object/],
])('refuses the calibration %s', (text, message) => {
  const path = join(scratchFolder(), 'calibration.json');
  writeFileSync(path, text);
  expect(() => readCalibration(path)).toThrow(message);
});
