import { defineBlock } from '../../runtime/block.ts';
import { propagatingMediumOf } from './parts/medium.ts';
import { checkTargets, targetsOf, targetsParam, targetsPath, truthOf } from './parts/target-params.ts';
import { describeTruth, echoWorker, samplesAndTruthOut, samplesIn, withTruth } from './parts/workers.ts';

export const targets = defineBlock({
  type: 'targets',
  summary: 'Gives the echoes of moving, fluctuating point targets, and the truth about them.',
  details: 'The output holds the echoes alone. The power of each is the input power + rcsDbsm.',
  params: { targets: targetsParam },
  inputs: samplesIn,
  outputs: samplesAndTruthOut,
  describe({ params, inputs, warn }) {
    checkTargets(params.targets, inputs.in, warn);
    return { out: inputs.in, truth: describeTruth(inputs.in) };
  },
  create(context) {
    const medium = propagatingMediumOf(context.inputs.in);
    const list = targetsOf(context.params.targets, medium);
    const path = targetsPath(list, 0, medium, context.random.fork('targets'), context.arena);
    return withTruth(echoWorker(context, medium, path), medium, (scan) => truthOf(list, scan, 0, medium));
  },
});
