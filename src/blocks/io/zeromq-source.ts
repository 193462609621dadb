import type { Pull, Request, Subscriber } from 'zeromq';
import { findNonFinite } from '../../dsp/vector.ts';
import { InputError } from '../../errors.ts';
import { decodeSamples, sampleType } from '../../formats/sample-types.ts';
import { LIMITS } from '../../limits.ts';
import { defineBlock } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { Tag } from '../../runtime/streams.ts';
import { SOURCE_PARAMS, spans } from '../basic/source-params.ts';
import { DATATYPES } from './recorder.ts';
import { MessageUnpacker } from './zeromq-messages.ts';
import { checkSocket, openSocket, POLL_MS, patiently, SOCKET_PARAMS, type Zeromq } from './zeromq-socket.ts';

const PARAMS = {
  pattern: param.choice(['pull', 'sub', 'req'], {
    description: "The partner of GNU Radio's ZMQ PUSH, PUB or REP Sink.",
    default: 'pull',
  }),
  ...SOCKET_PARAMS,
  bind: param.boolean({
    description: 'Whether to listen at the address, and not connect to it.',
    default: false,
  }),
  datatype: param.choice(DATATYPES, {
    description: "The type of the samples. GNU Radio's complex is cf32, and its float is rf32_le.",
    default: 'cf32',
  }),
  sampleRateHz: SOURCE_PARAMS.sampleRateHz,
  centerFrequencyHz: SOURCE_PARAMS.centerFrequencyHz,
  samples: param.integer({ description: 'The stream ends after this many.', minimum: 1, optional: true }),
  idleS: param.number({
    description: 'The stream ends after a silence this long, as GNU Radio does not say when it has finished.',
    unit: 's',
    exclusiveMinimum: 0,
    default: 5,
  }),
};

type Params = ParamValues<typeof PARAMS>;
type Receiver = Pull | Subscriber | Request;

/** How many are asked for, and sent on, at once. */
const PIECE_SAMPLES = 2 ** 15;

function makeSocket({ Pull, Request, Subscriber }: Zeromq, { pattern, key = '' }: Params): Receiver {
  const options = { receiveTimeout: POLL_MS, maxMessageSize: LIMITS.messageBytes };
  if (pattern === 'pull') return new Pull(options);
  if (pattern === 'req') return new Request({ ...options, sendTimeout: POLL_MS });
  const socket = new Subscriber(options);
  socket.subscribe(key);
  return socket;
}

/** Gives a function that tries once for the next message. */
function receiverOf(socket: Receiver, { pattern }: Params): (wanted: number) => Promise<Buffer> {
  let hasAsked = false;
  return async (wanted) => {
    if (pattern === 'req' && !hasAsked) await (socket as Request).send(Uint32Array.of(wanted));
    hasAsked = true;
    const frames: Buffer[] = await socket.receive();
    hasAsked = false;
    // A publisher's key is a frame of its own.
    if (pattern === 'sub' && frames.length > 1) frames.shift();
    return frames.length === 1 ? frames[0] : Buffer.concat(frames);
  };
}

export const zeromqSource = defineBlock({
  type: 'zeromq-source',
  summary: "Receives samples from one of GNU Radio's ZeroMQ sinks.",
  details:
    'With passTags, rx_time tags become time tags, and samples that a publisher dropped become zeros with a gap ' +
    'tag. Counts samples, and lostSamples among them.',
  params: PARAMS,
  inputs: {},
  outputs: { out: port.samples() },
  describe({ params, warn }) {
    checkSocket(params, warn);
    const { sampleRateHz, centerFrequencyHz, samples: length } = params;
    const type = sampleType(params.datatype).isComplex ? 'complex' : 'real';
    const facts = { isRelativePower: true };
    return {
      out: { kind: 'samples', type, sampleRateHz, centerFrequencyHz, delayS: 0, length, facts } as const,
    };
  },

  async create({ params, pools, count, warn }) {
    const { address, samples: total = Infinity, sampleRateHz } = params;
    const type = sampleType(params.datatype);
    const sampleBytes = type.parts * type.partBytes;
    const unpacker = new MessageUnpacker({ ...params, sampleBytes }, warn);
    const aligned = new Uint8Array(PIECE_SAMPLES * sampleBytes);
    const socket = await openSocket(params, (zeromq) => makeSocket(zeromq, params));
    const receive = receiverOf(socket, params);
    let sent = 0;

    /** Without a payload, zeros. */
    function* send(
      samples: number,
      tags: readonly Tag[],
      payload?: Buffer,
    ): Generator<{ out: { data: Float32Array; tags: Tag[] } }> {
      const placed = tags.map((tag) => ({ ...tag, index: sent + tag.index }));
      for (const [first, length] of spans(Math.min(samples, total - sent), PIECE_SAMPLES)) {
        const data = pools.out.allocate(length);
        if (payload) {
          const bytes = payload.copy(aligned, 0, first * sampleBytes, (first + length) * sampleBytes);
          decodeSamples(data, aligned.subarray(0, bytes), type);
          const bad = findNonFinite(data);
          if (bad >= 0)
            throw new InputError(
              `sample ${sent + Math.floor(bad / type.parts)} is ${data[bad]}; is datatype right?`,
            );
        } else {
          data.fill(0);
          count('lostSamples', length);
        }
        sent += length;
        count('samples', length);
        yield { out: { data, tags: first === 0 ? placed : [] } };
      }
    }

    return {
      async *produce() {
        while (sent < total) {
          const wanted = Math.min(PIECE_SAMPLES, total - sent);
          const message = yield* patiently(sent === 0 ? params.waitS : params.idleS, () => receive(wanted));
          if (!message) break;
          const { lost, payload, tags } = unpacker.unpack(message.value);
          if (lost > 0) yield* send(lost, [{ type: 'gap', index: 0, durationS: lost / sampleRateHz }]);
          if (payload.length > 0) yield* send(payload.length / sampleBytes, tags, payload);
          else yield {};
        }
        if (sent === 0) {
          const partner = { pull: 'PUSH', sub: 'PUB', req: 'REP' }[params.pattern];
          throw new Error(
            `nothing came from ${address} in ${params.waitS} s; is a ZMQ ${partner} Sink running there?`,
          );
        }
        if (sent < total && total < Infinity)
          warn(`${address} fell silent after ${sent} of ${total} samples`);
      },
      close: () => socket.close(),
    };
  },
});
