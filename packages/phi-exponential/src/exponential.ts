import { readOptions } from '@alm/core';
import {
  atLeast,
  axiomsExcept,
  functionOption,
  lowner,
  penalized,
  type ScalarFunction,
  type SeparablePhi,
} from '@alm/phi-kit';

/** Options of {@link exponential}. */
export interface ExponentialOptions {
  /** Your own ψ: increasing, with ψ(0) = 0 and ψ′(0) > 0. The default is eᵗ − 1. */
  readonly psi?: ScalarFunction;
  /** Continue ψ as a quadratic beyond this argument, so that it cannot overflow. Off by default, as it changes Φ. */
  readonly extrapolate?: number;
}

/** Options of {@link penalizedExponential}. */
export interface PenalizedExponentialOptions extends ExponentialOptions {
  /** Your own ξ: 0 up to 0 and rising from there. The default is max(0, t)³. */
  readonly xi?: ScalarFunction;
}

/**
 * The exponential function Φ = ⟨λ, Ψ(c·y)⟩/c, on inequalities (Example 8), second-order cones (Example 15) and
 * semidefinite cones (Example 17). On the last two it is not convex in y.
 */
export function exponential(options?: ExponentialOptions): SeparablePhi {
  return build(readOptions('exponential', options, { psi: functionOption, extrapolate: atLeast(undefined, 0) }));
}

/** {@link exponential} plus ξ(c·y)/c, summed over entries (Example 9) or eigenvalues (Example 18). */
export function penalizedExponential(options?: PenalizedExponentialOptions): SeparablePhi {
  const rules = { psi: functionOption, extrapolate: atLeast(undefined, 0), xi: functionOption };
  const { xi, ...rest } = readOptions('penalized-exponential', options, rules);
  return penalized(build(rest), xi);
}

function build({ psi, extrapolate }: ExponentialOptions): SeparablePhi {
  return lowner({
    name: 'exponential',
    psi: psi ?? {
      value: Math.expm1,
      derivative: Math.exp,
      secondDerivative: Math.exp,
      enclose: (m, t) => m.sum([m.unary('exp', t)], [1], -1),
    },
    extrapolate,
    // The user's ψ may be neither convex nor bounded below.
    axioms: psi ? axiomsExcept('A7', 'A8', 'A9s', 'A12', 'A13r', 'A14r') : axiomsExcept('A9s', 'A12'),
    lacks: psi ? [] : ['A9s', 'A12'],
  });
}
