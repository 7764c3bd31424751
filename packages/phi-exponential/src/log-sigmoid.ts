import { readOptions, type Arithmetic } from '@alm/core';
import { axiomsExcept, lowner, type ScalarFunction, type SeparablePhi } from '@alm/phi-kit';

/** ψ(t) = 2·ln((eᵗ + 1)/2), which for t > 0 is 2t + ψ(−t). */
const SOFTPLUS: ScalarFunction = {
  value: (t) => 2 * (Math.max(t, 0) + Math.log1p(Math.expm1(-Math.abs(t)) / 2)),
  derivative: (t) => 2 / (1 + Math.exp(-t)),
  secondDerivative: (t) => 0.5 / Math.cosh(t / 2) ** 2,
  enclose<T>(m: Arithmetic<T>, t: T): T {
    const half = (sign: number): T => m.unary('log', m.sum([m.unary('exp', m.sum([t], [sign]))], [0.5], 0.5));
    // The two forms are equal. The second cannot overflow, and they meet away from t = 0, where solutions lie.
    return m.conditional(m.binary('less', t, m.constant(1)), m.sum([half(1)], [2]), m.sum([t, half(-1)], [2, 2]));
  },
};

/**
 * The slope is below 2λ, so no c can hold the iterates near K until λ is half the true multiplier. It therefore starts
 * well above the multipliers of a scaled problem, whose gradients are at most 100.
 */
const FIRST_MULTIPLIER = 1000;

/** Polyak's log-sigmoid function Φ = (2λ/c)·ln((e^{c·y} + 1)/2) (Example 8), on inequalities. It takes no options. */
export function logSigmoid(options?: Record<string, never>): SeparablePhi {
  readOptions('log-sigmoid', options, {});
  const phi = lowner({
    name: 'log-sigmoid',
    psi: SOFTPLUS,
    firstMultiplier: FIRST_MULTIPLIER,
    axioms: axiomsExcept('A9s', 'A12'),
    lacks: ['A9s', 'A12'],
  });
  // Examples 15 and 17 ask for a ψ that grows faster than linearly.
  return { ...phi, supports: 'inequalities', bind: (cone) => cone.interval && phi.bind(cone) };
}
