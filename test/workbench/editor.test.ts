import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Locator, Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { scratchFolder, skywave } from '../support/cli.ts';
import { button, centreOf, describeInBrowser, drag, openWorkbench } from '../support/workbench.ts';

const block = (page: Page, id: string) => page.locator(`[aria-label="Block ${id}"]`);
const edge = (page: Page, name: string) => page.locator(`[aria-label="${name}"]`);
const field = (page: Page, name: string) => page.getByLabel(name, { exact: true });
const checkSays = (page: Page, text: RegExp) =>
  page.locator('.tally[aria-busy=false]').getByRole('status').getByText(text).waitFor();

async function saveAs(page: Page, name: string) {
  await page.keyboard.press('Control+s');
  await field(page, 'File name').fill(name);
  await page.keyboard.press('Enter');
  await page.getByText(`Saved ${name}.json`).waitFor();
}

function folderWith(files: Record<string, string>) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

const TONE = `{\r
  "version": 1,\r
  "variables": { "rateHz": 8000 }, // the only one\r
  "blocks": {\r
    "tone": { "type": "signal-source", "sampleRateHz": "=rateHz", "samples": 100 },\r
    "louder": { "type": "gain", "gainDb": 3 }\r
  },\r
  "connections": ["tone -> louder"]\r
}`;

