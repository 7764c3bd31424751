/** How the barriers find their conjugate points, each of which is the root of an equation in one unknown. */
export const settings = {
  /** The iterations start near the root, and need two to five steps. */
  maxRootSteps: 20,
  /** A relative step of Halley's method this small leaves an error of less than its cube. */
  lastHalleyStep: 1e-4,
  /** One of Newton's method leaves an error of less than its square. */
  lastNewtonStep: 1e-6,
  /** A dual point whose mean exceeds |w| this many times has w = 0 as far as rounding can tell. */
  farFromBoundary: 1e20,
} as const;
