/** Calls to the server, typed by its table of routes. */
import type { ROUTES } from '../server/routes.ts';
import { fromWire, toWire } from '../wire.ts';

type Routes = typeof ROUTES;
export type InputOf<Name extends keyof Routes> = Parameters<Routes[Name]['handle']>[0];
export type OutputOf<Name extends keyof Routes> = Awaited<ReturnType<Routes[Name]['handle']>>;
export type ItemOf<Name extends keyof Routes> =
  OutputOf<Name> extends AsyncIterable<infer Item> ? Item : never;

/** Its message is written for the user. The status is 0 where the server did not answer. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const token = new URLSearchParams(location.search).get('token');

async function post(name: string, input: unknown, signal?: AbortSignal): Promise<Response> {
  const headers = { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' };
  const response = await fetch(`api/${name}`, { method: 'POST', headers, body: toWire(input), signal }).catch(
    () => {
      signal?.throwIfAborted();
      throw new ApiError(0, 'The server does not answer. Is "skywave serve" still running?');
    },
  );
  if (!response.ok) throw new ApiError(response.status, await response.text());
  return response;
}

export async function call<Name extends keyof Routes>(
  name: Name,
  input: InputOf<Name>,
  signal?: AbortSignal,
): Promise<OutputOf<Name>> {
  return fromWire<OutputOf<Name>>(await (await post(name, input, signal)).text());
}

/** The items of a route that streams. Leaving the loop ends the request. */
export async function* stream<Name extends keyof Routes>(
  name: Name,
  input: InputOf<Name>,
  signal?: AbortSignal,
): AsyncGenerator<ItemOf<Name>> {
  const { body } = await post(name, input, signal);
  if (!body) return;
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  try {
    let unfinished = '';
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = chunk.value.split('\n');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() ?? '';
      for (const line of lines) {
        const { item, error } = fromWire<{ item: ItemOf<Name>; error?: string }>(line);
        if (error !== undefined) throw new ApiError(500, error);
        yield item;
      }
    }
  } finally {
    reader.cancel().catch(() => {});
  }
}
