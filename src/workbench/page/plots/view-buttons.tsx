import { CircleHelp, House, Scan, ZoomIn, ZoomOut } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import { IconButton } from '../shell/icon-button.tsx';
import { ZOOM_STEP } from './navigator.ts';
import { PLOT_HELP } from './plot-keys.ts';
import type { Plot, PlotOptions } from './use-plot.ts';

export function ViewButtons({ plot, mark }: { plot: Plot } & PlotOptions): ReactNode {
  const helpId = useId();
  const zoom = (factor: number): void =>
    plot.setView(plot.navigator?.zoomed(factor, plot.reading?.point ?? mark));
  return (
    <span className="view-buttons">
      <IconButton label="Zoom in" onClick={() => zoom(1 / ZOOM_STEP)} icon={ZoomIn} />
      <IconButton label="Zoom out" onClick={() => zoom(ZOOM_STEP)} icon={ZoomOut} />
      <IconButton label="Show all" onClick={() => plot.setView({})} icon={Scan} />
      <IconButton label="First view" onClick={() => plot.setView(undefined)} icon={House} />
      <IconButton label="How to use plots" icon={CircleHelp} popoverTarget={helpId} />
      <div id={helpId} popover="auto" className="plot-help data-table">
        <table>
          <thead>
            <tr>
              <th>In a plot</th>
              <th>Pointer</th>
              <th>Keys</th>
            </tr>
          </thead>
          <tbody>
            {PLOT_HELP.map(([action, pointer, keys]) => (
              <tr key={action}>
                <td>{action}</td>
                <td>{pointer}</td>
                <td>{keys}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </span>
  );
}
