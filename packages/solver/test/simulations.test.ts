import { describe, expect, test } from 'vitest';
import { oncePerPoint, solve, type FunctionProblem, type Result } from '../src/index.js';

const INPUTS = 40;
const shift = (list: readonly number[]): number[] => [...list.slice(1), list[list.length - 1]];
const advance = ([p, v]: number[], u: number): number[] => [p + 0.1 * v, v + 0.1 * (u - Math.sin(p))];

/** A pendulum over a horizon, with a limit on its speed. It keeps each point that it simulates. */
function plant(inputs = INPUTS) {
  const self = {
    state: [1, 0],
    points: [] as string[],
    simulate(forces: number[]) {
      self.points.push(forces.join());
      let [now, cost] = [self.state, 0];
      const speeds = forces.map((u) => {
        now = advance(now, u);
        cost += now[0] ** 2 + now[1] ** 2 + 0.1 * u ** 2;
        return now[1];
      });
      return { cost, speeds };
    },
    problem: (run = oncePerPoint((forces: number[]) => self.simulate(forces))): FunctionProblem => ({
      start: Array(inputs).fill(0),
      lower: -1,
      upper: 1,
      minimize: (forces) => run(forces).cost,
      constraints: {
        slow: { value: (forces) => run(forces).speeds, lower: -0.5 },
        back: { value: (forces) => run(forces).speeds[inputs - 1], upper: 1 },
      },
    }),
  };
  return self;
}

describe('a simulation that feeds several functions', () => {
  test('runs once for each point', () => {
    const [shared, bare] = [plant(8), plant(8)];
    const result = solve(shared.problem());
    expect(result.status).toBe('optimal');
    expect(result.x).toEqual(solve(bare.problem(bare.simulate)).x);
    expect(bare.points.length / shared.points.length).toBeCloseTo(3, 1);
    expect(new Set(shared.points).size).toBeGreaterThan(0.98 * shared.points.length);
  });

  test('is not remembered from one solve to the next, nor outside one', () => {
    let target = 1;
    const miss = oncePerPoint(([a]: number[]) => a - target);
    const problem = { start: [1], minimize: (x: number[]) => miss(x) ** 2 };
    expect(solve(problem, { maxIterations: 0 }).objective).toBe(0);
    target = 3;
    expect(miss([1])).toBe(-2);
    target = 4;
    expect(miss([1])).toBe(-3);
    expect(solve(problem, { maxIterations: 0 }).objective).toBe(9);
  });

  test('runs again for other arguments, even in an object that was changed in place', () => {
    const run = oncePerPoint((given: { x: number[] }, offset: number) => given.x[0] - offset);
    const holder = { x: [0] };
    const minimize = ([a]: number[]) => (
      (holder.x[0] = a),
      run(holder, 1) ** 2 + run(holder, 5) ** 2 + 0 * run(holder, 1)
    );
    expect(solve({ start: [0], minimize }).x[0]).toBeCloseTo(3, 6);
  });
});

describe('maxEvaluations', () => {
  test.each([2, 3, 10, 50, 130, 400, 900])(
    'of %i is kept, with a point that has its own objective',
    (maxEvaluations) => {
      const pendulum = plant();
      const result = solve(pendulum.problem(), { maxEvaluations });
      expect(result.status).toBe('iteration-limit');
      expect(result.message).toContain(`Reached the limit of ${maxEvaluations} evaluations`);
      expect(pendulum.points.length).toBeLessThanOrEqual(maxEvaluations);
      expect(pendulum.points.length).toBeGreaterThan(0.9 * maxEvaluations - 3);
      expect(result.objective).toBeCloseTo(pendulum.simulate(result.x).cost, 10);
    },
  );

  test('gives a better point the higher it is, and changes nothing until it is reached', () => {
    const valley = { start: [-1.2, 1], minimize: ([a, b]: number[]) => 100 * (b - a * a) ** 2 + (1 - a) ** 2 };
    const objectives = [5, 40, 80, 160].map((maxEvaluations) => solve(valley, { maxEvaluations }).objective);
    objectives.slice(1).forEach((objective, k) => expect(objective).toBeLessThan(objectives[k]));
    expect(solve(valley, { maxEvaluations: 5000 })).toMatchObject({ status: 'optimal', x: solve(valley).x });
  });

  test('counts residuals, derivatives and the functions of a model', () => {
    let calls = 0;
    const counted =
      <Given, Output>(f: (given: Given) => Output) =>
      (given: Given) => (calls++, f(given));
    const residuals = ([a, b]: number[]) => [10 * (b - a * a), 1 - a];
    const value = (x: number[]) => residuals(x)[0] ** 2 + residuals(x)[1] ** 2;
    const gradient = ([a, b]: number[]) => [-400 * a * (b - a * a) - 2 * (1 - a), 200 * (b - a * a)];
    for (const problem of [
      { start: [-1.2, 1], minimize: { residuals: counted(residuals) } },
      { start: [-1.2, 1], minimize: { value, gradient: counted(gradient) } },
      { variables: { x: { size: 2, start: [-1.2, 1] } }, minimize: counted(({ x }: { x: number[] }) => value(x)) },
    ]) {
      calls = 0;
      expect(solve(problem as FunctionProblem, { maxEvaluations: 20 }).status).toBe('iteration-limit');
      expect(calls).toBeLessThanOrEqual(20);
    }
  });

  test.each([1, 2.5, -3, '9'])('cannot be %j', (maxEvaluations) => {
    expect(() => solve(plant().problem(), { maxEvaluations } as never)).toThrow(
      /maxEvaluations: must be a whole number/,
    );
  });
});

