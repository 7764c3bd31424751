import { checkedBy } from '../checkpoint.js';
import type { Problem } from '../contracts/problem.js';
import type { Iteration, Result } from '../contracts/result.js';
import { AlmError } from '../errors.js';
import { Evaluator } from '../form/evaluator.js';
import { layOut, type Layout } from '../form/layout.js';
import { report, reportUndefined } from '../result/report.js';
import { barelyScaled, unscaled, withExactBox } from '../scaling/scale.js';
import type { Ending } from '../termination/candidate.js';
import { unassessedStart } from '../termination/last-good-point.js';
import { Restarts } from '../termination/restart.js';
import type { Formulation } from '../transform/formulation.js';
import { confirmUnbounded, recallFeasibleStart } from './feasibility.js';
import { modelMethod } from './model-method.js';
import type { Settings } from './settings.js';
import { definedPoint } from './start.js';
import type { Beginning, RunState } from './state.js';
import { readWarmStart } from './warm-start.js';

/** A whole solve of a problem as it is written. */
export function* solveAsWritten(run: RunState, problem: Problem): Generator<Iteration | void, Result, void> {
  const layout = layOut(problem, run.parts);
  const evaluator = new Evaluator(problem, layout.sourceRows);
  const first = firstBeginning(problem, layout, run.settings);
  const ending = yield* attempts(run, evaluator, layout, first);
  return ending ? report(run, ending) : reportUndefined(run, evaluator, layout, first.x);
}

/**
 * Scale, run Algorithm 1, and begin again where that may help. Checkpoints keep the run's limits meanwhile. There is no
 * ending if the problem is defined nowhere near the start.
 */
export function* attempts(
  run: RunState,
  evaluator: Evaluator,
  layout: Layout,
  first: Beginning,
): Generator<Iteration | void, Ending | undefined, void> {
  try {
    return yield* checkedBy(run.budget.check, withRestarts(run, evaluator, layout, first));
  } catch (error) {
    return run.budget.recover(error, (status) => ({
      status,
      last: run.best ?? unassessedStart(run, unscaled(evaluator, layout), first),
    }));
  }
}

function* withRestarts(
  run: RunState,
  evaluator: Evaluator,
  layout: Layout,
  first: Beginning,
): Generator<Iteration | void, Ending | undefined, void> {
  const restarts = new Restarts(run, first);
  for (let beginning: Beginning | undefined = first; beginning; run.restarts++) {
    const x = definedPoint(evaluator, beginning.x);
    if (!x) break;
    run.start ??= x;
    const formulation = beginning.formulation ?? formulationFor(run, evaluator, layout, beginning, x);
    let ending = yield* modelMethod(run, formulation, beginning, x);
    if (ending.status === 'stalled' || (ending.status === 'infeasible' && !ending.ray))
      recallFeasibleStart(run, formulation, x);
    if (ending.status === 'unbounded' && !run.feasible) ending = yield* confirmUnbounded(run, ending, x);
    ending = run.recheck?.(run, ending) ?? ending;
    beginning = restarts.after(beginning, ending);
  }
  return restarts.verdict;
}

/** Near a solution the slopes say little of sizes, so a warm start takes those of the problem's own start. */
function formulationFor(
  { parts, settings, asWritten, scaled, scaledAgain, keepsScales }: RunState,
  evaluator: Evaluator,
  layout: Layout,
  beginning: Beginning,
  from: Float64Array,
): Formulation {
  if (!settings.scaling) return unscaled(evaluator, layout);
  if (asWritten === 'running') return barelyScaled(evaluator, layout, from);
  const own =
    (beginning.warm || (keepsScales && !beginning.previous)) && definedPoint(evaluator, evaluator.problem.start);
  const scale = (own && !beginning.previous && scaledAgain) || scaled;
  const found = scale(evaluator, layout, own || from, settings.c === undefined, beginning.previous);
  return parts.inner.some(({ global }) => global) ? withExactBox(found) : found;
}

export function firstBeginning(
  problem: Problem,
  { sourceRows: rows, warnings }: Layout,
  settings: Settings,
): Beginning {
  const { warmStart, lambda, c } = settings;
  const { x, warm } = warmStart ? readWarmStart(problem, rows, warmStart, warnings) : { x: problem.start };
  const given = lambda === undefined ? undefined : [lambda].flat();
  if (given && given.length !== 1 && given.length !== rows) {
    const reason = `has ${given.length} numbers, but the constraints have ${rows} rows`;
    throw new AlmError('size-mismatch', reason, { path: 'options.lambda' });
  }
  return {
    x,
    warm,
    guess: problem.multipliers?.some(Boolean) ? problem.multipliers : undefined,
    lambda: given?.length === 1 ? new Float64Array(rows).fill(given[0]) : given && Float64Array.from(given),
    c,
  };
}
