/** The tuning constants of the spectral projected gradient method. */
export const settings = {
  /** A step must improve on the worst of this many recent values, which lets most Barzilai–Borwein steps stand. */
  memory: 10,
  /** It must do so by this share of the decrease that the gradient predicts: Armijo's usual constant. */
  sufficientDecrease: 1e-4,
  /** So many halvings take the longest step to far below rounding. */
  maxHalvings: 200,
  /** Without positive curvature to go by, the length grows by this factor, so that a descent without end soon shows. */
  growth: 10,
  /** Keeps the length finite where the curvature vanishes. */
  maxLength: 1e20,
  /** Values of ℒ within this share of each other may differ by rounding alone. */
  roundingError: 1e-14,
  /** Beyond this, x or −ℒ counts as infinite. */
  divergence: 1e20,
} as const;
