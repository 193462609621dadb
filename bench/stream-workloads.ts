/** Our side of the GNU Radio workloads in peers.py: source → head → chain → sink, as there. */
import { blocks, Flowgraph, type RunOptions, runBlock } from 'skywave-radar';
import { addPlayer, connectChain, noiseSamples, type Workload } from './support.ts';

const MEGA = 2 ** 20;
const STOCK_SAMPLES = 8192;
const CHECKED_SAMPLES = 4 * STOCK_SAMPLES;
const TOLERANCE = 1e-5;
/** peers.py gives GNU Radio the buffers that suit it, of 256 kB or 1 MB. Ours are of 128 kB. */
const TUNED = { bufferSamples: 16_384 };

type Complex = readonly [re: number, im: number];
/** Output value `n`, in float64 and straight from its definition. */
type Reference = (input: (n: number) => Complex, n: number) => Complex;

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const phasor = (phaseRad: number): Complex => [Math.cos(phaseRad), Math.sin(phaseRad)];

function sumOf(count: number, term: (k: number) => Complex): Complex {
  const terms = Array.from({ length: count }, (_, k) => term(k));
  return terms.reduce(([a, b], [c, d]) => [a + c, b + d]);
}

/** Adds the blocks under test, and gives their ids in order. */
type AddChain = (graph: Flowgraph) => string[];

/** Puts a head, the chain and a sink after the block "source", and gives the id of the chain's last block. */
function complete(graph: Flowgraph, count: number, addChain: AddChain): string {
  graph.add('head', blocks.head, { count });
  graph.add('sink', blocks.nullSink);
  const ids = ['source', 'head', ...addChain(graph)];
  connectChain(graph, ...ids, 'sink');
  return ids[ids.length - 1];
}

/** The chain is checked on noise. It is timed on zeros, as the peer's is. */
function chain(
  samples: number,
  addChain: AddChain,
  reference: Reference,
  options: RunOptions = TUNED,
): Workload {
  return async () => {
    const [checked, timed, stock] = [new Flowgraph(), new Flowgraph(), await noiseSamples(STOCK_SAMPLES)];
    addPlayer(checked, stock, { sampleRateHz: 1 });
    const output: number[] = [];
    checked.observe(complete(checked, CHECKED_SAMPLES, addChain)).subscribe((buffer) => {
      for (const value of 'data' in buffer ? buffer.data : []) output.push(value);
    });
    await checked.run(options);
    checkOutput(output, stock, reference);
    timed.add('source', blocks.nullSource, { sampleRateHz: 1 });
    complete(timed, samples, addChain);
    return { samples, run: () => timed.run(options) };
  };
}

function checkOutput(output: readonly number[], stock: Float32Array, reference: Reference): void {
  const input = (n: number): Complex =>
    n < 0 || n >= CHECKED_SAMPLES
      ? [0, 0]
      : [stock[2 * (n % STOCK_SAMPLES)], stock[2 * (n % STOCK_SAMPLES) + 1]];
  let [error, power] = [0, 0];
  for (let n = 0; n < output.length / 2; n += 7) {
    const [re, im] = reference(input, n);
    error += (output[2 * n] - re) ** 2 + (output[2 * n + 1] - im) ** 2;
    power += re ** 2 + im ** 2;
  }
  const relativeError = Math.sqrt(error / power);
  if (!(relativeError < TOLERANCE)) throw new Error(`the output is ${relativeError} from float64`);
}

interface FilterCase {
  readonly length: number;
  readonly complexTaps?: boolean;
  readonly decimation?: number;
  /** In cycles a sample, before the filter. */
  readonly shift?: number;
}

function filter(samples: number, { length, complexTaps, decimation = 1, shift }: FilterCase): Workload {
  const taps = Array.from({ length }, (_, k) => Math.sin(1 + k * k));
  const imaginaryTaps = complexTaps ? taps.map((_, k) => Math.cos(k * k)) : undefined;
  const addChain: AddChain = (graph) => {
    graph.add('fir', blocks.fir, { taps, imaginaryTaps, decimation });
    if (!shift) return ['fir'];
    graph.add('shift', blocks.frequencyShift, { shiftHz: shift });
    return ['shift', 'fir'];
  };
  return chain(samples, addChain, (input, m) =>
    sumOf(length, (k) => {
      const n = m * decimation - k;
      return times(
        [taps[k], imaginaryTaps?.[k] ?? 0],
        times(input(n), phasor(2 * Math.PI * (shift ?? 0) * n)),
      );
    }),
  );
}

const addCopies: AddChain = (graph) =>
  Array.from({ length: 20 }, (_, i) => {
    graph.add(`copy${i}`, blocks.copy);
    return `copy${i}`;
  });
const copies = (options?: RunOptions): Workload =>
  chain(32 * MEGA, addCopies, (input, n) => input(n), options);

const FFT_LENGTH = 1024;
const fft = chain(
  64 * MEGA,
  (graph) => {
    graph.add('fft', blocks.fft, { length: FFT_LENGTH, rows: 16 });
    return ['fft'];
  },
  (input, at) => {
    const [first, bin] = [at - (at % FFT_LENGTH), (at % FFT_LENGTH) - FFT_LENGTH / 2];
    return sumOf(FFT_LENGTH, (n) => times(input(first + n), phasor((-2 * Math.PI * n * bin) / FFT_LENGTH)));
  },
);

const STEP_RAD = 0.1;
const rotator = chain(
  128 * MEGA,
  (graph) => {
    graph.add('shift', blocks.frequencyShift, { shiftHz: STEP_RAD / (2 * Math.PI) });
    return ['shift'];
  },
  (input, n) => times(input(n), phasor(STEP_RAD * n)),
);

/** Complex Gaussian noise of 1 W has E|x|² = 1 and E|x|⁴ = 2, whose estimates have variances of 1/n and 20/n. */
const noise: Workload = async () => {
  const { data } = (await runBlock(blocks.noiseSource, { params: { sampleRateHz: 1, samples: MEGA } }))
    .outputs.out;
  const powers = Array.from({ length: MEGA }, (_, n) => data[2 * n] ** 2 + data[2 * n + 1] ** 2);
  const [second, fourth] = [1, 2].map(
    (order) => powers.reduce((sum, power) => sum + power ** order, 0) / MEGA,
  );
  if (!(Math.abs(second - 1) < 5 / Math.sqrt(MEGA) && Math.abs(fourth - 2) < 5 * Math.sqrt(20 / MEGA))) {
    throw new Error(`the noise has moments of ${second} and ${fourth}, not 1 and 2`);
  }
  const samples = 32 * MEGA;
  const graph = new Flowgraph();
  graph.add('source', blocks.noiseSource, { sampleRateHz: 1 });
  complete(graph, samples, () => []);
  return { samples, run: () => graph.run() };
};

export const STREAM_WORKLOADS: Readonly<Record<string, Workload>> = {
  gr_copy20_default_buffers: copies({}),
  gr_copy20: copies(),
  gr_fir_ccf_64: filter(32 * MEGA, { length: 64 }),
  gr_fir_ccf_256: filter(32 * MEGA, { length: 256 }),
  gr_fft_filter_ccc_64: filter(32 * MEGA, { length: 64, complexTaps: true }),
  gr_fft_filter_ccc_256: filter(32 * MEGA, { length: 256, complexTaps: true }),
  gr_xlating_129_by_10: filter(32 * MEGA, { length: 129, decimation: 10, shift: -0.1 }),
  gr_fft_1024: fft,
  gr_noise: noise,
  gr_rotator: rotator,
  numpy_noise: noise,
};
