import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { type Browser, chromium, type Locator, type Page } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { fromWire, toWire } from '../../src/workbench/wire.ts';
import { SKYWAVE, scratchFolder } from './cli.ts';
import { describeIf } from './requirements.ts';

const CHROMIUM = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find(existsSync);

/** No network, and no emulated graphics card, which costs more than the page itself. */
const FLAGS = [
  '--disable-gpu',
  '--disable-software-rasterizer',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Starts the built `skywave serve`, which is stopped when the running test ends. */
export async function serve({ folder = scratchFolder(), args = [] as string[] } = {}) {
  const server = spawn(process.execPath, [SKYWAVE, 'serve', '--port', '0', ...args], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const exited = once(server, 'exit');
  onTestFinished(async () => {
    server.kill();
    await exited;
  });
  const [address] = await once(createInterface(server.stdout), 'line');
  const { origin, searchParams } = new URL(address);
  const token = searchParams.get('token');
  const post = (name: string, input: unknown, signal?: AbortSignal) =>
    fetch(`${origin}/api/${name}`, {
      method: 'POST',
      headers: { Authorization: `Bearer ${token}` },
      body: toWire(input),
      signal,
    });
  async function call(name: string, input: unknown = {}) {
    const response = await post(name, input);
    if (!response.ok) throw new Error(`${response.status}: ${await response.text()}`);
    return fromWire(await response.text());
  }
  return { folder, address, origin, token, server, exited, post, call };
}

let browser: Promise<Browser> | undefined;

/** A suite whose tests share one browser. */
export function describeInBrowser(name: string, suite: () => void) {
  describeIf(CHROMIUM !== undefined, 'chromium', name, () => {
    afterAll(async () => {
      await (await browser)?.close();
      browser = undefined;
    });
    suite();
  });
}

/** Serves a folder and opens the page, with the flowgraph `open` or a `scenario` in it. An error in the page fails the test. */
export async function openWorkbench({
  open = '',
  scenario = '',
  width = 1366,
  height = 768,
  ...options
} = {}) {
  browser ??= chromium.launch({ executablePath: CHROMIUM, args: FLAGS });
  const served = await serve(options);
  const page = await (await browser).newPage({ viewport: { width, height }, reducedMotion: 'reduce' });
  page.setDefaultTimeout(60_000);
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => {
    if (message.text().includes('Content Security Policy')) errors.push(message.text());
  });
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  const shown = scenario ? { scenario } : open && { open };
  await page.goto(served.address + (shown && `#${new URLSearchParams(shown)}`));
  return { ...served, page };
}

export const button = (within: Page | Locator, name: string) =>
  within.getByRole('button', { name, exact: true });

type Pixel = readonly [x: number, y: number];

export async function centreOf(element: Locator): Promise<Pixel> {
  const { x = 0, y = 0, width = 0, height = 0 } = (await element.boundingBox()) ?? {};
  return [x + width / 2, y + height / 2];
}

export async function drag(page: Page, from: Pixel, to: Pixel, steps = 3) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps });
  await page.mouse.up();
}
