import { AlmError, type Axiom, type BoundPhi, type Cone, type Phi } from '@alm/core';
import { complete, extrapolated, type ScalarPhi, type ScalarPhiDefinition } from './scalar-phi.js';

/** A Φ stated for one inequality y ≤ 0. Only `name` and `value` are needed. */
export interface SeparableDefinition extends ScalarPhiDefinition {
  readonly name: string;
  /** Φ for one equality, if the family has one. Its multiplier may have either sign. */
  readonly equality?: ScalarPhiDefinition;
  /** Λ for inequalities: λ ≥ 0 (`polar`, the default) or any λ. */
  readonly admissible?: BoundPhi['admissible'];
  /** Whether λ = 0 takes all slope from Φ, so that λ must start and stay above 0. Tried out if missing. */
  readonly interior?: boolean;
  /** The λ of an inequality to begin with. By default Φ₀⁻¹(1) if `interior`, and otherwise 0. */
  readonly firstMultiplier?: number;
  /** The domain is c·y < limit. Beyond it `value` is not called. */
  readonly limit?: number;
  /** Continue Φ as a quadratic in y beyond c·y = this number. It removes overflow and the limit, but changes Φ. */
  readonly extrapolate?: number;
  /** Φ is not differentiable in y. It then offers no curvature. */
  readonly kinked?: boolean;
  /** The axioms claimed. None by default. */
  readonly axioms?: readonly Axiom[];
  /** Axioms that are known to fail. One in neither list counts as not checked. */
  readonly lacks?: readonly Axiom[];
}

/** A Φ that is a sum over the entries of y. */
export interface SeparablePhi extends Phi {
  /** Its term for one inequality y ≤ 0. */
  readonly scalar: ScalarPhi;
  /** Its term for one equality, if it has one. */
  readonly equality?: ScalarPhi;
}

/** Lifts a scalar Φ to Σ wᵢ·Φ(yᵢ, λᵢ, c), equation (6), on inequalities of either sign and with any quadrature weights. */
export function separable(definition: SeparableDefinition): SeparablePhi {
  check(definition);
  const { name, extrapolate, kinked, axioms = [], lacks, admissible = 'polar' } = definition;
  let { limit = Infinity } = definition;
  let scalar = complete(limit < Infinity ? limited(definition, limit) : definition, false);
  if (extrapolate !== undefined) [scalar, limit] = [extrapolated(scalar, extrapolate), Infinity];
  const equality = definition.equality && complete(definition.equality, true);
  const interior = definition.interior ?? scalar.value(Math.min(1, limit / 2), 0, 1) === 0;
  const first = definition.firstMultiplier ?? (interior ? scalar.fromLagrange(1) : 0);
  return {
    name,
    supports: equality ? 'equalities and inequalities' : 'inequalities',
    scalar,
    equality,
    bind({ interval, weights }: Cone) {
      if (!interval) return undefined;
      const [lower, upper] = interval;
      if (lower === upper) {
        return equality && { ...lift(equality, 1, 0, weights, kinked), admissible: 'all', axioms, lacks };
      }
      if (lower < 0 && upper > 0) return undefined;
      // y ≥ 0 is −y ≤ 0, with the multiplier −λ.
      const sign = upper === 0 ? 1 : -1;
      const largestPenalty = (y: Float64Array): number =>
        limit / y.reduce((largest, entry) => Math.max(largest, sign * entry), 0);
      return {
        ...lift(scalar, sign, first, weights, kinked),
        admissible,
        axioms,
        lacks,
        interior,
        largestPenalty: limit < Infinity ? largestPenalty : undefined,
      };
    },
  };
}

function check({ name, value, equality, limit = Infinity, extrapolate }: SeparableDefinition): void {
  if (typeof name !== 'string' || typeof value !== 'function' || (equality && typeof equality.value !== 'function')) {
    throw new AlmError('invalid-plugin', 'needs a `name`, and a function `value` of (y, λ, c)', { path: 'separable' });
  }
  if (!(limit > 0)) throw new AlmError('invalid-plugin', `must be above 0, not ${limit}`, { path: `${name}.limit` });
  if (extrapolate === undefined || (extrapolate >= 0 && extrapolate < limit)) return;
  const reason = `must be at least 0 and below ${limit}, not ${extrapolate}`;
  throw new AlmError('invalid-option', reason, { path: `${name}.extrapolate` });
}

function limited(phi: ScalarPhiDefinition, limit: number): ScalarPhiDefinition {
  const guard =
    (f: ScalarPhi['value']): ScalarPhi['value'] =>
    (y, lambda, c) =>
      c * y >= limit ? Infinity : f(y, lambda, c);
  const { enclose } = phi;
  return {
    ...phi,
    enclose:
      enclose &&
      ((m, y, lambda, c) =>
        m.conditional(m.binary('less', m.sum([y], [c]), m.constant(limit)), enclose(m, y, lambda, c), m.constant(NaN))),
    value: guard(phi.value),
    derivative: phi.derivative && guard(phi.derivative),
    secondDerivative: phi.secondDerivative && guard(phi.secondDerivative),
  };
}

function lift(
  { value, derivative, secondDerivative, toLagrange, fromLagrange, enclose }: ScalarPhi,
  sign: number,
  first: number,
  weights: Float64Array | undefined,
  kinked: boolean | undefined,
): Omit<BoundPhi, 'admissible' | 'axioms'> {
  const curvature: BoundPhi['curvature'] = {
    form: 'diagonal',
    evaluate(y, lambda, c, diagonal) {
      for (let i = 0; i < y.length; i++) {
        diagonal[i] = (weights ? weights[i] : 1) * secondDerivative(sign * y[i], sign * lambda[i], c);
      }
    },
  };
  return {
    value(y, lambda, c) {
      let sum = 0;
      for (let i = 0; i < y.length; i++) {
        const term = value(sign * y[i], sign * lambda[i], c);
        if (term === Infinity) return term;
        sum += weights ? weights[i] * term : term;
      }
      return sum;
    },
    gradient(y, lambda, c, out) {
      for (let i = 0; i < y.length; i++) {
        out[i] = (weights ? sign * weights[i] : sign) * derivative(sign * y[i], sign * lambda[i], c);
      }
    },
    enclose:
      enclose &&
      ((m, y, lambda, c) =>
        m.sum(
          y.map((entry, i) => enclose(m, m.sum([entry], [sign]), sign * lambda[i], c)),
          weights,
        )),
    kinked,
    curvature: kinked ? undefined : curvature,
    firstMultiplier: (out) => void out.fill(first && sign * first),
    toLagrange(lambda, out) {
      for (let i = 0; i < lambda.length; i++) out[i] = sign * toLagrange(sign * lambda[i]);
    },
    fromLagrange(mu, out) {
      for (let i = 0; i < mu.length; i++) out[i] = sign * fromLagrange(sign * mu[i]);
    },
  };
}
