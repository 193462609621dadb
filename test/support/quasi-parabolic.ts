/** Croft and Hoogasian's closed form, for a ray that comes down; undefined for one that passes through. */
export function exactRay(
  layer: Record<'criticalMhz' | 'peakHeightKm' | 'semiThicknessKm', number>,
  frequencyMhz: number,
  elevationDeg: number,
): Record<'groundRangeKm' | 'groupPathKm' | 'apexKm', number> | undefined {
  const earth = 6371;
  const peak = earth + layer.peakHeightKm;
  const base = peak - layer.semiThicknessKm;
  const x = (layer.criticalMhz / frequencyMhz) ** 2;
  const curvature = x * (base / layer.semiThicknessKm) ** 2;
  const elevation = (elevationDeg * Math.PI) / 180;
  const p = earth * Math.cos(elevation);
  // In the layer n²r² − p² = a r² + b r + c.
  const [a, b, c] = [1 - x + curvature, -2 * peak * curvature, curvature * peak ** 2 - p ** 2];
  const discriminant = 4 * (a * p ** 2 - (1 - x) * curvature * peak ** 2);
  if (discriminant <= 0) return undefined;
  const entry = Math.sqrt(base ** 2 - p ** 2);
  const root = Math.sqrt(discriminant);
  const angle = (p / Math.sqrt(c)) * Math.log((2 * c + b * base + 2 * Math.sqrt(c) * entry) / (base * root));
  const delay = Math.log(-(2 * a * base + b + 2 * Math.sqrt(a) * entry) / root) / Math.sqrt(a);
  return {
    groundRangeKm: 2 * earth * (Math.acos(p / base) - elevation + angle),
    groupPathKm: 2 * (entry - earth * Math.sin(elevation) - entry / a + (b / (2 * a)) * delay),
    apexKm: (-b - root) / (2 * a) - earth,
  };
}
