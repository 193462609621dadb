export { mapPlot } from './map-plot.ts';