describeInBrowser('the editor', () => {
  it('builds a source, a filter and a spectrum from an empty canvas, which the command line runs', async () => {
    const { page, folder } = await openWorkbench();
    await button(page, 'signal-source').click();
    await block(page, 'signal-source').getByText('"sampleRateHz" is missing').waitFor();
    await field(page, 'sampleRateHz').fill('48 kHz');
    await field(page, 'samples').fill('48000');

    await button(page, 'filter').dragTo(page.getByRole('region', { name: 'Diagram' }), {
      targetPosition: { x: 600, y: 500 },
    });
    await field(page, 'cutoffHz').fill('6e3');
    await page
      .getByTitle('Output signal-source.out')
      .dragTo(page.getByTitle('Input filter.in'), { steps: 4 });
    await edge(page, 'signal-source.out to filter.in').getByText('48 kS/s', { exact: true }).waitFor();

    // The rest is done by keyboard alone.
    await page.keyboard.press('Escape');
    await page.keyboard.press('Escape');
    await page.keyboard.type('/spectrum\n');
    await block(page, 'spectrum').getByText('not connected').waitFor();
    await page.keyboard.press('Escape');
    await page.keyboard.type('cfil');
    await checkSays(page, /No problems/);
    await saveAs(page, 'mine');

    expect(JSON.parse(readFileSync(join(folder, 'mine.json'), 'utf8'))).toEqual({
      version: 1,
      blocks: {
        'signal-source': { type: 'signal-source', sampleRateHz: 48000, samples: 48000 },
        filter: { type: 'filter', cutoffHz: 6000 },
        spectrum: { type: 'spectrum' },
      },
      connections: ['signal-source -> filter -> spectrum'],
    });
    expect(skywave(['run', 'mine.json'], { cwd: folder }).status).toBe(0);
  });

  it('swaps the CFAR of ship for a plug-in, which then finds the ship', async () => {
    const { cwd: folder } = skywave(['new', 'block', 'median']);
    const { page } = await openWorkbench({ folder, open: 'example:ship.json' });
    await block(page, 'cfar').click();
    await button(page, 'Replace…').click();
    await page.keyboard.type('median\n');
    await page.getByText('Removed, since median does that work itself: group.').waitFor();
    await field(page, 'thresholdDb').fill('20');
    await checkSays(page, /^(No problems|\d warnings?)$/);
    await saveAs(page, 'swapped');

    const expected = readFileSync('flowgraphs/ship.json', 'utf8')
      .replace('  "variables"', '  "plugins": ["./median.ts"],\n  "variables"')
      .replace(/(?<="type": )"cfar",.*"=pfa"/, '"median", "thresholdDb": 20')
      .replace(/ -> group(?= )|.*("group": |group\.map).*\n/g, '');
    const [saved, wanted] = [readFileSync(join(folder, 'swapped.json'), 'utf8'), expected].map((text) =>
      text.replace(/"\$schema".*/, ''),
    );
    expect(saved).toBe(wanted);
    const { detections } = JSON.parse(
      skywave(['run', 'swapped.json', '--seed', '1', '--json'], { cwd: folder }).stdout,
    );
    const isShip = ({ groundRangeKm, radialSpeedKmh }) =>
      Math.abs(groundRangeKm - 1400) < 20 && Math.abs(radialSpeedKmh - 30) < 1;
    expect(detections.filter(isShip)).toHaveLength(1);
  });

  it('opens and saves each shipped flowgraph without changing a byte', async () => {
    const { page, folder, call } = await openWorkbench();
    const shipped = (await call('editor/list')).flowgraphs.map(({ path }) => path.replace('example:', ''));
    expect(shipped).toEqual(expect.arrayContaining(['ship.json', 'blocks/superhet-receiver.json']));
    // Checking each would trace its rays, and has no part in saving.
    await page.route(/editor\/(check|types)/, (route) => route.abort());
    for (const name of shipped) {
      await page.evaluate((open) => location.replace(`#open=example:${open}`), name);
      await page.getByTitle(`example:${name}`).waitFor();
      await saveAs(page, name.replace('.json', ''));
      await Promise.all([page.waitForResponse(/files\/save/), page.keyboard.press('Control+s')]);
      expect(readFileSync(join(folder, name)), name).toEqual(readFileSync(join('flowgraphs', name)));
    }

    // With the first edit, the copy's $schema comes to lead somewhere.
    const last = join(folder, shipped.at(-1));
    await field(page, 'Title').fill('Mine');
    await page.keyboard.press('Control+s');
    await expect.poll(() => readFileSync(last, 'utf8'), { timeout: 60_000 }).toContain('"Mine"');
    expect(readFileSync(last, 'utf8')).toContain(`"${pathToFileURL('dist/schemas/flowgraph.schema.json')}"`);
  });

  it('takes a file name that is typed into an example as one in the user’s folder', async () => {
    const { page, folder } = await openWorkbench({ open: 'example:recorder.json' });
    await field(page, 'durationS').fill('0.01');
    await field(page, 'output').fill('first');
    await page.keyboard.press('Control+Enter');
    await page.locator('[data-phase=done]').waitFor();
    expect(readdirSync(folder)).toEqual(['first.sigmf-data', 'first.sigmf-meta']);
    await field(page, 'output').blur();
    expect(await field(page, 'output').inputValue()).toBe('first');
    await saveAs(page, 'mine');
    expect(readFileSync(join(folder, 'mine.json'), 'utf8')).toContain('"output": "./first",');
  });

  it('shows faults as you type, undoes and redoes, and overwrites no file that changed meanwhile', async () => {
    const folder = folderWith({ 'tone.json': TONE });
    const { page } = await openWorkbench({ folder, open: 'tone.json' });
    await field(page, 'rateHz').fill('-1');
    await block(page, 'tone').getByText('sampleRateHz must be').waitFor();
    await page.keyboard.press('Control+z');
    await edge(page, 'tone.out to louder.in').getByText('8 kS/s', { exact: true }).waitFor();

    await block(page, 'louder').click();
    await field(page, 'gainDb').clear();
    await page.keyboard.type('=rateHz / 1e3');
    await page.getByText('= 8 dB').waitFor();
    await page.keyboard.press('Control+z');
    expect(await field(page, 'gainDb').inputValue()).toBe('3');
    await page.keyboard.press('Control+y');

    await button(page, 'New').click();
    await page.getByRole('dialog', { name: 'Save your changes?' }).getByText('Cancel').click();
    writeFileSync(join(folder, 'tone.json'), `${TONE} // theirs`);
    await page.keyboard.press('Control+s');
    await button(page, 'Save mine as a copy').click();
    await field(page, 'File name').fill('copy');
    await page.keyboard.press('Enter');
    await page.getByText('Saved copy.json').waitFor();
    expect(readFileSync(join(folder, 'tone.json'), 'utf8')).toBe(`${TONE} // theirs`);
    expect(readFileSync(join(folder, 'copy.json'), 'utf8')).toBe(TONE.replace(': 3', ': "=rateHz / 1e3"'));
  });

  it('keeps a moved block in its place but not in the file, and rewires by dragging', async () => {
    const { page, folder } = await openWorkbench({
      folder: folderWith({ 'tone.json': TONE }),
      open: 'tone.json',
    });
    const drop = async () =>
      (await block(page, 'louder').boundingBox()).y - (await block(page, 'tone').boundingBox()).y;
    await checkSays(page, /No problems/);
    const { x, y } = await block(page, 'louder').boundingBox();
    await drag(page, [x + 40, y + 10], [x + 40, y + 210]);
    await page.reload();
    await checkSays(page, /No problems/);
    expect(await drop()).toBeGreaterThan(100);
    expect(await button(page, 'Undo').isDisabled()).toBe(true);
    await button(page, 'Arrange').click();
    await expect.poll(drop, { timeout: 60_000 }).toBe(0);

    await page.keyboard.down('Shift');
    await drag(page, [220, 100], [1030, 650]);
    await page.keyboard.up('Shift');
    await page.keyboard.press('Control+d');
    await edge(page, 'tone2.out to louder2.in').getByText('8 kS/s', { exact: true }).waitFor();

    const middleOf = (name: string) => centreOf(edge(page, name).locator('.edge-halo'));
    async function moveEnd(name: string, target: Locator) {
      await page.mouse.click(...(await middleOf(name)));
      await drag(
        page,
        await centreOf(edge(page, name).locator('.react-flow__edgeupdater')),
        await centreOf(target),
      );
    }
    await moveEnd('tone.out to louder.in', page.getByTitle('Input louder2.in'));
    // Anywhere on a block will do.
    await moveEnd('tone.out to louder2.in', block(page, 'louder'));
    await edge(page, 'tone.out to louder.in').waitFor();
    await drag(page, await centreOf(button(page, 'copy')), await middleOf('tone.out to louder.in'));
    await edge(page, 'copy.out to louder.in').waitFor();
    await page.keyboard.press('Control+s');
    await page.getByText('Saved tone.json').waitFor();
    expect(readFileSync(join(folder, 'tone.json'), 'utf8')).toMatch(
      /"connections": \[\s*"tone -> copy -> louder"\s*\]/,
    );
  });

  it('opens a nested flowgraph, and saves a change in a shipped one as a copy that is then used', async () => {
    const folder = scratchFolder();
    cpSync('flowgraphs/superhet.json', join(folder, 'radar.json'));
    const { page } = await openWorkbench({ folder, open: 'radar.json' });
    await block(page, 'receiver').dblclick();
    await edge(page, 'decimator.out to basebandAmplifier.in').getByText('20 kS/s', { exact: true }).waitFor();
    await block(page, 'adc').click();
    await field(page, 'bits').fill('99');
    await button(page, 'radar.json').click();
    await block(page, 'receiver').getByText('bits must be at most').waitFor();
    await page.keyboard.press('Control+s');
    await field(page, 'File name').fill('parts/mine');
    await page.keyboard.press('Enter');
    await page.getByText('Saved radar.json').waitFor();
    expect(readdirSync(join(folder, 'parts'))).toEqual(['mine.json']);
    expect(skywave(['check', 'radar.json'], { cwd: folder }).stderr).toMatch(
      /^parts.mine\.json:.*bits must be at most/,
    );
  });

  it('shows HTML in names as text, and lets a broken file be mended', async () => {
    const name = "<img src=x onerror='ran=1'>";
    const text = TONE.replaceAll('louder', name).replace('"version": 1', `"version": 1, "title": "${name}"`);
    const { page } = await openWorkbench({
      folder: folderWith({ '<i>.json': text.replace('8000', '8000 Hz') }),
      open: '<i>.json',
    });
    await page.getByRole('list', { name: 'Problems' }).getByText('<i>.json:3').waitFor();
    await field(page, 'JSON').fill(text.replace(': 3', ': "<img src=y>"'));
    await button(page, 'Diagram').click();
    await block(page, name).getByText('must be a number, not "<img src=y>"').waitFor();
    await block(page, name).getByText(name).click();
    expect(await field(page, 'Block name').inputValue()).toBe(name);
    expect(await page.evaluate(() => [document.querySelectorAll('img, i').length, 'ran' in window])).toEqual([
      0,
      false,
    ]);
  });
});
