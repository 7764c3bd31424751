import { readOptions, type Plugin } from '@alm/core';
import {
  axiomsExcept,
  checkOrigin,
  finiteProduct,
  functionOption,
  over,
  separable,
  smooth,
  times,
  type ScalarFunction,
  type SeparablePhi,
} from '@alm/phi-kit';

/** Options of {@link hyperbolic}. */
export interface HyperbolicOptions {
  /** Your own φ: increasing and convex, with φ(0) = 0. The default is t + √(t² + 1) − 1. */
  readonly phi?: ScalarFunction;
}

/** With h = √(t² + 1), h − 1 = t²/(h + 1) does not cancel near 0, nor h + t = 1/(h − t) far below it. */
const HYPERBOLA: ScalarFunction = {
  value(t) {
    const h = Math.hypot(t, 1);
    return t < -1 ? 1 / (h - t) - 1 : t + t * (t / (h + 1));
  },
  derivative(t) {
    const h = Math.hypot(t, 1);
    return t < 0 ? 1 / (h * (h - t)) : 1 + t / h;
  },
  secondDerivative: (t) => (t * t + 1) ** -1.5,
  // t + h = exp(asinh t), in which t stands only once.
  enclose: (m, t) => m.sum([m.unary('exp', m.unary('asinh', t))], [1], -1),
};

/**
 * The slope is below 2λ, so no c can hold the iterates near K until λ is half the true multiplier. It therefore starts
 * well above the multipliers of a scaled problem, whose gradients are at most 100.
 */
const FIRST_MULTIPLIER = 1000;

/** The hyperbolic function Φ = φ(c·λ·y)/c (Example 11), on inequalities. The Lagrange multiplier is φ′(0)·λ. */
export function hyperbolic(options?: HyperbolicOptions): SeparablePhi {
  const name = 'hyperbolic';
  const { phi: own } = readOptions(name, options, { phi: functionOption });
  const phi = smooth(own ?? HYPERBOLA);
  checkOrigin(`${name}.phi`, phi, 'rising');
  const slope = phi.derivative(0);
  const { enclose } = phi;
  return separable({
    name,
    value: (y, lambda, c) => phi.value(finiteProduct(c * lambda, y)) / c,
    derivative: (y, lambda, c) => lambda * phi.derivative(finiteProduct(c * lambda, y)),
    secondDerivative: (y, lambda, c) => times(c * lambda, lambda * phi.secondDerivative(finiteProduct(c * lambda, y))),
    enclose: enclose && ((m, y, lambda, c) => over(m, enclose(m, m.sum([m.sum([y], [lambda])], [c])), c)),
    toLagrange: (lambda) => slope * lambda,
    fromLagrange: (mu) => mu / slope,
    interior: true,
    firstMultiplier: own ? undefined : FIRST_MULTIPLIER,
    // (A13) and (A14) depend on how φ behaves towards −∞.
    axioms: own ? axiomsExcept('A9', 'A12', 'A13r', 'A14r') : axiomsExcept('A9', 'A12'),
    lacks: own ? ['A12'] : ['A9', 'A12'],
  });
}

/** Registers `hyperbolic`. */
const plugin: Plugin = { name: '@alm/phi-hyperbolic', contract: 1, phi: { hyperbolic } };
export default plugin;
