import type { Axiom, BoundPhi, Cone, Phi } from '@alm/core';
import { finiteProduct } from './arithmetic.js';
import { sumOf } from './curvature.js';
import { over, positivePart } from './formulas.js';
import { checkOrigin } from './options.js';
import { smooth, type ScalarFunction, type SmoothFunction } from './scalar-function.js';
import type { ScalarPhi } from './scalar-phi.js';
import { separable, type SeparablePhi } from './separable.js';
import { spectralLift } from './spectral-lift.js';

/** The paper's example, ξ(t) = max(0, t)³. */
const CUBE: ScalarFunction = {
  value: (t) => (t > 0 ? t * t * t : 0),
  derivative: (t) => (t > 0 ? 3 * t * t : 0),
  secondDerivative: (t) => (t > 0 ? 6 * t : 0),
  enclose: (m, t) => m.power(positivePart(m, t), 3),
};

/** ξ is 0 on K and has no λ in it, so it mends none of these. */
const UNTOUCHED: readonly Axiom[] = ['A1', 'A2', 'A4', 'A5', 'A6', 'A9'];

/**
 * Adds ξ(c·y)/c to a Φ (Remark 5), so that a growing c drives out violation even at λ = 0. It is summed over the entries
 * of y or over its eigenvalues (Example 18), and an equality takes ξ(c·|y|)/c. ξ is 0 up to 0 and rises from there;
 * by default it is max(0, t)³. The name is `penalized-` and that of `phi`.
 */
export function penalized(phi: SeparablePhi, xi?: ScalarFunction): SeparablePhi;
export function penalized(phi: Phi, xi?: ScalarFunction): Phi;
export function penalized(phi: Phi & Partial<SeparablePhi>, xi?: ScalarFunction): Phi & Partial<SeparablePhi> {
  const name = `penalized-${phi.name}`;
  const f = smooth(xi ?? CUBE);
  checkOrigin(`${name}.xi`, f, 'flat');
  const penalty = entrywise(name, f);
  return {
    name,
    supports: phi.supports === 'any cone' ? 'scalar, second-order and semidefinite cones' : phi.supports,
    scalar: phi.scalar && scalarSum(phi.scalar, penalty.scalar),
    equality: phi.equality && penalty.equality && scalarSum(phi.equality, penalty.equality),
    bind(cone) {
      const base = phi.bind(cone);
      const added = base && (cone.interval ? penalty.bind(cone) : trace(f, cone));
      if (!base || !added) return undefined;
      const [first, second] = [base, added].map((part: Partial<BoundPhi>) => part.enclose?.bind(part));
      const other = new Float64Array(cone.dimension);
      return {
        value: (y, lambda, c) => add(base.value(y, lambda, c), added.value(y, lambda, c)),
        gradient(y, lambda, c, out) {
          base.gradient(y, lambda, c, out);
          added.gradient(y, lambda, c, other);
          for (let i = 0; i < other.length; i++) out[i] += other[i];
        },
        curvature: base.curvature && added.curvature && sumOf(base.curvature, added.curvature, cone.dimension),
        enclose: first && second && ((m, y, lambda, c) => m.sum([first(m, y, lambda, c), second(m, y, lambda, c)])),
        axioms: claims(base.axioms, xi === undefined),
        lacks: base.lacks?.filter((axiom) => UNTOUCHED.includes(axiom)),
        admissible: base.admissible,
        interior: base.interior,
        multiplierFree: base.multiplierFree,
        kinked: base.kinked,
        firstMultiplier: (out) => base.firstMultiplier(out),
        toLagrange: base.toLagrange?.bind(base),
        fromLagrange: base.fromLagrange?.bind(base),
        largestPenalty: base.largestPenalty?.bind(base),
      };
    },
  };
}

/** An overflowed penalty outweighs whatever it is added to. */
function add(value: number, penalty: number): number {
  return penalty === Infinity ? penalty : value + penalty;
}

function entrywise(name: string, xi: SmoothFunction): SeparablePhi {
  const value: ScalarPhi['value'] = (y, _lambda, c) => xi.value(finiteProduct(c, y)) / c;
  const derivative: ScalarPhi['value'] = (y, _lambda, c) => xi.derivative(finiteProduct(c, y));
  const secondDerivative: ScalarPhi['value'] = (y, _lambda, c) => c * xi.secondDerivative(finiteProduct(c, y));
  const formula = xi.enclose;
  const enclose: ScalarPhi['enclose'] = formula && ((m, y, _lambda, c) => over(m, formula(m, m.sum([y], [c])), c));
  return separable({
    name,
    enclose,
    value,
    derivative,
    secondDerivative,
    interior: false,
    equality: {
      enclose: enclose && ((m, y, lambda, c) => enclose(m, m.unary('abs', y), lambda, c)),
      value: (y, lambda, c) => value(Math.abs(y), lambda, c),
      derivative: (y, lambda, c) => Math.sign(y) * derivative(Math.abs(y), lambda, c),
      secondDerivative: (y, lambda, c) => secondDerivative(Math.abs(y), lambda, c),
    },
  });
}

/** Σ ξ(c·σᵢ)/c is the Löwner lift at the multiple of the identity whose components are 1. */
function trace(
  xi: SmoothFunction,
  { spectral, dimension }: Cone,
): Pick<BoundPhi, 'value' | 'gradient' | 'curvature'> | undefined {
  if (!spectral) return undefined;
  const identity = new Float64Array(dimension);
  spectral.identity(identity);
  const component = identity.reduce((sum, entry) => sum + entry * entry, 0) / spectral.rank;
  return spectralLift(
    xi,
    spectral,
    identity.map((entry) => entry / component),
  );
}

function scalarSum(base: ScalarPhi, added: ScalarPhi): ScalarPhi {
  const [first, second] = [base.enclose, added.enclose];
  return {
    ...base,
    enclose: first && second && ((m, y, lambda, c) => m.sum([first(m, y, lambda, c), second(m, y, lambda, c)])),
    value: (y, lambda, c) => add(base.value(y, lambda, c), added.value(y, lambda, c)),
    derivative: (y, lambda, c) => base.derivative(y, lambda, c) + added.derivative(y, lambda, c),
    secondDerivative: (y, lambda, c) => base.secondDerivative(y, lambda, c) + added.secondDerivative(y, lambda, c),
  };
}

/** The penalty is not concave in c. (A7), (A8) and (A12) need ξ to be convex and superlinear, which only ours is known to be. */
function claims(base: readonly Axiom[], convex: boolean): Axiom[] {
  const unsure: Axiom[] = convex ? ['A9s', 'A12', 'A12s'] : ['A9s', 'A12', 'A12s', 'A7', 'A8'];
  const kept = base.filter((axiom) => !unsure.includes(axiom));
  return kept.includes('A7') ? [...kept, 'A12', 'A12s'] : kept;
}
