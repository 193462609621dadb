import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { causeOf, InputError } from '../../errors.ts';
import { packagePath } from '../../formats/package-files.ts';
import { checkSchema } from '../../formats/schema-check.ts';
import { fromWire, toWire } from '../wire.ts';
import { checkRequest, SAFETY_HEADERS } from './guard.ts';
import { HttpError } from './http-error.ts';
import type { Route } from './route.ts';
import { ROUTES } from './routes.ts';
import { endRuns } from './runs/routes.ts';
import { killTasks } from './task.ts';
import type { Workspace } from './workspace.ts';

const MOST_BODY_BYTES = 16 * 2 ** 20;

const ICON = encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><rect width="24" height="24" rx="5" fill="#0b62a4"/>' +
    '<path d="M4 18Q12-4 20 18" fill="none" stroke="#fff" stroke-width="2.4" stroke-linecap="round"/></svg>',
);

const pageWith = (token: string): string => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Skywave</title>
<link rel="icon" href="data:image/svg+xml,${ICON}">
<link rel="stylesheet" href="page.css?token=${token}">
<script type="module" src="page.js?token=${token}"></script>
<div id="root"></div>
</html>`;

const built = (name: string): Buffer => readFileSync(packagePath('dist', 'workbench', name));

const ASSETS = new Map<string, readonly [type: string, contents: (token: string) => string | Buffer]>([
  ['/', ['text/html', pageWith]],
  ['/page.js', ['text/javascript', () => built('page.js')]],
  ['/page.css', ['text/css', () => built('page.css')]],
]);

const API = new Map(
  Object.entries<Route>(ROUTES).map(([name, { input, optional = [], handle }]) => {
    const required = Object.keys(input).filter((member) => !optional.includes(member));
    return [`/api/${name}`, { schema: { type: 'object', properties: input, required }, handle }];
  }),
);

async function readBody(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of request) {
    bytes += chunk.length;
    if (bytes <= MOST_BODY_BYTES) chunks.push(chunk);
  }
  if (bytes > MOST_BODY_BYTES)
    throw new HttpError(413, `A request may hold ${MOST_BODY_BYTES / 2 ** 20} MB.`);
  try {
    return fromWire(Buffer.concat(chunks).toString());
  } catch {
    throw new InputError('The request is not JSON.');
  }
}

function writeHead(response: ServerResponse, status: number, type: string): ServerResponse {
  return response.writeHead(status, { ...SAFETY_HEADERS, 'Content-Type': `${type}; charset=utf-8` });
}

/** A line for each item, and a last one with the error if there is one. */
async function sendStream(
  items: AsyncIterable<unknown>,
  response: ServerResponse,
  signal: AbortSignal,
): Promise<void> {
  for await (const item of items) {
    if (!response.headersSent) writeHead(response, 200, 'application/x-ndjson');
    if (!response.write(`${toWire({ item })}\n`)) await once(response, 'drain', { signal });
  }
  if (!response.headersSent) writeHead(response, 200, 'application/x-ndjson');
  response.end();
}

async function answer(
  request: IncomingMessage,
  response: ServerResponse,
  workspace: Workspace,
  token: string,
): Promise<void> {
  const [path, query] = (request.url ?? '').split('?');
  checkRequest(request, new URLSearchParams(query), token);
  const [asset, route] = [ASSETS.get(path), API.get(path)];
  if (asset && request.method === 'GET') {
    const contents = asset[1](token);
    writeHead(response, 200, asset[0]).end(contents);
    return;
  }
  if (!route || request.method !== 'POST') throw new HttpError(404, 'There is nothing here.');
  const closing = new AbortController();
  response.on('close', () => closing.abort());
  const input = await readBody(request);
  const [fault] = checkSchema(route.schema, input);
  if (fault) throw new InputError(fault.message);
  const output = await route.handle(input as never, { workspace, signal: closing.signal });
  if (Symbol.asyncIterator in Object(output)) {
    await sendStream(output as AsyncIterable<unknown>, response, closing.signal);
  } else {
    const text = toWire(output);
    writeHead(response, 200, 'application/json').end(text);
  }
}

function sendError(response: ServerResponse, error: unknown): void {
  if (process.env.SKYWAVE_DEBUG) console.error(error);
  if (response.headersSent) {
    response.end(`${toWire({ error: causeOf(error) })}\n`);
    return;
  }
  const status = error instanceof HttpError ? error.status : error instanceof InputError ? 400 : 500;
  writeHead(response, status, 'text/plain').end(causeOf(error));
}

export interface Workbench {
  /** With the token. */
  readonly address: string;
  close(): void;
}

/** Listens on loopback. Port 0 is any free one. */
export async function startWorkbench(workspace: Workspace, port: number): Promise<Workbench> {
  const token = randomBytes(24).toString('hex');
  const server = createServer((request, response) => {
    answer(request, response, workspace, token).catch((error) => sendError(response, error));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    close() {
      server.close();
      server.closeAllConnections();
      endRuns().then(killTasks);
    },
  };
}
