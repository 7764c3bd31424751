import type { InnerOutcome, InnerSession } from '../contracts/inner.js';
import type { Iteration } from '../contracts/result.js';
import { createLagrangian } from '../form/lagrangian.js';
import { chooseInner } from '../parts.js';
import type { Ending } from '../termination/candidate.js';
import { Monitor } from '../termination/monitor.js';
import { Termination } from '../termination/termination.js';
import { fromDensities, type Formulation } from '../transform/formulation.js';
import { copyOf } from '../vectors.js';
import { record } from './history.js';
import { firstMultipliers, givenMultipliers, usablePenalty } from './start.js';
import type { Beginning, RunState } from './state.js';
import * as METHOD from './tuning.js';

/** What the loop asks of a termination, so that a caller can bring its own. */
export type Decider = Pick<Termination, 'admits' | 'assess' | 'decide' | 'stalled' | 'atLimit' | 'brokenOff'> & {
  readonly monitor: Pick<Monitor, 'assessment'>;
};

/** Algorithm 1 of the paper, `from` a point at which the problem is defined. If the run pauses, it does so after each inner step, and yields each outer iteration. */
export function* modelMethod(
  run: RunState,
  formulation: Formulation,
  beginning: Beginning,
  from: Float64Array,
  own?: (session: InnerSession) => Decider,
): Generator<Iteration | void, Ending, void> {
  const { parts, settings, budget, interrupted } = run;
  const { problem: form, stated, forward, kept, scales } = formulation;
  const lagrangian = createLagrangian(form, stated.layout.terms);
  const start = forward.point(from);
  const [warm, guess] = [beginning.warm, beginning.guess].map(
    (given) => given && fromDensities(stated.layout, forward.multipliers(given)),
  );
  run.inner = chooseInner(parts, lagrangian, beginning.avoid);
  const session = run.inner.open(lagrangian, {
    start,
    warm,
    kept,
    units: scales.variables,
    rowScales: scales.rows,
    tolerance: settings.tolerance,
    interrupted,
  });
  let termination: Decider | undefined;
  try {
    termination = own?.(session) ?? new Termination(new Monitor(run, formulation, lagrangian, session, start, warm));
    const updateMultipliers = parts.multipliers.open(lagrangian, session);
    const updatePenalty = parts.penalty.open(lagrangian, session);
    const updateTolerance = parts.schedule.open(lagrangian, session);
    const lambda = beginning.lambda
      ? givenMultipliers(lagrangian, forward.multipliers(beginning.lambda))
      : firstMultipliers(lagrangian, session, warm ?? guess);
    const [x, before, next] = [copyOf(start), copyOf(start), copyOf(lambda)];
    const firstPenalty = beginning.c ?? (beginning.stiffness ?? 1) * (session.firstPenalty ?? METHOD.firstPenalty);
    let c = usablePenalty(lagrangian, x, lambda, firstPenalty, beginning.c ?? 0);
    let epsilon = parts.schedule.first ?? session.firstTolerance ?? METHOD.firstTolerance;

    for (let index = 0; ; index++) {
      const subproblem = { x, lambda, c, epsilon };
      const limit = budget.exhausted();
      if (limit) return termination.atLimit(limit, subproblem);

      // Step 1.
      const steps = budget.innerIterations;
      const outcome = yield* withinBudget(session.minimize(subproblem), run, termination, x);
      const step = termination.assess(index, subproblem, outcome);
      const iteration = record(run, formulation, lagrangian, step, termination.monitor.assessment, steps, session);
      if (run.pauses) yield iteration;
      const ending = termination.decide(step);
      if (ending) return ending;

      // Steps 2 and 3. A subproblem that ran away says nothing of λ, and is tried again from where it began.
      const ranAway = outcome === 'unbounded';
      if (!ranAway) updateMultipliers(step, next);
      lagrangian.admit(next);
      const wanted = updatePenalty(step, next);
      epsilon = updateTolerance(step);
      if (!(wanted > (ranAway ? c : 0) && wanted <= METHOD.largestPenalty))
        return termination.stalled(ranAway ? 'runaway' : 'penalty');
      if (ranAway) x.set(before);
      else before.set(x);
      lambda.set(next);
      c = usablePenalty(lagrangian, x, lambda, wanted, c);
    }
  } catch (error) {
    if (!termination) throw error;
    return budget.recover(error, termination.brokenOff.bind(termination));
  } finally {
    session.close?.();
  }
}

/** Counts a subproblem's steps, and cuts it short at a limit, or after a step to an `x` that is of no use. */
function* withinBudget(
  steps: Generator<void, InnerOutcome, void>,
  { budget, pauses }: RunState,
  termination: Decider,
  x: Float64Array,
): Generator<void, InnerOutcome, void> {
  for (;;) {
    const state = steps.next();
    if (state.done) return state.value;
    budget.innerIterations++;
    const broken = !termination.admits(x);
    if (pauses) yield;
    if (broken || budget.spent()) {
      steps.return('limit');
      return broken ? 'stalled' : 'limit';
    }
  }
}
