/** A user's program, which is type-checked and run against an installed Skywave. */
import { blocks, defineBlock, Flowgraph, param, port } from 'skywave-radar';
import * as physics from 'skywave-radar/physics';

const negate = defineBlock({
  type: 'negate',
  summary: 'Turns each sample over.',
  params: { factor: param.number({ description: 'A further gain.', default: 1 }) },
  inputs: { in: port.samples() },
  outputs: { out: port.samples() },
  describe: ({ inputs }) => ({ out: inputs.in }),
  create: ({ params }) => ({
    work: ({ in: { data } }) => ({ out: data.map((value) => -params.factor * value) }),
  }),
});

const graph = new Flowgraph();
const tone = graph.add('tone', blocks.signalSource, { sampleRateHz: 8000, samples: 1 });
const negated = graph.add('negated', negate, { factor: 2 });
graph.connect(tone.outputs.out, negated.inputs.in);
graph.observe(negated.outputs.out).subscribe(({ data }) => console.log(data[0]));
await graph.run();

const { detections } = await (await Flowgraph.load('saavedra-2020')).run({ seed: 1 });
const rangeKm: number = detections[0].rangeKm;
console.log(100 * Math.round(rangeKm / 100), Object.keys(physics).length > 0);

export function mistakes(): void {
  // @ts-expect-error: there is no such parameter
  graph.add('louder', blocks.gain, { gainDecibels: 6 });
  // @ts-expect-error: samples are no map
  graph.connect(tone.outputs.out, graph.add('cfar', blocks.cfar).inputs.in);
  // @ts-expect-error: a buffer has no such field
  graph.observe(tone.outputs.out).subscribe(({ samples }) => samples);
}
