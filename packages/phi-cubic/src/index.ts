import { readOptions, type Plugin } from '@alm/core';
import { axiomsExcept, over, positivePart, separable, type SeparablePhi } from '@alm/phi-kit';

const signedRoot = (lambda: number): number => (lambda < 0 ? -Math.sqrt(-lambda) : Math.sqrt(lambda));

/**
 * The cubic function Φ = (max(s + c·y, 0)³ − |s|³)/3c with s = sign(λ)·√|λ| (Example 6), on inequalities.
 * It takes no options.
 */
export function cubic(options?: Record<string, never>): SeparablePhi {
  readOptions('cubic', options, {});
  return separable({
    name: 'cubic',
    value(y, lambda, c) {
      const s = signedRoot(lambda);
      const z = Math.max(s + c * y, 0);
      // z³ − s³ = c·y·(z² + z·s + s²) does not cancel.
      return z > 0 && s > 0 ? (y * (z * z + z * s + lambda)) / 3 : (z * z * z - lambda * s) / (3 * c);
    },
    derivative: (y, lambda, c) => Math.max(signedRoot(lambda) + c * y, 0) ** 2,
    secondDerivative: (y, lambda, c) => 2 * c * Math.max(signedRoot(lambda) + c * y, 0),
    enclose(m, y, lambda, c) {
      const root = m.unary('sqrt', m.constant(Math.abs(lambda)));
      const z = positivePart(m, m.sum([root, y], [Math.sign(lambda), c]));
      return over(m, over(m, m.sum([m.power(z, 3), root], [1, -Math.abs(lambda)]), c), 3);
    },
    toLagrange: (lambda) => Math.max(lambda, 0),
    fromLagrange: (mu) => mu,
    admissible: 'all',
    interior: false,
    axioms: axiomsExcept('A9'),
    lacks: ['A9'],
  });
}

/** Registers `cubic`. */
const plugin: Plugin = { name: '@alm/phi-cubic', contract: 1, phi: { cubic } };
export default plugin;
