import type { Push, Reply, XPublisher } from 'zeromq';
import { pmt } from '../../formats/gnu-radio/pmt.ts';
import { formatTagHeader, type WireTag } from '../../formats/gnu-radio/tag-header.ts';
import { splitUtc } from '../../formats/iq/utc.ts';
import { SampleEncoder } from '../../formats/sample-types.ts';
import { LIMITS } from '../../limits.ts';
import { defineBlock, Refusal } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { SamplesDescription, Tag } from '../../runtime/streams.ts';
import { DATATYPES, datatypeFor, reportRounding } from './recorder.ts';
import {
  checkSocket,
  GAP_KEY,
  openSocket,
  POLL_MS,
  patiently,
  SOCKET_PARAMS,
  type Zeromq,
} from './zeromq-socket.ts';

const PARAMS = {
  pattern: param.choice(['push', 'pub', 'rep'], {
    description: "The partner of GNU Radio's ZMQ PULL, SUB or REQ Source.",
    default: 'push',
  }),
  ...SOCKET_PARAMS,
  bind: param.boolean({
    description: 'Whether to listen at the address, and not connect to it.',
    default: true,
  }),
  datatype: param.choice(DATATYPES, {
    description: "The type to send. By default float32, which is GNU Radio's complex or float.",
    optional: true,
  }),
  drop: param.boolean({
    description: 'For pub: never wait, and drop what no subscriber is ready for. Use it after a radio.',
    default: false,
  }),
};

type Params = ParamValues<typeof PARAMS>;
type Sender = Push | XPublisher | Reply;

const MOST_MESSAGE_SAMPLES = 2 ** 15;

function makeSocket({ Push, Reply, XPublisher }: Zeromq, { pattern, drop }: Params): Sender {
  if (pattern === 'push') return new Push({ sendTimeout: POLL_MS, immediate: true });
  const options = { sendTimeout: POLL_MS, receiveTimeout: POLL_MS, maxMessageSize: LIMITS.messageBytes };
  // To a subscriber it is a plain publisher, but it tells us when one has joined.
  return pattern === 'pub' ? new XPublisher({ ...options, noDrop: !drop }) : new Reply(options);
}

function toWire(tag: Tag): WireTag<Buffer> | [] {
  const offset = tag.index;
  if (tag.type === 'gap') return { offset, key: GAP_KEY, value: pmt.double(tag.durationS) };
  const time = tag.type === 'time' && splitUtc(tag.utc);
  if (!time || time[0] < 0) return [];
  return { offset, key: 'rx_time', value: pmt.tuple(pmt.uint64(time[0]), pmt.double(time[1])) };
}

/** The first message says what a USRP source would. */
function headerOf(stream: SamplesDescription, tags: readonly Tag[], offset: number, length: number): Buffer {
  const tuning = Object.entries(
    offset === 0 ? { rx_rate: stream.sampleRateHz, rx_freq: stream.centerFrequencyHz } : {},
  );
  return formatTagHeader(offset, [
    ...tuning.map(([key, value]) => ({ offset, key, value: pmt.double(value) })),
    ...tags.filter(({ index }) => index >= offset && index < offset + length).flatMap(toWire),
  ]);
}

export const zeromqSink = defineBlock({
  type: 'zeromq-sink',
  summary: "Sends samples to one of GNU Radio's ZeroMQ sources.",
  details:
    'It waits for the other program and goes at its pace, so no sample is lost unless drop is set. With passTags it ' +
    'sends rx_rate and rx_freq, time tags as rx_time, and gap tags as skywave_gap. Counts samples and, for ' +
    'integers, clipped.',
  params: PARAMS,
  inputs: { in: port.samples() },
  outputs: {},
  describe({ params, inputs, warn }) {
    checkSocket(params, warn);
    datatypeFor(inputs.in, params.datatype);
    if (params.drop && params.pattern !== 'pub') {
      throw new Refusal(`a ${params.pattern} socket drops nothing`, {
        param: 'drop',
        suggestion: 'Set pattern to pub.',
      });
    }
    return {};
  },

  async create(context) {
    const { params, inputs, count } = context;
    const { address, pattern, key, waitS } = params;
    const encoder = new SampleEncoder(datatypeFor(inputs.in, params.datatype));
    const { parts } = encoder.type;
    const socket = await openSocket(params, (zeromq) => makeSocket(zeromq, params));
    let mustHearFirst = pattern !== 'push' && !params.drop;

    async function* insist<Value>(
      attempt: () => Promise<Value>,
    ): AsyncGenerator<Record<string, never>, Value> {
      const result = yield* patiently(waitS, attempt);
      if (result) return result.value;
      const partner = { push: 'PULL', pub: 'SUB', rep: 'REQ' }[pattern];
      throw new Error(
        `nothing took samples from ${address} for ${waitS} s; is a ZMQ ${partner} Source running?`,
      );
    }

    return {
      async *work({ in: { data, index, length, tags } }) {
        for (let from = 0, size = 0; from < length; from += size) {
          size = Math.min(length - from, MOST_MESSAGE_SAMPLES);
          if (mustHearFirst) {
            // A subscription, once; or for every message a request, which says how many samples are wanted.
            const [heard] = yield* insist<Buffer[]>(() => (socket as Reply).receive());
            mustHearFirst = pattern === 'rep';
            if (mustHearFirst && heard.length >= 4) size = Math.min(size, heard.readUInt32LE() || size);
          }
          const header = params.passTags ? [headerOf(inputs.in, tags, index + from, size)] : [];
          // A copy, as ZeroMQ keeps it after the input has been recycled.
          const message = Buffer.concat([
            ...header,
            encoder.encode(data.subarray(from * parts, (from + size) * parts)),
          ]);
          yield* insist(() => socket.send(key ? [key, message] : message));
          count('samples', size);
        }
      },
      flush() {
        // Only a stream that has ended keeps the process for what is still queued.
        socket.linger = Math.ceil(params.drop ? POLL_MS : 1000 * waitS);
      },
      close() {
        socket.close();
        reportRounding(encoder, context);
      },
    };
  },
});
