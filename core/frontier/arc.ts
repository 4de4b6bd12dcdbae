/** Variance as a parabola in return E, for low < E <= high: level + slope (E - origin) + curvature (E - origin)^2. */
export interface Parabola {
  low: number;
  high: number;
  origin: number;
  level: number;
  slope: number;
  curvature: number;
}

export function flat(low: number, high: number, level: number): Parabola {
  return { low, high, origin: 0, level, slope: 0, curvature: 0 };
}