describe('plain functions that are solved at every tick', () => {
  const shifted = ({ x, multipliers }: Result) => ({
    x: shift(x),
    multipliers: { slow: shift(multipliers.slow as number[]) },
  });

  test.each<[string, boolean, (last: Result) => object]>([
    ['one object, from a shifted result', false, shifted],
    ['one object, from a shifted x', false, ({ x }) => ({ x: shift(x) })],
    ['a new object, from the last result', true, (last) => last],
  ])('take a fraction of the calls as %s', (_, anew, startOf) => {
    const [pendulum, fresh] = [plant(), plant()];
    const problem = pendulum.problem();
    let last: Result = solve(problem);
    for (let tick = 0; tick < 8; tick++) {
      fresh.state = pendulum.state = advance(pendulum.state, last.x[0]);
      pendulum.points.length = 0;
      last = solve(anew ? pendulum.problem() : problem, { warmStart: startOf(last) });
      expect(last.status).toBe('optimal');
    }
    const cold = solve(fresh.problem());
    expect(last.objective / cold.objective).toBeCloseTo(1, 5);
    expect(pendulum.points.length).toBeLessThan(fresh.points.length / 2);
  });

  test('are solved from cold just as if they never had been', () => {
    const problem = plant(8).problem();
    const first = solve(problem);
    solve(problem, { warmStart: first });
    expect(solve(problem).x).toEqual(first.x);
  });

  test('take no scales from a problem whose rows are not one cone', () => {
    const frame = { start: [1, 1], minimize: ([a, b]: number[]) => (a - 3) ** 2 + (b - 4) ** 2 };
    const value = ([a, b]: number[]) => [1, 0.6 * a, 8 * b];
    const warmStart = { x: solve({ ...frame, constraints: [{ value, lower: 0 }] }).x };
    const disc = { ...frame, constraints: [{ value, in: 'second-order' }] };
    const warm = solve(disc, { warmStart });
    expect(Math.hypot(...value(warm.x).slice(1))).toBeCloseTo(1, 5);
    expect(warm.objective).toBeCloseTo(solve(disc).objective, 4);
  });

  test('are solved rightly when their curvature and their scale jump', () => {
    let [weights, target] = [[1, 1, 1, 1], 1];
    const minimize = (x: number[]) =>
      x.reduce((sum, value, j) => sum + weights[j] * Math.cosh(value / target - j - 1), 0);
    const problem = { start: [0, 0, 0, 0], minimize };
    let last = solve(problem);
    for ([weights, target] of [
      [[1, 1, 1, 1], 1.1],
      [[1, 1e-3, 1, 1], 1.2],
      [[1e3, 1, 1e-2, 1], 1.3],
      [[1, 1, 1, 1], 1e3],
      [[1e-6, 1e-6, 1e-6, 1e-6], 900],
    ] as [number[], number][]) {
      last = solve(problem, { warmStart: last });
      expect(last.status).toBe('optimal');
      last.x.forEach((value, j) => expect(value / target).toBeCloseTo(j + 1, 3));
    }
  });
});
