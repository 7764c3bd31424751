// A Φ that is the infimum over s ∈ K of ⟨λ, y − s⟩ + c·σ(y − s) needs no formula of its own. Every s ∈ K bounds it from
// above, and every ν ∈ K* from below, by ⟨ν, y⟩ − c·σ*((ν − λ)/c). Floating point finds a good s or ν; intervals check it.
import { dot, type Cone, type Term } from '@alm/core';
import { interval, intervals, type Interval } from '@alm/interval';
import { isEquality, isInPolar, points, provedPoint, squaredDistance } from './membership.js';
import { settings } from './settings.js';
import { exactly, type Formula, type TermBounds } from './term.js';

const { sum, binary, unary } = intervals;

const differences = (a: readonly Interval[], b: Float64Array): Interval[] => a.map((v, i) => sum([v], [1], -b[i]));

function squaredNorm(v: readonly Interval[], { weights }: Cone): Interval {
  return sum(
    v.map((entry) => unary('square', entry)),
    weights,
  );
}

/** A gradient as a vector of the cone's own inner product, and back. */
const unweighted = (mu: Float64Array, { weights }: Cone): Float64Array =>
  weights ? mu.map((v, i) => v / weights[i]) : mu;
const weighted = (nu: Float64Array, { weights }: Cone): Float64Array =>
  weights ? nu.map((v, i) => v * weights[i]) : nu;

/** ⟨ν, y⟩ − μᵀy, with the first in the cone's inner product. */
function excess(nu: Float64Array, mu: Float64Array, y: readonly Interval[], { weights }: Cone): Interval {
  return sum(y.map((entry, i) => binary('multiply', sum([interval(nu[i])], [weights?.[i] ?? 1], -mu[i]), entry)));
}

function subgradient({ phi, cone }: Term, y: Float64Array, lambda: Float64Array, c: number): Float64Array {
  const mu = new Float64Array(y.length);
  phi.gradient(y, lambda, c, mu);
  return unweighted(mu, cone);
}

/** σ = ½‖·‖², where Φ = c/2·dist²(y + λ/c, K) − ‖λ‖²/2c. */
export function quadraticTerm(term: Term, lambda: Float64Array, c: number): TermBounds {
  const { cone } = term;
  const formula: Formula = (m, y) => {
    const shifted = y.map((entry, i) => m.sum([entry], [c], lambda[i]));
    const length = m.sum(
      Array.from(lambda, (entry) => m.unary('square', m.constant(entry))),
      cone.weights,
    );
    return m.binary('divide', m.sum([squaredDistance(m, cone, shifted), length], [0.5, -0.5]), m.constant(c));
  };
  return {
    ...exactly(formula),
    admit: (mu) => provedPoint(cone, mu, true),
    tilted(mu, y, near) {
      const below = (nu: Float64Array): number => {
        const conjugate = binary('divide', squaredNorm(differences(points(nu), lambda), cone), interval(c));
        return sum([excess(nu, mu, y, cone), conjugate], [1, -0.5]).lower;
      };
      const best = Math.max(
        below(provedPoint(cone, subgradient(term, near, lambda, c), true)),
        below(unweighted(mu, cone)),
      );
      return mu.some(Boolean) ? best : Math.max(best, formula(intervals, y).lower);
    },
  };
}

/** σ = ‖·‖, where Φ is the largest ⟨ν, y⟩ over the ν ∈ K* within c of λ, and −∞ if there is none. */
export function normTerm(term: Term, lambda: Float64Array, c: number): TermBounds {
  const { cone } = term;
  const centre = provedPoint(cone, lambda, true);
  const isSubgradient = (nu: Float64Array): boolean =>
    unary('sqrt', squaredNorm(differences(points(nu), lambda), cone)).upper <= c && isInPolar(cone, nu);
  const usable = isSubgradient(centre);
  // By Moreau's decomposition, dist²(λ, K*) = ‖λ‖² − dist²(λ, K).
  const squaredPolarDistance = sum(
    [squaredNorm(points(lambda), cone), squaredDistance(intervals, cone, points(lambda))],
    [1, -1],
  );
  const unboundedBelow = squaredPolarDistance.lower > unary('square', interval(c)).upper;

  /** A ν near the given one that is proved to be among those. */
  function proved(given: Float64Array): Float64Array {
    const nu = provedPoint(cone, given, true);
    for (let share = 0; share < 1; share = settings.feasibility.contractionGrowth * share || Number.EPSILON) {
      const drawn = nu.map((entry, i) => entry + share * (centre[i] - entry));
      if (isSubgradient(drawn)) return drawn;
    }
    return centre;
  }

  // A box round all those ν, as gradients.
  const [low, high] = cone.interval ?? [0, 0];
  const slopes = Array.from(lambda, (entry, i) => {
    const weight = interval(cone.weights?.[i] ?? 1);
    const { lower, upper } = sum([binary('divide', interval(-c, c), unary('sqrt', weight))], [1], entry);
    const signed =
      !cone.interval || isEquality(cone)
        ? interval(lower, upper)
        : interval(low < 0 ? Math.max(0, lower) : lower, high > 0 ? Math.min(0, upper) : upper);
    return binary('multiply', weight, signed);
  });

  return {
    admit: (mu) => weighted(proved(unweighted(mu, cone)), cone),
    tilted(mu, y, near) {
      if (!usable) return -Infinity;
      const below = (nu: Float64Array): number => excess(proved(nu), mu, y, cone).lower;
      return Math.max(below(subgradient(term, near, lambda, c)), below(unweighted(mu, cone)));
    },
    slopes: (y) => (usable ? slopes : y.map(() => intervals.unknown)),
    above: (m, y) =>
      m.sum(
        y.map((entry, i) => {
          const rise = m.binary('max', entry, m.constant(0));
          return m.sum([entry, rise, rise], [slopes[i].lower, slopes[i].upper, -slopes[i].lower]);
        }),
      ),
    upper(y) {
      if (!y.every((entry) => entry.defined)) return Infinity;
      if (unboundedBelow) return -Infinity;
      const middle = Float64Array.from(y, ({ lower, upper }) => lower / 2 + upper / 2);
      const nu = subgradient(term, middle, lambda, c);
      const mu = weighted(nu, cone);
      // The best slack is P(y + λ/τ), where ν = λ + τ·(y − s) and ⟨ν, s⟩ = 0.
      const inverse =
        dot(mu, middle) /
        dot(
          mu,
          nu.map((entry, i) => entry - lambda[i]),
        );
      const values = [0, inverse].map((step) => {
        const r = differences(
          y,
          provedPoint(
            cone,
            middle.map((entry, i) => entry + step * lambda[i]),
            false,
          ),
        );
        const along = sum(
          r.map((entry, i) => sum([entry], [lambda[i]])),
          cone.weights,
        );
        return sum([along, unary('sqrt', squaredNorm(r, cone))], [1, c]).upper;
      });
      return Math.min(...values);
    },
  };
}
