import { defineBlock } from '../../runtime/block.ts';
import { param } from '../../runtime/params.ts';
import { port } from '../../runtime/ports.ts';
import type { RecordsBuffer } from '../../runtime/streams.ts';
import type { Score } from './facts.ts';
import { summaryTable, Tally, targetTable } from './tally.ts';

const scores = port.records('scores');
const more = port.optional(scores);
const INPUTS = { a: scores, b: more, c: more, d: more, e: more, f: more, g: more, h: more };

type Receivers = Record<keyof typeof INPUTS, (list: RecordsBuffer<Score>) => void>;

export const compare = defineBlock({
  type: 'compare',
  summary: 'Puts the scores of up to eight detectors side by side in the report, in all and for each target.',
  params: { title: param.text({ description: 'The heading in the report.', default: 'Detectors compared' }) },
  inputs: INPUTS,
  outputs: {},
  describe: () => ({}),

  create({ params, inputs, show }) {
    const tallies: Tally[] = [];
    const receive = {} as Receivers;
    for (const name of Object.keys(INPUTS) as (keyof Receivers)[]) {
      const tally = new Tally(inputs[name]?.facts.detector ?? name);
      if (inputs[name]) tallies.push(tally);
      receive[name] = ({ records }) => {
        for (const score of records) tally.add(score);
      };
    }
    return {
      receive,
      flush() {
        show(summaryTable(params.title, tallies));
        show(targetTable(`${params.title}, target by target`, tallies));
      },
    };
  },
});
