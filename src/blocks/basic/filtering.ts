/** The bookkeeping and the work of a block that runs an FIR filter. */
import { sum } from 'd3-array';
import { complexFromReal, powers } from '../../dsp/complex.ts';
import { fft64, inverseFft64, nextPowerOfTwo } from '../../dsp/fft/fft64.ts';
import { FirFilter, type FirSpec } from '../../dsp/fir.ts';
import type { Arena } from '../../dsp/kernels/arena.ts';
import { asCorrelation, noiseSpectrum } from '../../dsp/processing/lags.ts';
import { replicaSlipS } from '../../dsp/waveform/waveform.ts';
import type { BlockWorker, OutputPool } from '../../runtime/block.ts';
import type { Port } from '../../runtime/ports.ts';
import { floatsPerItem, type SamplesDescription } from '../../runtime/streams.ts';

export type Filter = Omit<FirSpec, 'complexInput'>;

export type SamplesPort = Port<SamplesDescription, false>;
export type SamplesWorker = BlockWorker<{ in: SamplesPort }, { out: SamplesPort }>;

const complexTapsOf = ({ taps, complexTaps }: Filter): Float64Array =>
  complexTaps ? Float64Array.from(taps) : complexFromReal(taps);

/** The centroid of the taps' energy, which is the group delay averaged over the passband. */
function groupDelaySamples(filter: Filter): number {
  const energies = powers(complexTapsOf(filter));
  const centroid = sum(energies, (energy, k) => energy * k) / sum(energies);
  // Symmetric taps give a whole or half number but for rounding.
  return Math.round(centroid * 2 ** 20) / 2 ** 20;
}

function filteredCorrelation(filter: Filter, input?: Float64Array): Float64Array | undefined {
  const [taps, { decimation = 1 }] = [complexTapsOf(filter), filter];
  const reach = (taps.length + (input?.length ?? 0)) / 2;
  const size = nextPowerOfTwo(2 * reach);
  const noise = noiseSpectrum(input, size);
  const lags = inverseFft64(complexFromReal(powers(fft64(taps, size)).map((gain, bin) => gain * noise[bin])));
  const kept = new Float64Array(2 * Math.ceil(reach / decimation));
  for (let at = 0; at < kept.length; at += 2) {
    kept[at] = lags[at * decimation];
    kept[at + 1] = lags[at * decimation + 1];
  }
  return asCorrelation(kept);
}

export function describeFiltered(input: SamplesDescription, filter: Filter): SamplesDescription {
  const { decimation = 1 } = filter;
  const delay = groupDelaySamples(filter);
  const sampleRateHz = input.sampleRateHz / decimation;
  return {
    ...input,
    type: filter.complexTaps ? 'complex' : input.type,
    sampleRateHz,
    delayS:
      input.delayS +
      delay / input.sampleRateHz +
      replicaSlipS(input.facts.waveform, input.sampleRateHz, sampleRateHz),
    length: input.length && Math.ceil((input.length + Math.ceil(delay)) / decimation),
    correlation: filteredCorrelation(filter, input.correlation),
  };
}

/** Runs on past the input's end for the group delay, so that the last sample gets through. */
export function filterWorker(
  input: SamplesDescription,
  filter: Filter,
  pool: OutputPool,
  arena: Arena,
): SamplesWorker {
  const fir = new FirFilter({ ...filter, complexInput: input.type === 'complex' }, arena);
  const floats = fir.complexOutput ? 2 : 1;
  const tailSamples = Math.ceil(groupDelaySamples(filter));
  let hasStarted = false;
  return {
    work({ in: { data } }) {
      hasStarted = true;
      const out = pool.allocate(fir.outputRoom(data.length / floatsPerItem(input)));
      return { out: out.subarray(0, floats * fir.process(out, data)) };
    },
    flush() {
      if (!hasStarted) return;
      const out = pool.allocate(fir.outputRoom(tailSamples));
      fir.flush(out, tailSamples);
      return { out };
    },
  };
}
