import { readOptions, type Plugin } from '@alm/core';
import {
  atLeast,
  axiomsExcept,
  checkOrigin,
  convexPower,
  finiteProduct,
  functionOption,
  over,
  positivePart,
  separable,
  smooth,
  type PhiFormula,
  type ScalarFunction,
  type SeparablePhi,
} from '@alm/phi-kit';

/** The choice of φ. It is quadratic·t²/2 + |t|^power/power unless `phi` is given. */
export interface MangasarianOptions {
  /** At least 2. The default is 3. */
  readonly power?: number;
  /** At least 0. The default, 1, keeps φ″(0) above 0. */
  readonly quadratic?: number;
  /** Your own φ: strictly convex, with φ(0) = φ′(0) = 0 and a derivative that takes every value. */
  readonly phi?: ScalarFunction;
}

/**
 * Mangasarian's Φ = (φ(c·y + λ) − φ(λ))/c on equalities (Example 4), and with max(c·y + λ, 0) on inequalities
 * (Example 7). The Lagrange multiplier is φ′(λ).
 */
export function mangasarian(options?: MangasarianOptions): SeparablePhi {
  const name = 'mangasarian';
  const {
    power,
    quadratic,
    phi: own,
  } = readOptions(name, options, { power: atLeast(3, 2), quadratic: atLeast(1, 0), phi: functionOption });
  const phi = own ? smooth(own) : convexPower(power, quadratic);
  checkOrigin(`${name}.phi`, phi, 'flat');
  const shifted = (y: number, lambda: number, c: number): number => finiteProduct(c, y) + lambda;
  const value = (y: number, lambda: number, c: number): number => phi.change(lambda, finiteProduct(c, y)) / c;
  const derivative: typeof value = (y, lambda, c) => phi.derivative(shifted(y, lambda, c));
  const secondDerivative: typeof value = (y, lambda, c) => c * phi.secondDerivative(shifted(y, lambda, c));
  const { enclose } = phi;
  const formula = (inequality: boolean): PhiFormula | undefined =>
    enclose &&
    ((m, y, lambda, c) => {
      const t = m.sum([y], [c], lambda);
      return over(
        m,
        m.sum([enclose(m, inequality ? positivePart(m, t) : t), enclose(m, m.constant(lambda))], [1, -1]),
        c,
      );
    });
  return separable({
    name,
    enclose: formula(true),
    value: (y, lambda, c) => (shifted(y, lambda, c) <= 0 ? -phi.value(lambda) / c : value(y, lambda, c)),
    derivative: (y, lambda, c) => (shifted(y, lambda, c) <= 0 ? 0 : derivative(y, lambda, c)),
    secondDerivative: (y, lambda, c) => (shifted(y, lambda, c) <= 0 ? 0 : secondDerivative(y, lambda, c)),
    toLagrange: (lambda) => (lambda <= 0 ? 0 : phi.derivative(lambda)),
    fromLagrange: phi.inverseDerivative,
    equality: {
      enclose: formula(false),
      value,
      derivative,
      secondDerivative,
      toLagrange: phi.derivative,
      fromLagrange: phi.inverseDerivative,
    },
    admissible: 'all',
    interior: false,
    axioms: !own && power === 2 ? axiomsExcept() : axiomsExcept('A9'),
    lacks: !own && power > 2 ? ['A9'] : [],
  });
}

/** Registers `mangasarian`. */
const plugin: Plugin = { name: '@alm/phi-mangasarian', contract: 1, phi: { mangasarian } };
export default plugin;
