import { defineBlock } from '../../runtime/block.ts';
import { port } from '../../runtime/ports.ts';
import { describeDetections, toDetections } from './detections.ts';

export const group = defineBlock({
  type: 'group',
  summary: 'Turns crossed cells into one detection for each target, with interpolated range and Doppler.',
  details:
    'Connect map to the map that the detector saw. Crossings are taken strongest first. One is dropped if it ' +
    'touches a stronger one, or if it would not have crossed without the main lobes and sidelobes of ' +
    'stronger detections, which the axes declare. snrDb is the interpolated peak over the mean of the ' +
    'background around it. Counts detections.',
  params: {},
  inputs: { in: port.records('crossings'), map: port.matrix('map') },
  outputs: { out: port.records('detections') },
  independentScans: () => true,

  describe({ id, inputs, warn }) {
    // Thresholds are in the units of the detector's map, and mean nothing in another.
    const [seen, given] = [inputs.in, inputs.map].map(({ facts }) => facts.cellStatistics?.block);
    if (seen !== given) {
      warn(`only one of its inputs has been through "${seen ?? given}", so detections will be wrong`, {
        suggestion: `Connect ${id}.map to the same output as the detector.`,
      });
    }
    return { out: describeDetections(inputs.in.facts.detector ?? id, inputs.map) };
  },

  create: ({ id, inputs, count }) => ({
    work({ in: crossings, map }) {
      const detections = toDetections(inputs.in.facts.detector ?? id, inputs.map, map, crossings.records);
      count('detections', detections.length);
      return { out: detections };
    },
  }),
});
