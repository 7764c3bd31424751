import { solve } from 'alm';

// Φ for one inequality y ≤ 0. With t = max(λ + c·y, 0), it is (cosh t − cosh λ) / c, whose slope in y is sinh t.
const shifted = (y, lambda, c) => Math.max(lambda + c * y, 0);
const each = (f) => (input, out) => out.set(input.map(f));

const cosh = {
  name: 'cosh',
  supports: 'upper bounds without weights',
  bind({ interval, weights }) {
    if (interval?.[0] !== -Infinity || interval[1] !== 0 || weights) return undefined;
    return {
      value: (y, lambda, c) =>
        y.reduce((sum, _, i) => sum + (Math.cosh(shifted(y[i], lambda[i], c)) - Math.cosh(lambda[i])) / c, 0),
      gradient: (y, lambda, c, out) => out.set(y.map((_, i) => Math.sinh(shifted(y[i], lambda[i], c)))),
      toLagrange: each(Math.sinh), // the slope at y = 0 is the Lagrange multiplier that λ stands for
      fromLagrange: each(Math.asinh),
      firstMultiplier: (out) => out.fill(0),
      admissible: 'polar',
      axioms: [],
    };
  },
};

const model = {
  variables: { x: { size: 2 } },
  minimize: 'sum((x - [3, 4])^2)',
  constraints: { disc: 'sum(x^2) <= 1' },
};
const options = { textbook: true, scaling: false, penalty: 'fixed', c: 1 };
const runs = ['hpr', cosh].map((phi) => solve(model, { ...options, phi, inner: 'lbfgs' }));
for (const { phi, status, multipliers, iterations } of runs) {
  console.log(`${phi}: ${status} after ${iterations} iterations, multiplier ${multipliers.disc.toFixed(3)}`);
}

export { runs };
