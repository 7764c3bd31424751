// A solver that solves the constrained problem outright, whatever λ and c are, still ends a run at the solution.
// It shows only in single subproblems whose minimisers lie far from that solution, as they do at a small c.
import cones from '@alm/cones';
import { createRegistry, lagrangianOf, type InnerSession, type InnerSolver, type Subproblem } from '@alm/core';
import { compile } from '@alm/model';
import { hpr } from '@alm/phi-hpr';
import { sharp } from '@alm/phi-rockafellar-wets';
import { show } from '../vectors.js';
import type { Faults } from './faults.js';

/** Minimise ‖x − (3, 4)‖² subject to one constraint. */
interface Family {
  readonly name: string;
  readonly constraint: string;
  readonly kinked?: boolean;
  /** Pairs (λ, c), for one session. One of the two changes at a time, so that neither can be kept from before. */
  readonly parameters: readonly (readonly [lambda: number[], c: number])[];
  minimiser(lambda: readonly number[], c: number): number[];
}

/** With y = x₀ + x₁ − 1 and μ = ∇ᵧΦ, ℒ is stationary at this x, where y = 6 − μ. */
const pushedBy = (mu: number): number[] => [3 - mu / 2, 4 - mu / 2];
/** The solution of μ = λ + c·(6 − μ). */
const quadraticSlope = (lambda: number, c: number): number => (lambda + 6 * c) / (1 + c);

// prettier-ignore
const ONE_ROW: Family['parameters'] = [[[1], 0.5], [[3], 0.5], [[3], 2], [[9], 2], [[9], 0.25]];

const FAMILIES: readonly Family[] = [
  {
    name: 'an equality',
    constraint: 'x[0] + x[1] == 1',
    parameters: ONE_ROW,
    minimiser: ([lambda], c) => pushedBy(quadraticSlope(lambda, c)),
  },
  {
    name: 'an inequality',
    constraint: 'x[0] + x[1] <= 1',
    parameters: ONE_ROW,
    minimiser: ([lambda], c) => pushedBy(quadraticSlope(lambda, c)),
  },
  {
    name: 'an equality, with the sharp Lagrangian',
    constraint: 'x[0] + x[1] == 1',
    kinked: true,
    parameters: ONE_ROW,
    // μ = λ + c·sign(y), or anything between those where y = 0.
    minimiser: ([lambda], c) => pushedBy(Math.max(lambda - c, Math.min(6, lambda + c))),
  },
  {
    name: 'a second-order cone',
    constraint: 'soc(x[0], x[1])',
    // prettier-ignore
    parameters: [[[0, 0], 0.5], [[-2, 2], 0.5], [[-2, 2], 2]],
    // Only the side x₁ − x₀ ≤ 0 counts, so ∇ᵧΦ = μ·(−1, 1) with μ = λ₁ + c·(x₁ − x₀)/2, and x₁ − x₀ = 1 − μ.
    minimiser([, lambda], c) {
      const mu = (2 * lambda + c) / (2 + c);
      return [3 + mu / 2, 4 - mu / 2];
    },
  },
  {
    name: 'a semidefinite matrix',
    constraint: 'psd([[x[0], x[1]], [x[1], x[0]]])',
    // prettier-ignore
    parameters: [[[0, 0, 0], 0.5], [[-1, Math.SQRT2, -1], 0.5], [[-1, Math.SQRT2, -1], 2]],
    // Only the eigenvalue x₀ − x₁ counts, so the slope is μ·(−1, 1) with μ = −2λ₀ + c·(x₁ − x₀), and x₁ − x₀ = 1 − μ.
    minimiser([lambda], c) {
      const mu = (c - 2 * lambda) / (1 + c);
      return [3 + mu / 2, 4 - mu / 2];
    },
  },
];

const EPSILON = 1e-8;
/** How near x must come. A solver that reads ε as a bound on the value is within √ε. */
const ACCURACY = 1e-3;
/** A solver may hand a subproblem back at a limit of its own. It is then given the same one again, this many times. */
const ATTEMPTS = 60;
/** Far more steps than two variables need. */
const STEPS = 100_000;

/** Hands an inner solver subproblems whose minimisers are known. `guard` runs each session, and deals with what it throws. */
export function checkSubproblems(inner: InnerSolver, faults: Faults, guard: (body: () => void) => void): void {
  const registry = createRegistry().use(cones);
  for (const { name, constraint, kinked, parameters, minimiser } of FAMILIES) {
    for (const bounds of [undefined, { lower: -5, upper: 5 }]) {
      const problem = compile({
        variables: { x: { size: 2, ...bounds } },
        minimize: '(x[0] - 3)^2 + (x[1] - 4)^2',
        constraints: [constraint],
      });
      const lagrangian = lagrangianOf(problem, { phi: kinked ? sharp() : hpr(), registry });
      const place = `the nearest point to (3, 4) under ${name}${bounds ? ', in a box' : ''}`;
      faults.place = place;
      guard(() => {
        if (inner.refuses?.(lagrangian)) return;
        const x = new Float64Array(2);
        const session = inner.open(lagrangian, { start: x.slice(), tolerance: EPSILON, interrupted: () => false });
        try {
          for (const [given, c] of parameters) {
            const [lambda, best] = [Float64Array.from(given), Float64Array.from(minimiser(given, c))];
            faults.place = `${place}, at λ = ${show(lambda)} and c = ${c}`;
            const least = lagrangian.value(best, lambda, c);
            minimize(session, { x, lambda, c, epsilon: EPSILON });
            faults.equal('subproblem', 'x, which is to minimise ℒ(·, λ, c),', x, best, ACCURACY);
            const { lowerBound = least } = session;
            if (lowerBound > least) faults.equal('lowerBound', 'the bound on the least ℒ', lowerBound, least);
          }
        } finally {
          session.close?.();
        }
      });
    }
  }
}

function minimize(session: InnerSession, subproblem: Subproblem): void {
  let taken = 0;
  for (let attempt = 0; attempt < ATTEMPTS && taken < STEPS; attempt++) {
    const steps = session.minimize(subproblem);
    let state = steps.next();
    while (!state.done) state = ++taken < STEPS ? steps.next() : steps.return('limit');
    if (state.value !== 'limit') return;
  }
}
