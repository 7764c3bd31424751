import cones from '@alm/cones';
import { AlmError, createRegistry, createSolver, largest, type InnerSession, type InnerSolver } from '@alm/core';
import type { InnerOutcome, Lagrangian, Subproblem } from '@alm/core';
import { hpr } from '@alm/phi-hpr';
import { sharp } from '@alm/phi-rockafellar-wets';
import { onProgress, safeguarded } from '@alm/updates';
import { requirePart } from '../bind.js';
import { show, written } from '../vectors.js';
import { exercises } from './exercises.js';
import { checkFactored } from './factored.js';
import { Faults, type Fault } from './faults.js';
import { checkSubproblems } from './subproblems.js';

const OUTCOMES: readonly InnerOutcome[] = ['converged', 'limit', 'stalled', 'unbounded'];
/** Far more than a problem in two variables needs. They end the check of a solver that goes on for ever. */
const LIMITS = { maxIterations: 60, maxInnerIterations: 100_000, restarts: 0 };
/** How near x must come to the solution, at the default tolerance. */
const ACCURACY = 1e-3;

/**
 * Runs an inner solver on small problems with known solutions, leaving out those that it refuses. At every yield it
 * checks that x is in Q, and that λ is untouched. It also abandons a subproblem midway, and repeats each solve.
 * Then it hands over single subproblems at a small c, whose minimisers are known.
 */
export function checkInner(inner: InnerSolver): Fault[] {
  requirePart('inner', inner, 'open');
  const faults = new Faults();
  const registry = createRegistry().use(cones);
  function guard(body: () => void): void {
    try {
      body();
    } catch (error) {
      const refusal = error instanceof AlmError && error.code === 'incompatible-parts';
      faults.require('exception', refusal, `it threw ${String(error)}`);
    }
  }
  let accepted = 0;
  for (const { name, problem, solution, kinked } of exercises()) {
    faults.place = name;
    const solver = createSolver({
      phi: kinked ? sharp() : hpr(),
      inner: watched(inner, faults),
      multipliers: safeguarded(),
      penalty: onProgress(),
      registry,
    });
    guard(() => {
      const { status, x } = solver.solve(problem, LIMITS);
      if (solution) {
        accepted++;
        faults.require('solution', status === 'optimal', `the run ended as ${status}`);
        faults.equal('solution', 'x', Float64Array.from(x), Float64Array.from(solution), ACCURACY);
      } else faults.require('solution', status !== 'optimal', 'the run ended as optimal');
      solver.solve(problem, { maxInnerIterations: 1 });
      faults.equal(
        'state',
        'x of a second solve',
        Float64Array.from(solver.solve(problem, LIMITS).x),
        Float64Array.from(x),
      );
    });
  }
  if (inner.factored) {
    guard(() => {
      checkFactored(inner, faults);
      accepted++;
    });
  }
  checkSubproblems(watched(inner, faults), faults, guard);
  faults.place = '';
  faults.require('refuses', accepted > 0 || faults.list.length > 0, 'it refuses every problem, so nothing was checked');
  return faults.list;
}

function watched(inner: InnerSolver, faults: Faults): InnerSolver {
  return {
    name: inner.name,
    refuses: (lagrangian) => inner.refuses?.(lagrangian),
    open(lagrangian, context) {
      const session = inner.open(lagrangian, context);
      const minimize = (subproblem: Subproblem): Generator<void, InnerOutcome, void> =>
        watch(session, lagrangian, subproblem, faults);
      // Every other member, getters included, must still run on the session itself.
      return new Proxy({} as InnerSession, {
        get(_target, key) {
          const member: unknown = Reflect.get(session, key);
          return key === 'minimize' ? minimize : typeof member === 'function' ? member.bind(session) : member;
        },
      });
    },
  };
}

function* watch(
  session: InnerSession,
  lagrangian: Lagrangian,
  subproblem: Subproblem,
  faults: Faults,
): Generator<void, InnerOutcome, void> {
  const { x, lambda, c } = subproblem;
  const given = lambda.slice();
  const steps = session.minimize(subproblem);
  try {
    for (;;) {
      const state = steps.next();
      faults.require('x', largest(x) < Infinity, `it holds ${show(x)}`);
      const nearest = written(x.length, (out) => lagrangian.problem.set.project(x, out));
      faults.equal('x', 'the current point, which must be in Q,', x, nearest, 1e-12);
      faults.equal('inputs', 'λ after a step', lambda, given, 0);
      const { lowerBound, multipliers } = session;
      const sized = !multipliers || multipliers.length === lambda.length;
      faults.require('multipliers', sized, `there are ${multipliers?.length} for ${lambda.length} rows`);
      if (lowerBound !== undefined) {
        const value = lagrangian.value(x, lambda, c);
        if (lowerBound > value) faults.equal('lowerBound', 'the bound, which may not exceed ℒ(x),', lowerBound, value);
      }
      if (state.done) {
        faults.require(
          'outcome',
          OUTCOMES.includes(state.value),
          `${state.value} is not one of ${OUTCOMES.join(', ')}`,
        );
        return state.value;
      }
      yield;
    }
  } finally {
    steps.return('limit');
  }
}
