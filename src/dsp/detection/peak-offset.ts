/**
 * The q below, from the correlation of the noise in neighbouring cells. A window acts twice on that
 * correlation and once on a target; behind a matched filter, the two have the same shape.
 */
export function lobeShape(correlation: number, cause: 'window' | 'filter'): number {
  return correlation / (1 - correlation) / (cause === 'window' ? 2 : 1);
}

/**
 * Where a peak lies between cells, from the amplitudes of its strongest cell and the two beside it.
 *
 * For every window cos²ᑫ, from none (q = 0) to the Gaussian limit, the offset towards the stronger
 * neighbour is exactly a (near − far) / 2 (a² − near × far), where `far` is negative if it lies beyond
 * the main lobe. Power has lost that sign; the one is taken that implies the q nearer to the declared one.
 */
export function peakOffset(before: number, peak: number, after: number, declaredQ: number): number {
  const [near, far] = [Math.max(before, after) / peak, Math.min(before, after) / peak];
  const direction = after > before ? 1 : -1;
  if (near >= 1) return near === far ? 0 : direction / 2;
  const misfit = (signed: number): number =>
    Math.abs((2 + near + signed) / (2 * (1 - near * signed)) - 1 - declaredQ);
  const highestSidelobe = 0.4;
  const isSidelobe = declaredQ < 0.5 && far < highestSidelobe && near > far && misfit(-far) < misfit(far);
  const signed = isSidelobe ? -far : far;
  return (direction * (near - signed)) / (2 * (1 - near * signed));
}

/** How far the top of a parabola through the three amplitudes stands above the middle one: at most 9/8. */
export function peakGain(before: number, peak: number, after: number): number {
  const curvature = 2 * peak - before - after;
  const isSummit = curvature > 0 && peak >= Math.max(before, after);
  return isSummit ? 1 + (after - before) ** 2 / (8 * curvature * peak) : 1;
}
