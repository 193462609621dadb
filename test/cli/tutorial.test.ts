import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder, skywave } from '../support/cli.ts';
import { examplesOf } from '../support/manual.ts';

const examples = examplesOf('writing-a-block.md');
const harnessExample = examples.at(-1);
const countsIn = (line) => line.match(/\d+/g).map(Number);

it('the tutorial works step by step, and prints what it says', () => {
  const cwd = scratchFolder();
  const detector = join(cwd, 'my-detector.ts');
  const squeezed = (text) => text.replace(/\s+/g, ' ');
  let printed = '';
  const follow = {
    sh(command) {
      const { status, stdout, stderr } = skywave(command.split(' ').slice(1), { cwd });
      expect(status, stderr).toBe(0);
      expect(stderr).not.toMatch(/warning/);
      printed = stdout;
    },
    ts: (code) => expect(squeezed(readFileSync(detector, 'utf8'))).toContain(squeezed(code)),
    diff(change) {
      const [before, after] = change.split('\n').map((line) => line.slice(1));
      writeFileSync(detector, readFileSync(detector, 'utf8').replace(before, after));
    },
    // Three sigma of the difference of two runs: Poisson false alarms, and 200 uncertain chances of a hit.
    text(lines) {
      for (const line of lines.split('\n')) {
        const [scans, hits, , falseAlarms] = countsIn(
          printed.match(new RegExp(`${line.split(':')[0]}.*`))[0],
        );
        const [statedScans, statedHits, , statedAlarms] = countsIn(line);
        expect(scans).toBe(statedScans);
        expect(Math.abs(hits - statedHits), line).toBeLessThan(3 * Math.sqrt((2 * 200) / 4));
        expect(Math.abs(falseAlarms - statedAlarms), line).toBeLessThan(
          3 * Math.sqrt(2 * (statedAlarms + 1)),
        );
      }
    },
  };
  const steps = examples.slice(0, -1);
  expect(steps.filter(({ language }) => language === 'text')).toHaveLength(3);
  for (const { language, text } of steps) follow[language](text);
  expect(readFileSync(join(cwd, 'skywave-out/my-detector/report.html'), 'utf8')).toContain(
    'Detectors compared',
  );
});

it("the manual's harness example passes, and fails once it is wrong", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'right.test.ts'), harnessExample.text);
  writeFileSync(join(cwd, 'wrong.test.js'), harnessExample.text.replace('[1, 3, 6]', '[1, 3, 3]'));
  const { status, stdout } = skywave(['test'], { cwd });
  expect(stdout).toMatch(/pass 1\n.* fail 1/);
  expect(status).toBe(1);
});
