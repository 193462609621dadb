import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { withSchemaFor } from '../../../src/formats/schema-reference.ts';
import { scratchFolder, skywave } from '../../support/cli.ts';
import { button, centreOf, describeInBrowser, drag, openWorkbench } from '../../support/workbench.ts';

const SHIP = readFileSync('flowgraphs/scenarios/ship.json', 'utf8');
const SOON = { timeout: 60_000 };

async function openScenario(text?: string) {
  const folder = scratchFolder();
  const file = join(folder, 'mine.json');
  if (text) writeFileSync(file, text);
  const { page } = await openWorkbench({
    folder,
    scenario: text ? 'mine.json' : 'example:scenarios/ship.json',
  });
  const view = page.locator('.scenario');
  return {
    page,
    view,
    file,
    field: (name: string) => view.getByRole('textbox', { name, exact: true }),

    settled: () => page.locator('.scenario[aria-busy="false"]').waitFor(),
    cellsOf: (table: string) => view.getByRole('table', { name: table }).locator('tbody tr').allInnerTexts(),
  };
}

describeInBrowser('the scenario view', () => {
  it('runs a dragged ship before it is saved, and saves what gives the same budget on the command line', async () => {
    const { page, view, file, field, settled, cellsOf } = await openScenario();
    const grip = button(page, 'Ship supply vessel').locator('.map-grip');
    const [x, y] = await centreOf(grip);
    await drag(page, [x, y], [x + 25, y - 20], 2);
    const rangeKm = Number(await field('Range').inputValue());
    expect(rangeKm).toBeGreaterThan(1500);
    expect(Number(await field('Beam azimuth').inputValue())).toBeLessThan(95);

    await page.getByLabel('Seed', { exact: true }).fill('1');
    await button(page, 'Run').click();
    await page.getByText('seed 1').waitFor();
    await view.getByRole('table', { name: 'Found by the run' }).waitFor();
    const [name, foundKm] = (await cellsOf('Found by the run'))[0].split('\t');
    expect(name).toBe('1. supply vessel');
    expect(Math.abs(foundKm - rangeKm)).toBeLessThan(3.75);
    const [ring, ship] = [await centreOf(view.locator('.map-hit circle').first()), await centreOf(grip)];
    expect(Math.hypot(ring[0] - ship[0], ring[1] - ship[1])).toBeLessThan(1);

    await page.keyboard.press('Control+s');
    await page.getByLabel('File name').fill('mine');
    await page.keyboard.press('Enter');
    await page.getByRole('heading', { name: 'mine.json' }).waitFor();
    const azimuth = await field('Beam azimuth').inputValue();
    const edited = SHIP.replace('1400', `${rangeKm}`).replace('"azimuthDeg": 98', `"azimuthDeg": ${azimuth}`);
    expect(readFileSync(file, 'utf8')).toBe(withSchemaFor(file, edited));
    await settled();
    const { modes, verdict } = JSON.parse(skywave(['link', file, '--json']).stdout);
    const strongestFirst = modes.toSorted((a, b) => b.sinrDb - a.sinrDb);
    const rowOf = (label: string, key: string) =>
      [label, ...strongestFirst.map((mode) => mode[key].toFixed(1).replace('-', '−'))].join('\t');
    expect(await cellsOf('Link budget')).toContain(rowOf('= Echo (dBm)', 'echoPowerDbm'));
    expect(await cellsOf('Detection')).toContain(rowOf('SNR (dB)', 'snrDb'));
    const sentences = await view.getByRole('region', { name: 'Verdict' }).locator('p').allInnerTexts();
    expect(sentences.join(' ')).toContain(verdict);
  });

  it('works by keyboard, explains what cannot be, and overwrites no other change', async () => {
    const html = '<img src=x onerror=alert(1)>';
    const text = SHIP.replace('"supply vessel"', `"${html}"`).replaceAll('\n', '\r\n');
    const { page, view, file, field } = await openScenario(text);
    const verdict = view.getByRole('region', { name: 'Verdict' });
    await verdict.getByText(html).waitFor();
    expect(await page.locator('img').count()).toBe(0);

    await button(page, `Ship ${html}`).focus();
    for (let presses = 0; presses < 3; presses++) await page.keyboard.press('Shift+ArrowLeft');
    await verdict.getByText('it is in the skip zone').waitFor();
    for (let presses = 0; presses < 3; presses++) await page.keyboard.press('Control+z');
    expect(await field('Range').inputValue()).toBe('1400');

    await field('Frequency').fill('');
    await field('Frequency').pressSequentially('45');
    await view.getByText('It must be at most 30 MHz.').waitFor();
    expect(await page.getByText('not saved').count()).toBe(0);
    await field('Latitude').first().fill('42°30′S');
    await button(page, 'Add a ship').click();
    await button(page, 'Ship ship 2').press('Delete');
    // The second must not take the first for a rival.
    await page.keyboard.press('Control+s');
    await page.keyboard.press('Control+s');
    await expect.poll(() => readFileSync(file, 'utf8'), SOON).toContain('"latDeg": -42.5,');
    const saved = readFileSync(file, 'utf8');
    expect(saved.split('\r\n').length).toBe(text.split('\r\n').length);
    expect(saved).not.toContain('ship 2');

    const theirs = text.replace('"state": 3', '"state": 30');
    writeFileSync(file, theirs);
    await field('Hour').fill('16:30');
    await page.keyboard.press('Control+s');
    await page.getByRole('button', { name: 'Load the other' }).click();
    await view.locator('.scenario-complaint', { hasText: 'sea.state must be at most 10' }).waitFor();
    expect(await button(page, 'Run').isDisabled()).toBe(true);
    expect(readFileSync(file, 'utf8')).toBe(theirs);
  });
});
