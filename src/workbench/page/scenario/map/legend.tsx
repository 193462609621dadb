import type { ReactNode } from 'react';
import { MUTED, RULE } from '../../../../report/theme.ts';
import type { Size } from './camera.ts';
import type { Band } from './coverage-bands.ts';
import { COVERAGE_OPACITY } from './layers.tsx';

const SWATCH = { width: 34, height: 9 };
const BOX = { width: 6 * SWATCH.width + 20, height: 52 };

/** Drawn in the map's own SVG, so that it is saved with it. */
export function Legend({ bands, width, height }: Size & { bands: readonly Band[] }): ReactNode {
  return (
    <g transform={`translate(${width - BOX.width - 8} ${height - BOX.height - 20})`} fontSize={11}>
      <title>
        For the selected ship, averaged over aspect, with the beams turned towards it. Grey is too weak to
        detect, and where there is no colour no ray lands. Sea clutter is not counted.
      </title>
      <rect {...BOX} rx={6} fill="#fff" fillOpacity={0.94} stroke={RULE} />
      <text x={10} y={16}>
        {bands[0].rings.length > 0 ? 'Coverage: SNR of the ship (dB)' : 'No coverage: every ray escapes'}
      </text>
      {bands.map(({ fromDb, color }, index) => (
        <g key={fromDb} transform={`translate(${10 + index * SWATCH.width} 22)`}>
          <rect {...SWATCH} fill={color} opacity={COVERAGE_OPACITY + 0.1} />
          <text y={22} fill={MUTED} fontSize={10} textAnchor={index === 0 ? 'start' : 'middle'}>
            {index === 0 ? 'low' : Math.round(fromDb)}
          </text>
        </g>
      ))}
    </g>
  );
}
