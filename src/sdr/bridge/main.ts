/** The bridge process: it alone loads a driver. It closes the radio and ends when its standard input does. */
import { type OnReadOpts, Socket } from 'node:net';
import { Worker } from 'node:worker_threads';
import { causeOf } from '../../errors.ts';
import { packagePath } from '../../formats/package-files.ts';
import {
  type BackendName,
  frameReader,
  PROTOCOL_VERSION,
  REPLY_FD,
  REQUEST_FD,
  type Reply,
  type Request,
  writeFrame,
} from '../protocol.ts';
import type { Backend } from './device.ts';
import { Session } from './session.ts';
import { loadSimulated } from './simulated.ts';
import { loadSoapy } from './soapy.ts';
import { loadUhd } from './uhd.ts';

const BACKENDS: Readonly<Record<BackendName, () => Backend>> = {
  soapy: loadSoapy,
  uhd: loadUhd,
  sim: loadSimulated,
};

const readRequests = frameReader<Request>((request) => {
  try {
    if (!hasConcluded) serve(request);
  } catch (error) {
    fail(error);
  }
});
/** Every read goes into this, where by default each would make a buffer for the collector. */
const inbox = Buffer.alloc(2 ** 18);
const onread: OnReadOpts = {
  buffer: inbox,
  callback(bytes) {
    readRequests(inbox.subarray(0, bytes));
    return true;
  },
};
const requests = new Socket({ fd: REQUEST_FD, writable: false, ...{ onread } });
const replies = new Socket({ fd: REPLY_FD, readable: false });
const send = (reply: Reply | Float32Array): void => writeFrame(replies, reply);
let session: Session | undefined;
let transmits = false;
let hasConcluded = false;

/** The process stays until it is dismissed, so that its last words are read. */
function conclude(reply: Reply): void {
  send(reply);
  hasConcluded = true;
  session?.close();
}

function fail(error: unknown): void {
  conclude({ type: 'failed', message: causeOf(error) });
}

function leave(): void {
  session?.close();
  process.exit(0);
}

function serve(request: Request | Float32Array): void {
  if (request instanceof Float32Array) {
    session?.queue.push(request);
  } else if (request.type === 'find') {
    conclude({ type: 'found', radios: BACKENDS[request.backend]().find(request.args) });
  } else if (request.type === 'open') {
    const { settings } = request;
    const device = BACKENDS[settings.backend]().open(settings.args);
    transmits = settings.tx !== undefined;
    session = new Session(device, settings, { send, backlog: () => replies.writableLength });
    send({ type: 'opened', readback: session.tune() });
  } else if (request.type === 'start') {
    if (transmits && !request.allowTransmit) throw new Error('this run is not allowed to transmit');
    session?.stream().then(() => conclude({ type: 'finished' }), fail);
  } else {
    session?.end(request.receiveSamples);
  }
}

new Worker(packagePath('dist', 'radio-sentinel.js')).on('message', leave);
for (const pipe of [requests, replies]) pipe.on('error', leave).on('close', leave);
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => {
    send({ type: 'failed', message: `the radio’s bridge was stopped by ${signal}` });
    leave();
  });
}
process.on('uncaughtException', fail);
send({ type: 'hello', version: PROTOCOL_VERSION });
