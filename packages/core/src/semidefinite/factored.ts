import { checkedBy } from '../checkpoint.js';
import type { SimpleSet } from '../contracts/cone.js';
import type { InnerSolver } from '../contracts/inner.js';
import type { Problem } from '../contracts/problem.js';
import type { Factor, SemidefiniteSet } from '../contracts/semidefinite.js';
import { AlmError } from '../errors.js';
import { Evaluator } from '../form/evaluator.js';
import { createLagrangian } from '../form/lagrangian.js';
import { admitsValue, layOut } from '../form/layout.js';
import { fromMatrices } from '../matrices/from-matrices.js';
import { modelMethod } from '../method/model-method.js';
import { RunState } from '../method/state.js';
import { registeredCone } from '../registry.js';
import type { Tried } from '../rewriting/rounds.js';
import { unitScales } from '../scaling/scales.js';
import { arrangeRows } from '../transform/rows.js';
import { largest } from '../vectors.js';
import { byMultipliers } from './by-multipliers.js';
import { byVariables } from './by-variables.js';
import { eachBounded, readLinear, type LinearProblem } from './linear.js';
import { pointOf, reportFactored } from './result.js';
import { scaleProgram, unscale, type ScaledProgram } from './scaled.js';
import { FactoredTermination } from './termination.js';
import { warmStandard } from './warm.js';

/**
 * Runs Algorithm 1 on the standard form of a linear problem with matrix inequalities. That X be semidefinite is Q, and so
 * is left to the inner solver. It gives nothing if the problem is of another kind, or all of `solvers` refuse it.
 */
export function* solveFactored(run: RunState, solvers: readonly InnerSolver[], problem: Problem): Tried {
  const { parts, settings, budget } = run;
  const linear = readLinear(problem, parts);
  if (!linear || !hasValidBounds(linear)) return undefined;
  const restatement = byVariables(linear) ?? byMultipliers(linear);
  const scaled = scaleProgram(restatement.standard);
  const cone = registeredCone(parts.registry, 'psd', scaled.pattern.order)?.onPattern?.(scaled.pattern);
  if (!cone) return undefined;
  const warnings = [...(problem.warnings ?? [])];
  const { warm, guess } = settings.warmStart
    ? warmStandard(linear, restatement, scaled, settings.warmStart, warnings)
    : {};
  const standard = problemOf(scaled, guess, warnings);
  const layout = layOut(standard, parts);
  const arranged = arrangeRows(new Evaluator(standard, layout.sourceRows), layout);
  const formulation = { ...arranged, stated: arranged.problem, scales: unitScales(arranged.problem) };
  const lagrangian = createLagrangian(formulation.problem, layout.terms);
  const inner = solvers.find((solver) => !solver.refuses?.(lagrangian));
  if (!inner) return undefined;
  if (settings.lambda !== undefined) layout.warnings.push(`${inner.name} does not use the option lambda.`);

  const own = new RunState({ ...parts, inner: [inner] }, { ...settings, trace: false }, budget);
  own.restarts = run.restarts;
  let termination!: FactoredTermination;
  own.restate = (iteration) => {
    const latest = unscale(scaled, termination.monitor.point);
    const x = pointOf(problem, restatement, latest);
    iteration.xNorm = largest(x);
    if (!settings.trace) return;
    iteration.x = Array.from(x);
    // The rows of a large matrix are too many to keep for each iteration.
    iteration.lambda = problem.sparse ? [] : Array.from(restatement.multipliers(latest));
  };
  const sense = problem.maximize ? -1 : 1;
  const setting = { restatement, scaled, formulation, cone, sense, tolerance: settings.tolerance };
  const steps = modelMethod(own, formulation, { x: standard.start, warm, c: settings.c }, standard.start, (session) => {
    return (termination = new FactoredTermination(setting, session));
  });
  // No limit breaks off the opening of the session, since there would be nothing to report.
  const ending = yield* checkedBy(
    () => termination && budget.check(),
    withWork(steps, () => termination.examine()),
  );
  for (const iteration of own.history) run.history.push(iteration);
  run.inner = inner;
  return reportFactored(
    run,
    linear,
    restatement,
    layout,
    ending,
    unscale(scaled, (termination.best ?? termination.monitor).point),
  );
}

type Steps = ReturnType<typeof modelMethod>;

/** The loop, with `work` done between each iteration and the decision on it. What that throws is the loop's to answer. */
function* withWork(steps: Steps, work: () => Iterable<void>): Steps {
  try {
    let next = steps.next();
    while (!next.done) {
      yield next.value;
      let resume = (): ReturnType<Steps['next']> => steps.next();
      try {
        if (next.value) yield* work();
      } catch (error) {
        resume = () => steps.throw(error);
      }
      next = resume();
    }
    return next.value;
  } finally {
    steps.return(undefined as never);
  }
}

/** Bounds that no number lies between are a mistake, which the usual way reports. */
function hasValidBounds({ problem: { start, lower, upper }, blocks }: LinearProblem): boolean {
  let valid = start.every((_, j) => admitsValue(lower?.[j] ?? -Infinity, upper?.[j] ?? Infinity));
  eachBounded(blocks, (_, low, high) => (valid &&= admitsValue(low, high)));
  return valid;
}

function problemOf(
  { matrices, pattern, traces }: ScaledProgram,
  guess: Factor | undefined,
  warnings: string[],
): Problem {
  return {
    start: new Float64Array(matrices.q.length),
    set: setOf({ pattern, traces, guess }),
    blocks: [{ name: 'constraints', shape: [matrices.b.length], lower: 0, upper: 0 }],
    convex: true,
    warnings,
    ...fromMatrices(matrices),
  };
}

/** To project on this set is as hard as the problem itself. Neither the loop nor a solver that works with factors does. */
function setOf(semidefinite: SemidefiniteSet): SimpleSet {
  return {
    semidefinite,
    project() {
      throw new AlmError('invalid-plugin', 'a solver with factored cannot project on Q', { path: 'inner' });
    },
  };
}
