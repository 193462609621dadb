import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { decode } from 'fast-png';
import type { Locator, Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { button, describeInBrowser, openWorkbench } from '../../support/workbench.ts';
import { folderWithPlugin, isAlive, STUCK } from './plugins.ts';

const patiently = { timeout: 60_000 };
const resultsOf = (page: Page) => page.getByRole('region', { name: 'Results' });
const numbersIn = (text: string) =>
  text
    .replaceAll('−', '-')
    .match(/-?[\d.]+/g)
    .map(Number);
const cursorOf = async (page: Page) => numbersIn(await resultsOf(page).getByLabel('Cursor').innerText());

async function run(page: Page) {
  const answered = page.waitForResponse(/runs\/figures/);
  await button(page, 'Run').click();
  await answered;
  await page.locator('[data-phase=done]').waitFor();
}

async function saved(page: Page, control: Locator) {
  const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
  return readFileSync(await download.path());
}

const savedAs = (page: Page, within: Locator, format: string) =>
  saved(page, button(within, `Save as ${format}`));
const rowsOf = (csv: Buffer) => parse(csv, { bom: true });

async function selectConnection(page: Page, name: string) {
  await page.getByRole('group', { name }).press('Enter');
}

async function press(plot: Locator, ...keys: string[]) {
  for (const key of keys) await plot.press(key);
}

describeInBrowser('running in the page', () => {
  it('moves the detection, in the table and on the map, when the ship’s range is changed', async () => {
    const { page } = await openWorkbench({ open: 'example:ship.json' });
    const results = resultsOf(page);
    const [table, map] = [
      results.getByRole('grid', { name: 'Detections' }),
      results.getByRole('application'),
    ];
    const row = table.getByRole('row').filter({ hasText: 'Hit supply vessel' });
    async function findShip() {
      await run(page);
      await results.locator('.frame-view[aria-busy=false] canvas').waitFor();
      const [, rangeKm, dopplerHz, , , groundRangeKm] = numbersIn(await row.innerText());
      await row.click();
      await expect.poll(async () => Math.abs((await cursorOf(page))[1] - rangeKm), patiently).toBeLessThan(5);
      expect(Math.abs((await cursorOf(page))[0] - dopplerHz)).toBeLessThan(0.03);
      return { groundRangeKm, ring: await results.locator('.plot-mark').boundingBox() };
    }
    await page.getByLabel('Seed', { exact: true }).fill('1');
    const before = await findShip();
    await page.getByLabel('shipRangeKm', { exact: true }).fill('1500');
    await results.getByText('Edited since this run').waitFor();
    const after = await findShip();
    expect(Math.abs(before.groundRangeKm - 1400)).toBeLessThan(5);
    expect(Math.abs(after.groundRangeKm - 1500)).toBeLessThan(5);
    // 94 km of the map's 800, on some 190 pixels.
    expect(before.ring.y - after.ring.y).toBeGreaterThan(15);
    expect(await results.getByLabel('Score').innerText()).toMatch(/^1 hit · 0 misses/);
    await results.getByText('ship.json · seed 1').waitFor();

    // And from the map to the table.
    await table.press('Escape');
    expect(await row.getAttribute('aria-selected')).toBe('false');
    await page.mouse.click(after.ring.x + after.ring.width / 2, after.ring.y + after.ring.height / 2);
    await table.getByRole('row', { selected: true }).waitFor();

    // Zoomed in, an arrow moves by one cell: 40 Hz / 2048 across, and c / (2 × 80 kS/s) up.
    await press(map, '+', '+', '+');
    const from = await cursorOf(page);
    await press(map, 'ArrowRight', 'ArrowUp');
    const to = await cursorOf(page);
    expect(to[0] - from[0]).toBeCloseTo(40 / 2048, 2);
    expect(Math.abs(to[1] - from[1] - 1.874)).toBeLessThan(0.11);

    const [heading, detection] = rowsOf(await savedAs(page, results.getByLabel('List of detections'), 'CSV'));
    expect(Number(detection[heading.indexOf('ground_range_km')])).toBeCloseTo(after.groundRangeKm, 0);
    expect(String(await saved(page, button(results, 'Report')))).toContain('A ship beyond the horizon');
    await results.getByRole('tab', { name: 'Figures' }).click();
    await results.getByRole('tab', { name: 'Map', exact: true }).click();
    await results.getByRole('img', { name: 'Map' }).getByText('Longitude').waitFor();
  }, 300_000);

  it('shows a connection live and after the run, by keyboard, and saves its plot and data', async () => {
    const { page } = await openWorkbench({ folder: folderWithPlugin(''), open: 'graph.json' });
    const results = resultsOf(page);
    const plot = results.getByRole('application');
    await selectConnection(page, 'tone.out to mine.in');
    await page.keyboard.press('Control+Enter');
    const caption = results.getByText('Time counts from');
    const first = await caption.innerText();
    await expect.poll(() => caption.innerText(), patiently).not.toBe(first);
    await page.keyboard.press('Control+.');
    await page.locator('[data-phase=stopped]').waitFor();

    await button(results, 'Spectrum').press('Enter');
    await results.getByRole('application', { name: 'tone.out spectrum' }).press('p');
    expect(await cursorOf(page)).toEqual([3, 30]);
    const [heading, ...bins] = rowsOf(await savedAs(page, results, 'CSV'));
    expect(heading).toEqual(['Series', 'Frequency (kHz)', 'Power (dBm)']);
    expect(bins.length).toBe(1024);
    expect(Number(bins.find(([, kHz]) => kHz === '3')[2])).toBeCloseTo(30, 3);

    await button(results, 'Waterfall').press('Enter');
    await results.getByRole('application', { name: 'tone.out waterfall' }).waitFor();
    await press(plot, 'p', 'x', 'x', 'x');
    expect((await cursorOf(page))[0]).toBe(3);
    const svg = String(await savedAs(page, results, 'SVG'));
    expect(svg).toMatch(/^<svg xmlns.*>3\.5<\/text>/);
    // The tone is the brightest colour of viridis, at the same place in the file as on the screen.
    const [cursor, box] = [
      await results.locator('.plot-cursor').evaluate((at) => at.getBoundingClientRect().x),
      await plot.boundingBox(),
    ];
    const { data, width, height, channels } = decode(await savedAs(page, results, 'PNG'));
    const at = channels * (width * (height >> 1) + Math.round(2 * (cursor - box.x)));
    expect(width).toBe(2 * box.width);
    expect([...data.slice(at, at + 3)]).toEqual([0xfd, 0xe7, 0x25]);
  });

  it('stops a plug-in that is stuck, also from a page that was opened again', async () => {
    const { page } = await openWorkbench({ folder: folderWithPlugin(STUCK), open: 'graph.json' });
    await button(page, 'Run').click();
    await page.locator('[data-phase=running]').waitFor();
    await page.reload();
    await resultsOf(page).getByRole('tab', { name: 'Messages' }).click();
    const pid = Number(await resultsOf(page).locator('pre').innerText());
    expect(isAlive(pid)).toBe(true);
    await button(page, 'Stop').click();
    await resultsOf(page).getByText('did not stop when it was asked').waitFor();
    expect(isAlive(pid)).toBe(false);
    await button(page, 'Run').waitFor();
  });

  it('shows a block that is named with HTML, and all that it says, as text', async () => {
    const id = '=<img src=x onerror=alert(1)><b id=injected>';
    const work = `count(id); warn(id); console.log(id);
      show({ kind: 'lines', title: id, caption: id, x: { label: id }, y: { label: id }, series: [{ name: id, x: [1, 2], y: [3, 4] }] });
      show({ kind: 'table', title: id, columns: [id], rows: [[id]] });
      finish();`;
    const { page } = await openWorkbench({ folder: folderWithPlugin(work, { id }), open: 'graph.json' });
    const results = resultsOf(page);
    async function expectAsText(within: Locator) {
      await within.getByText(id).first().waitFor();
      expect(await page.locator('img, #injected').count()).toBe(0);
    }
    await run(page);
    await expectAsText(results.getByRole('application'));
    expect(rowsOf(await savedAs(page, results, 'CSV'))[1]).toEqual([`'${id}`, '1', '3']);
    expect(String(await savedAs(page, results, 'SVG'))).not.toContain('<img');
    await results.getByRole('tablist', { name: 'Figures' }).getByRole('tab').last().click();
    await expectAsText(results.getByRole('table'));
    await results.getByRole('tab', { name: 'Messages' }).click();
    for (const part of ['li', 'pre', 'table']) await expectAsText(results.locator(part).last());
  });
});
