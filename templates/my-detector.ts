import { type Crossing, defineBlock, describeDetections, param, port, toDetections } from 'skywave-radar';

export default defineBlock({
  type: 'my-detector',
  summary: 'Finds the cells that stand above the median of their Doppler column.',
  params: { thresholdDb: param.number({ description: 'Above the median.', unit: 'dB', default: 12 }) },
  inputs: { in: port.matrix('map', 'power') },
  outputs: { out: port.records('detections') },
  independentScans: () => true, // Lets threads share the maps. Remove it if you keep anything between them.
  describe: ({ id, inputs }) => ({ out: describeDetections(id, inputs.in) }),
  create: ({ id, params, inputs }) => ({
    work({ in: map }) {
      const { rows, columns } = inputs.in;
      const crossings: Crossing[] = [];
      for (let column = 0; column < columns.count; column++) {
        const powers = new Float32Array(rows.count).map((_, row) => map.data[row * columns.count + column]);
        const level = powers.toSorted()[rows.count >> 1];
        const threshold = level * 10 ** (params.thresholdDb / 10);
        powers.forEach((power, row) => {
          if (power > threshold) crossings.push({ row, column, threshold });
        });
      }
      return { out: toDetections(id, inputs.in, map, crossings) };
    },
  }),
});
