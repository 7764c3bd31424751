// A run of the method in the problem's own units, and what its end says about the limit.
import { AlmError, createRewritingSolver, largest } from '@alm/core';
import type { Iteration, MultiplierRule, Result } from '@alm/core';
import { rungAt } from '../rung.js';
import type { Primal, Study } from '../study.js';
import { attemptsOf, escaping, growingMultipliers, growingPenalty } from '../trends.js';
import type { RunOptions } from '../types.js';

/** One iteration, with the values that the theorems speak of. Everything is minimised. */
export interface Measured {
  readonly x: Float64Array;
  readonly lambda: Float64Array;
  readonly c: number;
  readonly objective: number;
  readonly violation: number;
  /** ℒ(xₙ, λₙ, cₙ), and Θ(λₙ, cₙ) as a search of its own finds it. */
  readonly value: number;
  readonly theta: number;
  /** Their difference is proved to be no more than this. */
  readonly provedError: number;
}

/** A run, with its last iterate standing for the limit. */
export interface Observation {
  readonly result: Result;
  readonly history: readonly Iteration[];
  readonly last: Measured;
  /** ε*, the largest ℒ − Θ of the last subproblems. */
  readonly epsilon: number;
  /** A violation up to this, and a difference in f up to `slack`, count as none. */
  readonly tolerance: number;
  readonly slack: number;
  /** The run has ended by itself, or has stopped getting nearer to the constraints. Otherwise it was cut short. */
  readonly settled: boolean;
  readonly grows: { readonly x: boolean; readonly lambda: boolean; readonly c: boolean };
}

/** The last iterates are compared in two stretches of at most this many, which spans a short cycle. */
const STRETCH = 4;
/** What has changed by less than this share from one stretch to the next has levelled off. */
const LEVEL = 0.01;
/** So many of the last subproblems are solved again, globally, unless the run has converged. */
const TAIL = 2;
/** A run's tolerance is relative to how much f and G vary, so its end is judged by this many. */
const TOLERANCES = 10;
const OBJECTIVE_TOLERANCES = 100;
/** The default of `tolerance` in a solve. */
const RUN_TOLERANCE = 1e-6;

/** Runs the method without scaling, restarts or rewrites. It keeps each λₙ, whose two-sided rows a trace would merge. */
export function runMethod(
  study: Study,
  options: RunOptions,
  share: number,
): { result: Result; lambdas: Float64Array[] } {
  const { inner, multipliers, penalty, schedule, textbook = true, ...settings } = options;
  const { method, phi, cones, registry } = study.parts;
  const chosen = method?.({ inner, multipliers, penalty, schedule, textbook }) ?? {
    inner,
    multipliers,
    penalty,
    schedule,
  };
  if (!chosen.inner || !chosen.multipliers || !chosen.penalty)
    throw new AlmError('invalid-option', 'must name inner, multipliers and penalty', { path: 'options' });
  const rule = registry ? registry.create('multipliers', chosen.multipliers) : (chosen.multipliers as MultiplierRule);
  const lambdas: Float64Array[] = [];
  const watched: MultiplierRule = {
    ...rule,
    open(lagrangian) {
      const update = rule.open(lagrangian);
      return (step, next) => {
        lambdas[step.index] = step.lambda.slice();
        update(step, next);
        lagrangian.admit((lambdas[step.index + 1] = next.slice()));
      };
    },
  };
  const parts = { phi, cones, registry, inner: chosen.inner, penalty: chosen.penalty, schedule: chosen.schedule };
  const solver = createRewritingSolver({
    ...parts,
    multipliers: typeof rule.open === 'function' ? watched : rule,
    rewrites: [],
  });
  const timeLimit = Math.max(1e-3, share * study.secondsLeft);
  const result = solver.solve(study.problem, { ...settings, timeLimit, scaling: false, restarts: 0, trace: true });
  return { result, lambdas };
}

/** Undefined if the run made no iteration. */
export function observe(
  study: Study,
  primal: Primal,
  { result, lambdas }: ReturnType<typeof runMethod>,
  { tolerance = RUN_TOLERANCE }: RunOptions,
): Observation | undefined {
  const { lagrangian, sense } = study;
  const attempt = attemptsOf(result.history).at(-1) ?? [];
  const interrupted = result.status === 'time-limit' || result.status === 'iteration-limit';
  // A subproblem that a limit broke off is no part of the method's sequence.
  const history = interrupted && attempt.at(-1)?.outcome === 'limit' ? attempt.slice(0, -1) : attempt;
  if (history.length === 0) return undefined;

  const converged = result.status === 'optimal';
  const tail = history.slice(converged ? -1 : -TAIL).map((step): Measured => {
    const { c, objective, violation } = step;
    const x = Float64Array.from(step.x ?? []);
    const lambda = lambdas[history.indexOf(step)] ?? lagrangian.fromRows(step.lambda ?? 0, 'lambda');
    const value = lagrangian.value(x, lambda, c);
    const { estimate, lower } = rungAt(study, primal, lambda, c, true).theta;
    const theta = step.outcome === 'unbounded' && lower === -Infinity ? lower : Math.min(estimate, value);
    return { x, lambda, c, objective: sense * objective, violation, value, theta, provedError: value - lower };
  });
  const last = tail[tail.length - 1];
  const size = study.accuracy(primal.estimate) / study.tolerance;
  const slack = Math.max(OBJECTIVE_TOLERANCES * tolerance, TOLERANCES * study.tolerance) * size;

  const length = Math.min(STRETCH, history.length >> 1);
  const [before, after] = [history.slice(-2 * length, -length), history.slice(-length)];
  const ratio = (pick: (step: Iteration) => number): number =>
    length < 2 ? NaN : Math.max(...after.map(pick)) / Math.max(...before.map(pick));
  const feasible = last.violation <= TOLERANCES * tolerance;
  const still = Math.abs(last.objective - sense * (before.at(-1)?.objective ?? NaN)) <= slack;
  const levelled = feasible ? still : ratio(({ violation }) => violation) > 1 - LEVEL;
  const late = history.slice(history.length >> 1);
  const raises = late.filter((step, k) => step.c > (late[k - 1] ?? history.at(-late.length - 1) ?? step).c).length;
  return {
    result,
    history,
    last,
    epsilon: Math.max(...tail.map(({ value, theta }) => (theta === -Infinity ? Infinity : value - theta))),
    tolerance: TOLERANCES * tolerance,
    slack,
    settled: !interrupted || levelled,
    grows: {
      x:
        result.status === 'unbounded' || last.theta === -Infinity
          ? largest(last.x) > 1 / tolerance
          : escaping(history) !== undefined,
      lambda:
        growingMultipliers(history) !== undefined ||
        (!feasible && levelled && ratio(({ lambdaNorm }) => lambdaNorm) > 1 + LEVEL / 10),
      // A rule may raise c once on the way to a solution.
      c: raises > 1 || (!feasible && last.c > (history.at(-2)?.c ?? Infinity)) || growingPenalty(history) !== undefined,
    },
  };
}
