import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/cli.ts';

// The compiler fails on a @ts-expect-error whose next line is sound, so both directions are checked.
const PROGRAM = `
import { blocks, Flowgraph } from 'skywave-radar';

const graph = new Flowgraph();
const tone = graph.add('tone', blocks.signalSource, { sampleRateHz: 1000, output: 'real' });
const gain = graph.add('gain', blocks.gain);
const sink = graph.add('sink', blocks.nullSink);
const cfar = graph.add('cfar', blocks.cfar, { detector: 'os' });
const group = graph.add('group', blocks.group);
const head = graph.add('head', blocks.head, { count: 5 });
graph.connect(tone.outputs.out, gain.inputs.in);
graph.connect(gain.outputs.out, sink.inputs.in);
graph.connect(cfar.outputs.out, group.inputs.in);
graph.connect(head.outputs.out, gain.inputs.in);
graph.connect('head', gain.inputs.in).connect(tone.outputs.out, 'sink');
graph.observe(gain.outputs.out).subscribe((buffer) => buffer.data.length);
graph.observe(group.outputs.out).subscribe(({ records }) => records[0].rangeKm.toFixed());

// @ts-expect-error: a misspelt parameter
graph.add('a', blocks.gain, { gainDB: 3 });
// @ts-expect-error: a parameter of the wrong type
graph.add('b', blocks.gain, { gainDb: '3' });
// @ts-expect-error: a missing parameter
graph.add('c', blocks.signalSource);
// @ts-expect-error: no such choice
graph.add('d', blocks.cfar, { detector: 'cell' });
// @ts-expect-error: no such field in a list
graph.add('e', blocks.channel, { targets: [{ range: 1400 }] });
// @ts-expect-error: no such port
graph.connect(tone.outputs.output, gain.inputs.in);
// @ts-expect-error: samples into a matrix port
graph.connect(tone.outputs.out, cfar.inputs.in);
// @ts-expect-error: detections where crossings belong
graph.connect(group.outputs.out, group.inputs.in);
// @ts-expect-error: an input is no output
graph.connect(gain.inputs.in, sink.inputs.in);
`;

it('makes a wrong parameter or port a compile error in a program that imports the package', () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules', 'skywave-radar'), 'junction');
  writeFileSync(join(folder, 'program.mts'), PROGRAM);
  const flags = ['--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext', 'program.mts'];
  const compiler = resolve('node_modules/typescript/bin/tsc');
  const { stdout, status } = spawnSync(process.execPath, [compiler, ...flags], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect([stdout, status]).toEqual(['', 0]);
});
