/** Writing and reading IQ files that the system has in its cache, beside GNU Radio's file sources. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { blocks, Flowgraph } from 'skywave-radar';
import { addPlayer, fastestS, noiseSamples, report } from './support.ts';

const SAMPLES = 2 ** 25;

/** Each file, its datatype, and the blocks with which GNU Radio reads it as complex floats. */
const CASES: readonly (readonly [name: string, datatype: string, peer?: string])[] = [
  ['a.cf32', 'cf32', 'b.file_source(8, path)'],
  ['a.cs16', 'cs16', 'b.file_source(2, path), b.interleaved_short_to_complex(False, False, 32768)'],
  ['a.cu8', 'cu8'],
  ['a.wav', 'cs16'],
  ['a.sigmf-meta', 'cf32'],
];

function peerS(path: string, chain: string): number | undefined {
  const script = `import sys, time
from gnuradio import blocks as b, gr
def run(path):
    graph, chain = gr.top_block(), [${chain}, b.null_sink(8)]
    graph.connect(*chain)
    start = time.perf_counter()
    graph.run()
    return time.perf_counter() - start
print(min(run(sys.argv[1]) for _ in range(3)))`;
  return (
    Number(spawnSync('/usr/bin/python3', ['-c', script, path], { encoding: 'utf8' }).stdout) || undefined
  );
}

const noise = (await noiseSamples(2 ** 16)).map((value) => value / 8);
const rate = (seconds: number): string => `${(SAMPLES / 1e6 / seconds).toFixed(0)} MS/s`;

for (const [name, datatype, peer] of CASES) {
  const folder = mkdtempSync(join(tmpdir(), 'skywave-bench-'));
  const [path, isSigmf] = [join(folder, name), name.endsWith('meta')];
  try {
    const writing = new Flowgraph();
    addPlayer(writing, noise, { sampleRateHz: 1e6, length: SAMPLES });
    if (isSigmf) writing.add('sink', blocks.sigmfSink, { path, datatype });
    else writing.add('sink', blocks.iqSink, { path, datatype });
    writing.connect('source', 'sink');
    const writeS = await fastestS(1, () => writing.run());

    const reading = new Flowgraph();
    reading.add('source', blocks.iqSource, { path, sampleRateHz: 1e6 });
    reading.add('sink', blocks.nullSink);
    reading.connect('source', 'sink');
    const readS = await fastestS(3, async () => {
      const { counters, warnings } = await reading.run();
      if (counters.sink.items !== SAMPLES || warnings.length > 0)
        throw new Error(`${name} was not read whole`);
    });
    const theirsS = peer ? peerS(path, peer) : undefined;
    const format = isSigmf ? 'SigMF, with its hash' : name.endsWith('wav') ? 'WAV' : 'raw';
    report({
      what: `Read ${datatype}, ${format}`,
      ours: `${rate(readS)} (written at ${rate(writeS)}; peak ${(process.resourceUsage().maxRSS / 1000).toFixed(0)} MB)`,
      ...(theirsS && { peer: `GNU Radio ${rate(theirsS)}`, ratio: theirsS / readS }),
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
