import { AlmError, readOptions, type Axiom, type Plugin } from '@alm/core';
import {
  atLeast,
  axiomsExcept,
  functionOption,
  penalized,
  positivePart,
  separable,
  smooth,
  times,
  type ScalarFunction,
  type SeparablePhi,
} from '@alm/phi-kit';

/** Options of {@link power}. */
export interface PowerOptions {
  /** Your own φ: nondecreasing and at least 0, with φ(b) > 0 and φ′(b) > 0. The default is max(0, t). */
  readonly phi?: ScalarFunction;
  /** The shift b. The default is 1. */
  readonly b?: number;
  /** Continue Φ as a quadratic beyond c·y = this number, so that it cannot overflow. Off by default, as it changes Φ. */
  readonly extrapolate?: number;
}

/** Options of {@link penalizedPower}. */
export interface PenalizedPowerOptions extends PowerOptions {
  /** Your own ξ: 0 up to 0 and rising from there. The default is max(0, t)³. */
  readonly xi?: ScalarFunction;
}

const HINGE: ScalarFunction = {
  value: (t) => Math.max(t, 0),
  derivative: (t) => +(t > 0),
  secondDerivative: () => 0,
  enclose: positivePart,
};

/**
 * The p-th power function Φ = λ·(r^{c+1} − 1)/(c + 1) with r = φ(y + b)/φ(b) (Example 10), on inequalities.
 * The Lagrange multiplier is λ·φ′(b)/φ(b).
 */
export function power(options?: PowerOptions): SeparablePhi {
  return build(
    readOptions('power', options, { phi: functionOption, b: atLeast(1, 0), extrapolate: atLeast(undefined, 0) }),
  );
}

/** {@link power} plus ξ(c·y)/c (Remark 5). */
export function penalizedPower(options?: PenalizedPowerOptions): SeparablePhi {
  const rules = { phi: functionOption, b: atLeast(1, 0), extrapolate: atLeast(undefined, 0), xi: functionOption };
  const { xi, ...rest } = readOptions('penalized-power', options, rules);
  return penalized(build(rest), xi);
}

function build({ phi: own, b, extrapolate }: PowerOptions & { b: number }): SeparablePhi {
  const phi = smooth(own ?? HINGE);
  const base = phi.value(b);
  const slope = phi.derivative(b) / base;
  if (!(base > 0 && slope > 0 && slope < Infinity)) {
    throw new AlmError('invalid-option', `φ and its slope must be positive at b = ${b}`, { path: 'power.b' });
  }
  // ln r. Rounding r itself would be magnified c times by the power.
  function logRatio(y: number): number {
    const change = phi.change(b, y) / base;
    return change > -0.5 ? Math.log1p(change) : Math.log(phi.value(y + b) / base);
  }
  // The user's φ may not be convex, and the join of the extrapolation moves with c.
  const unclaimed: Axiom[] = [];
  if (own) unclaimed.push('A8');
  if (extrapolate !== undefined) unclaimed.push('A7');
  const { enclose } = phi;
  return separable({
    name: 'power',
    value: (y, lambda, c) => times(lambda, Math.expm1((c + 1) * logRatio(y))) / (c + 1),
    derivative: (y, lambda, c) => times(lambda, times(Math.exp(c * logRatio(y)), phi.derivative(y + b) / base)),
    secondDerivative(y, lambda, c) {
      const log = logRatio(y);
      if (log === -Infinity) return 0;
      const fromPower = times(c * Math.exp(times(c - 1, log)), (phi.derivative(y + b) / base) ** 2);
      return times(lambda, fromPower + times(Math.exp(c * log), phi.secondDerivative(y + b) / base));
    },
    enclose:
      enclose &&
      ((m, y, lambda, c) => {
        const ratio = m.binary('divide', enclose(m, m.sum([y], [1], b)), enclose(m, m.constant(b)));
        const exponent = m.sum([m.constant(c)], [1], 1);
        return m.binary('divide', m.sum([m.binary('power', ratio, exponent)], [lambda], -lambda), exponent);
      }),
    toLagrange: (lambda) => slope * lambda,
    fromLagrange: (mu) => mu / slope,
    interior: true,
    extrapolate,
    axioms: axiomsExcept('A9s', 'A12', ...unclaimed),
    lacks: own ? [] : ['A9s', 'A12'],
  });
}

/** Registers `power` and `penalized-power`. */
const plugin: Plugin = { name: '@alm/phi-power', contract: 1, phi: { power, 'penalized-power': penalizedPower } };
export default plugin;
