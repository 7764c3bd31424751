import { readOptions, type Plugin } from '@alm/core';
import { axiomsExcept, finiteProduct, over, positivePart, separable, type SeparablePhi } from '@alm/phi-kit';

/** √(t² + λ²) + t, which for t < 0 is λ²/(√(t² + λ²) − t). */
function slope(t: number, lambda: number): number {
  const h = Math.hypot(t, lambda);
  return t >= 0 ? h + t : (lambda * (lambda / h)) / (1 - t / h);
}

/** asinh(t/|λ|), also where the quotient overflows. */
function angle(t: number, lambda: number): number {
  const ratio = t / Math.abs(lambda);
  if (Number.isFinite(ratio)) return Math.asinh(ratio);
  return Math.sign(t) * (Math.LN2 + Math.log(Math.abs(t)) - Math.log(Math.abs(lambda)));
}

/** He, Wu and Meng's Φ = (1/c)·∫₀^{c·y} (√(t² + λ²) + t) dt (Example 13), on inequalities. It takes no options. */
export function heWuMeng(options?: Record<string, never>): SeparablePhi {
  readOptions('he-wu-meng', options, {});
  return separable({
    name: 'he-wu-meng',
    // The paper's closed form, gathered into two terms that both have the sign of y.
    value(y, lambda, c) {
      const t = finiteProduct(c, y);
      return 0.5 * (y * slope(t, lambda) + (lambda && (lambda / c) * (lambda * angle(t, lambda))));
    },
    derivative: (y, lambda, c) => slope(finiteProduct(c, y), lambda),
    secondDerivative(y, lambda, c) {
      const t = finiteProduct(c, y);
      const h = Math.hypot(t, lambda);
      return h === 0 ? c : c * (t >= 0 ? 1 + t / h : slope(t, lambda) / h);
    },
    enclose(m, y, lambda, c) {
      const t = m.sum([y], [c]);
      if (lambda === 0) return over(m, m.unary('square', positivePart(m, t)), c);
      // With t = |λ|·sinh u, the integral is λ²·(e²ᵘ − 1 + 2u)/4, in which every term rises with y.
      const u = m.unary('asinh', over(m, t, Math.abs(lambda)));
      const rising = m.sum([m.unary('exp', m.sum([u], [2])), u], [0.25, 0.5], -0.25);
      return over(m, m.binary('multiply', m.unary('square', m.constant(lambda)), rising), c);
    },
    toLagrange: Math.abs,
    fromLagrange: (mu) => Math.max(mu, 0),
    admissible: 'all',
    interior: false,
    axioms: axiomsExcept('A6', 'A9', 'A13', 'A14'),
    lacks: ['A6', 'A9', 'A13', 'A14'],
  });
}

/** Registers `he-wu-meng`. */
const plugin: Plugin = { name: '@alm/phi-he-wu-meng', contract: 1, phi: { 'he-wu-meng': heWuMeng } };
export default plugin;
