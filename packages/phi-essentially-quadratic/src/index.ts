import { readOptions, type Plugin } from '@alm/core';
import {
  atLeast,
  axiomsExcept,
  checkOrigin,
  convexPower,
  finiteProduct,
  functionOption,
  over,
  separable,
  smooth,
  type ScalarFunction,
  type SeparablePhi,
  type SmoothFunction,
} from '@alm/phi-kit';

/** The choice of φ. It is quadratic·t²/2 + |t|^power/power unless `phi` is given. */
export interface EssentiallyQuadraticOptions {
  /** At least 2. The default is 3. */
  readonly power?: number;
  /** At least 0. The default, 1, keeps φ″(0) above 0. */
  readonly quadratic?: number;
  /** Your own φ: strictly convex, with φ(0) = φ′(0) = 0 and a derivative that takes every value. */
  readonly phi?: ScalarFunction;
}

/**
 * The essentially quadratic Φ = λ·y + φ(c·y)/c where that rises with y, and its minimum over y elsewhere (Example 5),
 * on inequalities.
 */
export function essentiallyQuadratic(options?: EssentiallyQuadraticOptions): SeparablePhi {
  const name = 'essentially-quadratic';
  const {
    power,
    quadratic,
    phi: own,
  } = readOptions(name, options, { power: atLeast(3, 2), quadratic: atLeast(1, 0), phi: functionOption });
  const phi = own ? smooth(own) : convexPower(power, quadratic);
  checkOrigin(`${name}.phi`, phi, 'flat');
  // The sign of φ′ is that of t, which settles the idle case also where a numerical φ′ overflows.
  const slope = (t: number, lambda: number): number => lambda + Math.sign(t) * Math.abs(phi.derivative(t));
  const { enclose } = phi;
  return separable({
    name,
    value(y, lambda, c) {
      const t = finiteProduct(c, y);
      if (slope(t, lambda) < 0) {
        const least = phi.inverseDerivative(-lambda);
        return (lambda * least + phi.value(least)) / c;
      }
      const rise = phi.value(t) / c;
      return rise === Infinity ? rise : lambda * y + rise;
    },
    derivative: (y, lambda, c) => Math.max(slope(finiteProduct(c, y), lambda), 0),
    secondDerivative(y, lambda, c) {
      const t = finiteProduct(c, y);
      return slope(t, lambda) <= 0 ? 0 : c * phi.secondDerivative(t);
    },
    // Φ is the least of (λ·t + φ(t))/c over t ≥ c·y. Only for our own φ is the accuracy of φ′ known.
    enclose:
      enclose && !own
        ? (m, y, lambda, c) => {
            const t = m.binary('max', m.sum([y], [c]), m.between(...bracket(phi, -lambda, power)));
            return over(m, m.sum([t, enclose(m, t)], [lambda, 1]), c);
          }
        : undefined,
    toLagrange: (lambda) => Math.max(lambda, 0),
    fromLagrange: (mu) => mu,
    admissible: 'all',
    interior: false,
    axioms: !own && power === 2 ? axiomsExcept() : axiomsExcept('A9s'),
    lacks: !own && power > 2 ? ['A9s'] : [],
  });
}

/** Numbers either side of the t with φ′(t) = slope. The margin covers the rounding in φ′, which grows with the power. */
function bracket(phi: SmoothFunction, slope: number, power: number): [number, number] {
  if (slope === 0) return [0, 0];
  const t = phi.inverseDerivative(slope);
  const margin = 2 ** -47 * power * Math.abs(slope) + 2 ** -1000;
  for (let share = 2 ** -44; share < 1; share *= 16) {
    const [lower, upper] = [t - share * Math.abs(t), t + share * Math.abs(t)];
    if (phi.derivative(lower) < slope - margin && phi.derivative(upper) > slope + margin) return [lower, upper];
  }
  return slope > 0 ? [0, Infinity] : [-Infinity, 0];
}

/** Registers `essentially-quadratic`. */
const plugin: Plugin = {
  name: '@alm/phi-essentially-quadratic',
  contract: 1,
  phi: { 'essentially-quadratic': essentiallyQuadratic },
};
export default plugin;
