// A change of units or of origin changes nothing but rounding. Each problem is built around its known answer.
import { seededRandom, type FunctionProblem, type Result } from '@alm/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solve, type Model, type Options } from '../src/index.js';

/** A function of the natural variables u, as a formula in their names and as a plain function. */
interface Expression {
  text(u: string[]): string;
  value(u: number[]): number;
}

/** Minimise `objective` with each of `rows` at most 0, and the `cone`'s first entry at least the norm of the others. */
interface Natural {
  readonly start: number[];
  readonly lower: number[];
  readonly objective: Expression;
  readonly rows: Expression[];
  readonly cone?: Expression[];
  readonly solution: number[];
  /** One for each of `rows`. */
  readonly multipliers: number[];
}

/** The user's x is `variables`·(u + `origin`), and f is `objective`·(f + `constant`). Each row and its bound get `offset`. */
interface Units {
  readonly variables: number[];
  readonly origin: number[];
  readonly rows: number[];
  readonly offset: number;
  readonly objective: number;
  readonly constant: number;
}

const SIZE = 3;
const RUNS = 25;
const dot = (a: number[], b: number[]) => a.reduce((sum, entry, j) => sum + entry * b[j], 0);

/** ⟨slope, u − centre⟩ + Σ curvatureⱼ·(uⱼ − centreⱼ)^power + level. */
function polynomial(centre: number[], slope: number[], level = 0, curvature: number[] = [], power = 2): Expression {
  return {
    text: (u) =>
      [
        ...slope.flatMap((entry, j) => (entry ? `(${entry}) * (${u[j]} - (${centre[j]}))` : [])),
        ...curvature.flatMap((entry, j) => (entry ? `${entry} * (${u[j]} - (${centre[j]}))^${power}` : [])),
        `(${level})`,
      ].join(' + '),
    value(u) {
      const d = u.map((entry, j) => entry - centre[j]);
      return (
        dot(slope, d) +
        dot(
          curvature,
          d.map((entry) => entry ** power),
        ) +
        level
      );
    },
  };
}

function draws(seed: number) {
  const random = seededRandom(seed);
  const positive = () => Array.from({ length: SIZE }, () => 0.5 + random());
  const signed = () => positive().map((entry) => (random() < 0.5 ? -entry : entry));
  return { positive, signed, start: signed().map((entry) => (seed % 2 ? 2 * entry : 0)) };
}

const FREE = [-Infinity, -Infinity, -Infinity];

/** A strictly convex problem whose KKT conditions hold at a chosen point, with one row active, one idle, and a bound. */
function solvable(seed: number, curved: boolean): Natural {
  const { positive, signed, start } = draws(seed);
  const [solution, normal, [multiplier, force]] = [signed(), signed(), positive()];
  const slope = normal.map((entry, j) => -multiplier * entry + (j === 0 ? force : 0));
  return {
    start,
    lower: [solution[0], -Infinity, solution[2] - 5],
    objective: polynomial(solution, slope, 0, positive()),
    rows: [polynomial(solution, normal, 0, curved ? positive() : [], 4), polynomial(solution, signed(), -1)],
    solution,
    multipliers: [multiplier, 0],
  };
}

/** A linear function is least on a ball at the point opposite its gradient. */
function onBall(seed: number): Natural {
  const { positive, signed, start } = draws(seed);
  const [centre, slope, [radius]] = [signed(), signed(), positive()];
  const axes = centre.map((_, j) =>
    polynomial(
      centre,
      centre.map((_, k) => +(j === k)),
    ),
  );
  return {
    start,
    lower: FREE,
    objective: polynomial(centre, slope),
    rows: [],
    cone: [polynomial(centre, [], radius), ...axes],
    solution: centre.map((entry, j) => entry - (radius * slope[j]) / Math.hypot(...slope)),
    multipliers: [],
  };
}

/** A half-space that lies beyond a ball, or beyond two other half-spaces. */
function infeasible(seed: number, kind: 'linear' | 'curved' | 'conic'): Natural {
  const { positive, signed } = draws(seed + 1);
  const ball = onBall(seed);
  const [point, a, b] = [ball.solution, signed(), signed()];
  if (kind === 'conic') {
    const level = ball.objective.value(point);
    const below = {
      text: (u: string[]) => `${ball.objective.text(u)} - (${level - 0.1})`,
      value: (u: number[]) => ball.objective.value(u) - (level - 0.1),
    };
    return { ...ball, rows: [below] };
  }
  const opposite = polynomial(
    point,
    a.map((entry, j) => -entry - b[j]),
    0.1,
  );
  const rows = [polynomial(point, a, 0, kind === 'curved' ? positive() : []), polynomial(point, b), opposite];
  return { ...ball, cone: undefined, objective: polynomial(point, signed(), 0, positive()), rows };
}

/** Raising the last variable keeps every row and lowers f for ever. */
function unbounded(seed: number, curved: boolean): Natural {
  const { positive, signed, start } = draws(seed);
  const centre = signed();
  const falling = () => signed().with(2, -positive()[0]);
  return {
    start,
    lower: [-Infinity, centre[1] - 1, centre[2]],
    objective: polynomial(centre, falling(), 0, positive().with(2, 0)),
    rows: [polynomial(centre, falling(), 0, curved ? positive().with(2, 0) : []), polynomial(centre, falling(), -1)],
    solution: [],
    multipliers: [],
  };
}

