/** What passes along one connection. */
import { Pause, Play } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { SampleView } from '../../server/runs/frames.ts';
import type { RunStatus } from '../../server/runs/watched-run.ts';
import { FrameView, Placeholder, ScanChoice } from './frame-view.tsx';
import { useRun } from './run-store.ts';
import { useFrame } from './use-frame.ts';

const VIEWS: Readonly<Record<SampleView, string>> = {
  time: 'Time',
  power: 'Power',
  spectrum: 'Spectrum',
  waterfall: 'Waterfall',
  history: 'Long waterfall',
};
const BINS = [64, 256, 1024, 4096, 16_384, 65_536];

/** The flat name of an output, or where none is chosen, the last with samples or matrices. */
function portOf({ outputs, aliases }: RunStatus, output?: string): string | undefined {
  if (output !== undefined) return Object.hasOwn(aliases, output) ? aliases[output] : output;
  const ports = Object.keys(outputs);
  return ports.findLast((port) => outputs[port].kind !== 'records') ?? ports.at(-1);
}

export function SignalTab({ status }: { status: RunStatus }): ReactNode {
  const { output, list, isActive } = useRun();
  const [view, setView] = useState<SampleView>('time');
  const [bins, setBins] = useState(1024);
  const [scan, setScan] = useState<number>();
  const [isHeld, setHeld] = useState(false);
  const port = portOf(status, output);
  const fetched = useFrame({ port, view, bins, scan }, isHeld);
  if (port === undefined)
    return <Placeholder>{isActive ? 'Starting…' : 'This run has no signals.'}</Placeholder>;
  const ports = [...new Set([...Object.keys(status.outputs), port])];
  const { kind, summary } = status.outputs[port] ?? {};
  const heading = (
    <>
      <select
        aria-label="Output"
        className="run-output"
        value={port}
        onChange={({ target }) => useRun.setState({ output: target.value })}
      >
        {ports.map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
      {kind === 'samples' && (
        <span className="choices">
          {Object.entries(VIEWS).map(([name, label]) => (
            <button
              key={name}
              type="button"
              aria-pressed={name === view}
              onClick={() => setView(name as SampleView)}
            >
              {label}
            </button>
          ))}
        </span>
      )}
      {kind === 'samples' && view !== 'time' && view !== 'power' && (
        <select
          aria-label="Length of the transform"
          value={bins}
          onChange={({ target }) => setBins(Number(target.value))}
        >
          {BINS.map((count) => (
            <option key={count} value={count}>
              {count} bins
            </option>
          ))}
        </select>
      )}
      <ScanChoice fetched={fetched} scan={scan} onChange={setScan} />
      {(isActive || isHeld) && (
        <button
          type="button"
          aria-pressed={isHeld}
          title="Hold the picture. The run goes on."
          onClick={() => setHeld(!isHeld)}
        >
          {isHeld ? <Play /> : <Pause />}
          Hold
        </button>
      )}
      <span className="muted run-summary" title={summary}>
        {summary}
      </span>
    </>
  );
  return <FrameView fetched={fetched} heading={heading} port={port} rows={list?.rows} />;
}
