import { InputError } from '../../src/errors.ts';
import { Flowgraph } from '../../src/flowgraph.ts';
import { renderRunReport } from '../../src/report/run-report.ts';

/** The words of the engine's own errors, which the runtime puts a block's name before. */
const SLIP =
  /Invalid (typed )?array|allocation failed|Cannot (read|convert|destructure)|is not (a function|iterable|defined)|call stack|out of bounds|Invalid (string|time|count)|Received |argument must be|\bNaN\b|undefined|\[object/;

/** Throws unless `error` is a refusal in our own words. `given` is input that it may quote. */
export function expectClear(error: unknown, given = ''): void {
  const slip = error instanceof InputError && error.message.match(SLIP)?.[0];
  if (!(error instanceof InputError) || (slip && !given.includes(slip))) throw error;
}

function isAllFinite(data: Float32Array): boolean {
  let sum = 0;
  for (let at = 0; at < data.length; at++) sum += data[at];
  return Number.isFinite(sum);
}

/** Checks a flowgraph and runs it for a few hundred buffers. Throws on a crash, or on a sample that is no number. */
export async function tryFlowgraph(path: string, { settings = {}, given = '' } = {}): Promise<string> {
  const stopper = new AbortController();
  let buffers = 0;
  let notFinite: string | undefined;
  try {
    const flowgraph = await Flowgraph.load(path, settings);
    const result = await flowgraph.run({
      seed: 1,
      signal: stopper.signal,
      peek(port, buffer) {
        buffers += 'data' in buffer ? Math.ceil(buffer.length / 8192) : 1;
        if (buffers > 300) stopper.abort();
        if ('data' in buffer && !isAllFinite(buffer.data)) notFinite ??= port;
      },
    });
    if (notFinite) throw new Error(`${notFinite} sent a value that is not finite`);
    const drawn = renderRunReport(result, 'test', flowgraph.origin).replace(/base64,[^"]*/g, '');
    if (/\bNaN\b/.test(drawn) && !given.includes('NaN')) throw new Error('the report shows NaN');
    return 'ran';
  } catch (error) {
    if (error === stopper.signal.reason) return 'ran';
    expectClear(error, given);
    return (error as Error).message;
  }
}
