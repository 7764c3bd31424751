import { describe, expect, it } from 'vitest';
import type { FunctionProblem, SolveOptions, Status } from '../src/index.js';
import { Budget } from '../src/method/budget.js';
import { readSettings } from '../src/method/settings.js';
import { RunState, type Beginning } from '../src/method/state.js';
import type { Parts } from '../src/parts.js';
import { isBetter, type Cause } from '../src/termination/candidate.js';
import { assessAt } from '../src/termination/reassess.js';
import { Restarts } from '../src/termination/restart.js';
import { asScaled, linear, vector } from './harness.js';

const TOLERANCE = 1e-6;

/** Minimise a over two intervals, [−2, −1] and [1, 2]. */
const pieces: FunctionProblem = {
  start: [0.5],
  lower: -2,
  upper: 2,
  minimize: linear(1),
  constraints: [{ value: ([a]) => a * a, gradient: ([a], [w]) => [2 * a * w], lower: 1 }],
};

/** A run whose attempts end as they are told to. */
function scripted(problem: FunctionProblem, options?: SolveOptions) {
  const settings = readSettings(options);
  const run = new RunState({} as Parts, settings, new Budget(settings));
  const formulation = asScaled(problem);
  let beginning: Beginning | undefined = { x: Float64Array.from(problem.start) };
  const restarts = new Restarts(run, beginning);
  /** Ends the current attempt at `a`, and returns the beginning of the next. */
  function end(status: Status, a: number, cause?: Cause): Beginning | undefined {
    const last = assessAt(formulation, TOLERANCE, vector(a));
    if (isBetter(last, run.best, TOLERANCE)) run.best = last;
    return (beginning = restarts.after(beginning ?? expect.unreachable(), { status, last, cause }));
  }
  return { end, status: () => restarts.verdict?.status };
}

describe('a run is over', () => {
  it.each<Status>(['optimal', 'unbounded', 'time-limit', 'aborted', 'evaluation-error'])('once it is %s', (given) => {
    const { end, status } = scripted(pieces);
    expect([end(given, -2), status()]).toEqual([undefined, given]);
  });

  it.each<SolveOptions>([{ restarts: 0 }, { c: 1 }, { lambda: 0 }])('after one attempt with %j', (options) => {
    const { end, status } = scripted(pieces, options);
    expect([end('stalled', 1.5), status()]).toEqual([undefined, 'stalled']);
  });

  it.each<[string, Partial<FunctionProblem>]>([
    ['linear', { constraints: [{ ...linear(1), lower: 3 }] }],
    ['declared convex', { convex: true }],
  ])('when constraints that are %s cannot be met', (_, change) => {
    const { end, status } = scripted({ ...pieces, ...change });
    expect([end('infeasible', 0.5), status()]).toEqual([undefined, 'infeasible']);
  });

  it('when it has begun again as often as it may, each time within the bounds', () => {
    const { end, status } = scripted(pieces, { restarts: 5 });
    const starts = Array.from({ length: 6 }, () => end('stalled', 0.5, 'no-progress')?.x[0]);
    expect([starts.map((a) => a !== undefined && Math.abs(a) <= 2), status()]).toEqual([
      [true, true, true, true, true, false],
      'stalled',
    ]);
  });

  it('even if every attempt asks for new scales', () => {
    const { end, status } = scripted(pieces);
    let attempts = 1;
    while (attempts < 100 && end('stalled', 1 + 1 / attempts, 'misfit')) attempts++;
    expect([attempts < 100, status()]).toEqual([true, 'stalled']);
  });
});

describe('a run goes on', () => {
  it('from the same point when it asks for new scales', () => {
    expect(scripted(pieces).end('stalled', 1.5, 'misfit')?.x[0]).toBe(1.5);
  });

  it('from somewhere else after a point of locally least violation', () => {
    expect(scripted(pieces).end('infeasible', 0)?.x[0]).toSatisfy((a: number) => a !== 0 && Math.abs(a) <= 2);
  });

  it('from an earlier point if a solution is worse than that', () => {
    const { end, status } = scripted(pieces);
    end('stalled', -1.5, 'no-progress');
    expect([end('optimal', 1)?.x[0], status()]).toEqual([-1.5, 'stalled']);
  });
});

describe('the verdict', () => {
  it('is optimal for a solution that is better than all before it', () => {
    const { end, status } = scripted(pieces);
    end('stalled', 1.5, 'no-progress');
    expect([end('optimal', -2), status()]).toEqual([undefined, 'optimal']);
  });

  it('is not infeasible if any attempt met the constraints', () => {
    const { end, status } = scripted(pieces, { restarts: 1 });
    end('stalled', 1.5, 'no-progress');
    expect([end('infeasible', 0), status()]).toEqual([undefined, 'stalled']);
  });

  it('is infeasible if one attempt showed that, and the others came no nearer', () => {
    const { end, status } = scripted(pieces, { restarts: 1 });
    end('infeasible', 0.5);
    expect([end('stalled', 0.1, 'no-progress'), status()]).toEqual([undefined, 'infeasible']);
  });
});

describe('of two points, the better is', () => {
  it.each<[string, number, number, FunctionProblem]>([
    ['the feasible one', 2, -0.9, pieces],
    ['the one with the lower objective', -1.5, 1, pieces],
    [
      'the one with the higher objective, when maximising',
      1,
      -1.5,
      { ...pieces, minimize: undefined, maximize: linear(1) },
    ],
    ['the less violated one', 0.9, -0.5, pieces],
  ])('%s', (_, better, worse, problem) => {
    const formulation = asScaled(problem);
    const [a, b] = [better, worse].map((x) => assessAt(formulation, TOLERANCE, vector(x)));
    expect([isBetter(a, b, TOLERANCE), isBetter(b, a, TOLERANCE)]).toEqual([true, false]);
  });
});
