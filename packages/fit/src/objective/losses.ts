/** A robust loss of the residual z, which is measured in units of the scale. Near 0 it is z². */
export interface Loss {
  /** The scale, in standard deviations, at which it is 95% as efficient as least squares on normal noise. */
  readonly tuning: number;
  /** ρ(z)/z². */
  ratio(z: number): number;
  /** ψ(z)/z, where ψ = ρ′/2. */
  weight(z: number): number;
  /** ψ′(z). */
  curvature(z: number): number;
}

export const LOSSES = {
  /** ρ = z² up to |z| = 1, and 2|z| − 1 beyond. */
  huber: {
    tuning: 1.345,
    ratio: (z) => (Math.abs(z) <= 1 ? 1 : (2 - 1 / Math.abs(z)) / Math.abs(z)),
    weight: (z) => (Math.abs(z) <= 1 ? 1 : 1 / Math.abs(z)),
    curvature: (z) => (Math.abs(z) <= 1 ? 1 : 0),
  },
  /** ρ = 2(√(1 + z²) − 1). */
  'soft-l1': {
    tuning: 1.287,
    ratio: (z) => 2 / (Math.sqrt(1 + z * z) + 1),
    weight: (z) => 1 / Math.sqrt(1 + z * z),
    curvature: (z) => 1 / ((1 + z * z) * Math.sqrt(1 + z * z)),
  },
  /** ρ = log(1 + z²). */
  cauchy: {
    tuning: 2.385,
    ratio: (z) => (z * z > 0 ? Math.log1p(z * z) / (z * z) : 1),
    weight: (z) => 1 / (1 + z * z),
    curvature: (z) => (1 - z * z) / (1 + z * z) ** 2,
  },
} satisfies Record<string, Loss>;

/** The median of |z| for a standard normal z. */
const NORMAL_MEDIAN = 0.6744897501960817;

/** The standard deviation of the noise, from the median size of the residuals, which outliers hardly move. */
export const robustDeviation = (residuals: Float64Array): number => median(residuals.map(Math.abs)) / NORMAL_MEDIAN;

/** It sorts its argument. */
export function median(values: Float64Array): number {
  values.sort();
  return (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
}