const stated = (u: number[], { variables, origin }: Units) => u.map((entry, j) => variables[j] * (entry + origin[j]));
const natural = (x: number[], { variables, origin }: Units) => x.map((entry, j) => entry / variables[j] - origin[j]);

function asFormulas({ start, lower, objective, rows, cone }: Natural, units: Units): Model {
  const u = start.map((_, j) => `(x[${j}] / ${units.variables[j]} - (${units.origin[j]}))`);
  const constraints: Record<string, string> = {};
  rows.forEach((row, i) => {
    constraints[`r${i}`] = `${units.rows[i]} * (${row.text(u)} + ${units.offset}) <= ${units.rows[i] * units.offset}`;
  });
  if (cone) constraints.cone = `soc(${cone.map((entry) => `${units.rows[2]} * (${entry.text(u)})`).join(', ')})`;
  return {
    variables: { x: { size: SIZE, start: stated(start, units), lower: stated(lower, units) } },
    minimize: `${units.objective} * (${objective.text(u)} + ${units.constant})`,
    constraints,
  };
}

function asFunctions({ start, lower, objective, rows, cone }: Natural, units: Units): FunctionProblem {
  const scalar = rows.map((row, i) => [
    `r${i}`,
    {
      value: (x: number[]) => units.rows[i] * (row.value(natural(x, units)) + units.offset),
      upper: units.rows[i] * units.offset,
    },
  ]);
  const conic = cone && {
    cone: {
      value: (x: number[]) => cone.map((entry) => units.rows[2] * entry.value(natural(x, units))),
      in: 'second-order',
    },
  };
  return {
    start: stated(start, units),
    lower: stated(lower, units),
    minimize: (x) => units.objective * (objective.value(natural(x, units)) + units.constant),
    constraints: { ...Object.fromEntries(scalar), ...conic },
  };
}

const three = <T>(each: fc.Arbitrary<T>) => fc.array(each, { minLength: SIZE, maxLength: SIZE });
const factor = fc.integer({ min: -8, max: 8 }).map((power) => Number(`1e${power}`));
const anyUnits: fc.Arbitrary<Units> = fc.record({
  variables: three(factor),
  origin: three(fc.constantFrom(0, 0, -30, 1e3, 1e6)),
  rows: three(factor),
  offset: fc.constantFrom(0, 100),
  objective: factor,
  constant: fc.constantFrom(0, 1e4),
});

function forAll(check: (seed: number, units: Units) => void): void {
  const property = fc.property(fc.noShrink(fc.nat(1e6)), anyUnits, (seed, units) => void check(seed, units));
  fc.assert(property, { seed: 12, numRuns: RUNS, includeErrorInReport: true });
}

function expectSolution({ solution, multipliers }: Natural, units: Units, result: Result): void {
  expect(result.status).toBe('optimal');
  expect(natural(result.x, units)).toEqual(solution.map((entry) => expect.closeTo(entry, 3)));
  const found = multipliers.map((_, i) => ((result.multipliers[`r${i}`] as number) * units.rows[i]) / units.objective);
  expect(found).toEqual(multipliers.map((entry) => expect.closeTo(entry, 2)));
}

describe.each([
  ['formulas', asFormulas],
  ['functions', asFunctions],
])('in any units, as %s', (_, state) => {
  const run = (problem: Natural, units: Units, options?: Options) =>
    solve(state(problem, units), { maxInnerIterations: 5000, ...options }) as Result;

  describe.each<[string, (seed: number) => Natural]>([
    ['a quadratic program', (seed) => solvable(seed, false)],
    ['a problem with a curved row', (seed) => solvable(seed, true)],
    ['a problem with a cone', onBall],
  ])('%s', (_, make) => {
    it('has the same solution and multipliers', () => {
      forAll((seed, units) => expectSolution(make(seed), units, run(make(seed), units)));
    });

    it('has them from a warm start too, taken from a problem nearby', () => {
      forAll((seed, units) => {
        const problem = make(seed);
        const { text, value } = problem.objective;
        const objective: Expression = {
          text: (u) => `${text(u)} + 0.01 * ${u[1]}`,
          value: (u) => value(u) + 0.01 * u[1],
        };
        expectSolution(problem, units, run(problem, units, { warmStart: run({ ...problem, objective }, units) }));
      });
    });

    it('has them with lbfgs, which may now and then be unable to tell', () => {
      let undecided = 0;
      forAll((seed, units) => {
        const result = run(make(seed), units, { inner: 'lbfgs' });
        if (result.status === 'stalled' || result.status === 'iteration-limit') undecided++;
        else expectSolution(make(seed), units, result);
      });
      expect(undecided).toBeLessThanOrEqual(RUNS / 10);
    });
  });

  it.each(['linear', 'curved', 'conic'] as const)('%s constraints that conflict are infeasible', (kind) => {
    forAll((seed, units) => expect(run(infeasible(seed, kind), units).status).toBe('infeasible'));
  });

  it.each([
    ['linear', false],
    ['curved', true],
  ])('a descent without end within %s constraints is unbounded', (_, curved) => {
    forAll((seed, units) => expect(run(unbounded(seed, curved), units).status).toBe('unbounded'));
  });
});
