/** What the ZeroMQ source and sink share. */
import { lstatSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Socket } from 'zeromq';
import { checkDeviceAccess, checkFileAccess } from '../../confinement.ts';
import { causeOf } from '../../errors.ts';
import { Refusal, type Warn } from '../../runtime/block.ts';
import { type ParamValues, param } from '../../runtime/params.ts';

export type Zeromq = typeof import('zeromq');

export const SOCKET_PARAMS = {
  address: param.text({ description: 'tcp://HOST:PORT or ipc://PATH.', default: 'tcp://127.0.0.1:5555' }),
  passTags: param.boolean({
    description: 'Whether messages have tag headers. It must match "Pass Tags" in GNU Radio.',
    default: false,
  }),
  key: param.text({ description: 'For pub and sub: GNU Radio\'s "Filter Key".', optional: true }),
  waitS: param.number({
    description: 'The run fails if it has to wait this long for the other program.',
    unit: 's',
    exclusiveMinimum: 0,
    maximum: 1e6,
    default: 60,
  }),
};

type SocketParams = ParamValues<typeof SOCKET_PARAMS> & { readonly bind: boolean; readonly pattern: string };

/** No wait is longer, so that the scheduler can always stop the block. */
export const POLL_MS = 100;

/** Our gap tag in GNU Radio. Its value is in seconds. */
export const GAP_KEY = 'skywave_gap';

export function checkSocket({ address, bind, key, pattern }: SocketParams, warn?: Warn): void {
  checkDeviceAccess('network');
  if (key !== undefined && pattern !== 'pub' && pattern !== 'sub') {
    throw new Refusal(`a ${pattern} socket has no key`, {
      param: 'key',
      suggestion: 'Remove it, or use pub and sub.',
    });
  }
  const path = address.match(/^ipc:\/\/(.+)/)?.[1];
  if (path) {
    checkFileAccess(path, 'write');
    // Binding deletes whatever has that name.
    if (!bind || (lstatSync(path, { throwIfNoEntry: false })?.isSocket() ?? true)) return;
    throw new Refusal(`${path} exists and is not a socket`, {
      param: 'address',
      suggestion: 'Choose another name.',
    });
  }
  const [, host, port] = address.match(/^tcp:\/\/([^\s/;]+):(\d+)$/) ?? [];
  if (!(Number(port) >= 1 && Number(port) <= 65_535) || (host === '*' && !bind)) {
    throw new Refusal(`cannot ${bind ? 'listen on' : 'connect to'} "${address}"`, {
      param: 'address',
      suggestion: 'Write it like tcp://127.0.0.1:5555.',
    });
  }
  if (bind && !/^(127(\.\d+){3}|localhost|\[::1\])$/.test(host)) {
    warn?.(`anyone who can reach ${address} can use it, as it has no password`, { param: 'address' });
  }
}

async function loadZeromq(): Promise<Zeromq> {
  try {
    return await import('zeromq');
  } catch (error) {
    throw new Refusal(`the optional package zeromq does not load: ${causeOf(error).split('\n')[0]}`, {
      suggestion: 'Install Skywave again, with its optional dependencies.',
    });
  }
}

export async function openSocket<Kind extends Socket>(
  params: SocketParams,
  make: (zeromq: Zeromq) => Kind,
): Promise<Kind> {
  checkSocket(params);
  const socket = make(await loadZeromq());
  // ZeroMQ listens on addresses, and not on names.
  const address = params.address.replace('tcp://localhost:', 'tcp://127.0.0.1:');
  socket.linger = 0;
  socket.ipv6 = address.includes('[');
  try {
    if (params.bind) await socket.bind(address);
    else socket.connect(address);
    return socket;
  } catch (error) {
    socket.close();
    throw new Refusal(`cannot ${params.bind ? 'listen on' : 'connect to'} ${address}: ${causeOf(error)}`, {
      suggestion:
        'One end binds and the other connects. In GNU Radio, sinks bind. Check "bind", or try another port.',
    });
  }
}

/** Tries until it succeeds, or gives undefined after `limitS`. It yields nothing to send between tries. */
export async function* patiently<Value>(
  limitS: number,
  attempt: () => Promise<Value>,
): AsyncGenerator<Record<string, never>, { value: Value } | undefined> {
  const endMs = performance.now() + 1000 * limitS;
  for (let isLast = false; !isLast; ) {
    // One more try after the limit, as it may have passed while other blocks were busy.
    isLast = performance.now() > endMs;
    try {
      return { value: await attempt() };
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
    }
    // A full publisher refuses without waiting.
    await sleep(1);
    yield {};
  }
  return undefined;
}
