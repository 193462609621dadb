/** What a block or a command wants shown, as plain data. The report draws it. */

/** Label with the unit, such as "Range (km)". */
export interface PlotAxis {
  readonly label: string;
  readonly scale?: 'linear' | 'log';
  /** Fitted to the data when left out. */
  readonly domain?: readonly [number, number];
  /** Names for the values 0, 1, 2…, which then are the ticks. */
  readonly names?: readonly string[];
}

/** NaN in `x` or `y` breaks a line. Series with the same `name` share a colour and a legend entry. */
export interface Series {
  readonly name?: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** Rings and crosses mark a place and leave it visible. */
  readonly style?: 'line' | 'dashed' | 'points' | 'rings' | 'crosses';
}

interface Captioned {
  readonly title: string;
  readonly caption?: string;
}

export interface LinesFigure extends Captioned {
  readonly kind: 'lines';
  readonly x: PlotAxis;
  readonly y: PlotAxis;
  readonly series: readonly Series[];
}

/** Evenly spaced cells; `start` is the centre of the first. */
export interface GridAxis {
  readonly label: string;
  readonly start: number;
  readonly step: number;
  readonly count: number;
  readonly names?: PlotAxis['names'];
}

export interface HeatmapFigure extends Captioned {
  readonly kind: 'heatmap';
  readonly x: GridAxis;
  readonly y: GridAxis;
  /** values[row × x.count + column], with row 0 at `y.start`. NaN is left blank. */
  readonly values: ArrayLike<number>;
  readonly color: PlotAxis;
  /** Lines and markers drawn over the cells. */
  readonly series?: readonly Series[];
}

export interface TableFigure extends Captioned {
  readonly kind: 'table';
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | number)[])[];
}

/** A map with coastlines. In its series and areas, x is longitude and y is latitude, in degrees. */
export interface GeoFigure extends Captioned {
  readonly kind: 'geo';
  readonly series: readonly Series[];
  /** Polygons, coloured by `value` on the `color` scale. NaN is drawn as an outline. */
  readonly areas?: readonly {
    readonly x: ArrayLike<number>;
    readonly y: ArrayLike<number>;
    readonly value: number;
  }[];
  readonly color?: PlotAxis;
}

export type Figure = LinesFigure | HeatmapFigure | TableFigure | GeoFigure;
