import type { SparseJacobian } from '@alm/core';
import { describe, expect, it } from 'vitest';
import { AlmError, checkDerivatives, compile, createModel, duality, solve } from '../src/index.js';

const near = (values: readonly number[], digits = 5): unknown[] => values.map((value) => expect.closeTo(value, digits));
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function errorOf(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (error instanceof AlmError) return error.message;
    throw error;
  }
  return 'no error';
}

describe('a model with functions', () => {
  const objective = ({ x }: { x: number[] }): number => x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2];
  const product = { value: ({ x }: { x: number[] }) => x[0] * x[1] * x[2] * x[3], lower: 25 };
  const sphere = { value: ({ x }: { x: number[] }) => sum(x.map((entry) => entry ** 2)), equals: 40 };
  const choices = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => [k & 1, k & 2, k & 4]);

  it.each(choices)("solves Hock and Schittkowski's problem 71 with the functions %i %i %i", (a, b, c) => {
    const result = solve({
      variables: { x: { size: 4, lower: 1, upper: 5, start: [1, 5, 5, 1] } },
      minimize: a ? objective : 'x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2]',
      constraints: { product: b ? product : 'prod(x) >= 25', sphere: c ? sphere : 'sum(x^2) == 40' },
    });
    expect(result).toMatchObject({
      status: 'optimal',
      objective: expect.closeTo(17.0140173, 4),
      values: { x: near([1, 4.7429996, 3.82115, 1.3794083], 4) },
      multipliers: { product: expect.closeTo(-0.5522937, 4), sphere: expect.closeTo(0.1614686, 4) },
    });
  });

  it.each(['newton', 'newton-cg', 'lbfgs'])('maximises with %s, and keeps the rows in their order', (inner) => {
    const result = solve(
      {
        variables: { a: {}, x: { size: 2 }, b: {} },
        maximize: {
          uses: ['a', 'x', 'b'],
          value: ({ a, x, b }) => -((a - 5) ** 2 + (x[0] - 5) ** 2 + (x[1] - 5) ** 2 + (b - 5) ** 2),
        },
        constraints: [
          { uses: ['b'], value: ({ b }) => b, upper: 4 },
          'a <= 1',
          { uses: ['x'], value: ({ x }) => x, upper: [2, 3] },
        ],
      },
      { inner },
    );
    expect(result.status).toBe('optimal');
    expect([result.objective, ...result.x]).toEqual(near([-30, 1, 2, 3, 4], 4));
    expect(Object.values(result.multipliers).flat()).toEqual(near([2, 8, 6, 4], 3));
  });

  it('keeps the exact derivatives of its formulas, and joins those of its functions to them', () => {
    const problem = compile({
      variables: { y: { size: 20, start: 0.3 }, a: { start: 0.5 }, b: { start: 2 } },
      minimize: 'sum(y^4) + a * y[0]',
      constraints: {
        own: { uses: ['a', 'b'], value: ({ a, b }) => [a * b * b, Math.sin(a)], upper: 9 },
        wave: 'sin(1e6 * y[0]) <= 2',
      },
    });
    const { rowStart, columns, evaluate } = problem.jacobian?.() as SparseJacobian;
    const values = new Float64Array(columns.length);
    evaluate(problem.start, new Float64Array(22), values);
    expect([...columns.subarray(rowStart[2])]).toEqual([0]);
    expect(values.at(-1)).toBe(1e6 * Math.cos(1e6 * 0.3));
    const smooth = compile({
      variables: { y: { size: 20, start: 0.3 }, a: { start: 0.5 }, b: { start: 2 } },
      minimize: 'sum(y^4) + a * y[0]',
      constraints: {
        own: { uses: ['a', 'b'], value: ({ a, b }) => [a * b * b, Math.sin(a)], upper: 9 },
        last: 'b * y[1] <= 2',
      },
    });
    expect(smooth.hessian).toBeDefined();
    expect(checkDerivatives(smooth).mistakes).toEqual([]);
  });

  it('calls a function no more often because the formulas beside it are large', () => {
    const [small, large] = [20, 600].map((size) => {
      let calls = 0;
      const result = solve({
        variables: { y: { size }, p: { size: 2 } },
        minimize: 'mean((y - 1)^2) + sum((p - [3, 4])^2)',
        constraints: { disc: { uses: ['p'], value: ({ p }) => (calls++, p[0] ** 2 + p[1] ** 2), upper: 1 } },
      });
      expect(result).toMatchObject({ status: 'optimal', values: { p: near([0.6, 0.8]) } });
      return calls;
    });
    expect(large).toBeLessThan(1.5 * small);
  });

  it('gives values their shapes, and a matrix in a cone its multipliers', () => {
    const result = solve({
      parameters: {
        C: [
          [2, 1],
          [1, 2],
        ],
      },
      variables: { S: { size: 2, symmetric: true } },
      minimize: ({ S, C }) => sum(S.flatMap((row, i) => row.map((entry, j) => entry * C[i][j]))),
      constraints: { cone: { value: ({ S }) => S, in: 'psd' }, trace: 'trace(S) == 1' },
    });
    expect(result.status).toBe('optimal');
    expect(result.values.S.flat()).toEqual(near([0.5, -0.5, -0.5, 0.5], 4));
    expect(result.multipliers.cone.flat()).toEqual(near([-1, -1, -1, -1], 4));
  });

  it('fits residuals as least squares, within a formula', () => {
    const result = solve({
      parameters: { y: [80, 40, 20, 10] },
      variables: { unused: { lower: 0, upper: 1 }, a: { start: 50 }, k: { start: 1, lower: 0 } },
      minimize: { uses: ['a', 'k'], residuals: ({ a, k, y }) => y.map((each, t) => a * Math.exp(-k * t) - each) },
    });
    expect(result).toMatchObject({ status: 'optimal', inner: 'least-squares' });
    expect([result.values.a, result.values.k]).toEqual(near([80, Math.LN2]));
  });

  it('follows new parameters in its functions and their bounds, from a warm start', () => {
    const problem = compile({
      parameters: { target: [3, 4], radius: 1 },
      variables: { x: { size: 2 } },
      minimize: ({ x, target }) => (x[0] - target[0]) ** 2 + (x[1] - target[1]) ** 2,
      constraints: { disc: { value: ({ x }) => x[0] ** 2 + x[1] ** 2, upper: 'radius^2' }, floor: 'x >= -radius' },
    });
    let result = solve(problem);
    for (const [target, radius] of [
      [[3, 4], 2],
      [[-4, 3], 2],
      [[-4, 3], 1],
    ] as const) {
      result = solve(problem.setParameters({ target, radius }), { warmStart: result });
      expect(result.status).toBe('optimal');
      expect(result.values.x).toEqual(near(target.map((entry) => (entry * radius) / 5)));
      expect(result.multipliers.disc).toBeCloseTo(5 / radius - 1, 4);
    }
  });

  it('stays as it was if new parameters would change the size of a function', () => {
    const problem = compile({
      parameters: { n: 1 },
      variables: { x: {} },
      minimize: 'x',
      constraints: { low: { value: ({ x, n }) => Array.from({ length: n }, () => x), lower: 'n' } },
    });
    expect(errorOf(() => problem.setParameters({ n: 2 }))).toMatch(/'low' would become a vector of 2/);
    expect(solve(problem).values.x).toBeCloseTo(1, 5);
  });

  it.each([true, false])('keeps no value from one solve to the next, with scaling: %s', (scaling) => {
    let target = 1;
    const problem = compile({
      variables: { x: {} },
      simulate: ({ x }) => [x - target],
      minimize: { residuals: (_, misses) => misses },
    });
    const first = solve(problem, { scaling });
    target = 2;
    expect(solve(problem, { scaling, warmStart: first }).values.x).toBeCloseTo(2, 5);
  });

  it('has the kinks of its formulas rewritten, also after new parameters', () => {
    const problem = compile({
      parameters: { least: 1 },
      variables: { x: { size: 2, start: 2 } },
      minimize: 'abs(x[0]) + 3 * abs(x[1])',
      constraints: { far: { value: ({ x, least }) => Math.exp(x[0] + x[1] - least), lower: 1 } },
    });
    for (const least of [1, 2]) {
      const result = solve(problem.setParameters({ least }));
      expect(result).toMatchObject({ status: 'optimal', rewrites: ['kinks'], x: near([least, 0]) });
      expect(result.multipliers).toEqual({ far: expect.closeTo(-1, 4) });
    }
  });

  it('has its long sums rewritten after its kinks', () => {
    const result = solve({
      variables: { y: { size: 1000 }, t: { start: 1 } },
      minimize: '(sum(y) - 1001)^2 + sum(y^2) + abs(t)',
      constraints: { far: { uses: ['t'], value: ({ t }) => t ** 3 + t, lower: 10 } },
    });
    expect(result).toMatchObject({ status: 'optimal', rewrites: ['kinks', 'sums'] });
    expect([result.objective, result.values.t, result.values.y[7]]).toEqual(near([1003, 2, 1], 3));
  });

  it('is scaled', () => {
    const result = solve({
      variables: { farads: { typical: 1e-9 }, ohms: { start: 1e6, lower: 1 } },
      minimize: ({ farads, ohms }) => Math.cosh(farads * 1e9 - 2) + Math.cosh(ohms / 1e6 - 3),
      constraints: { most: 'ohms <= 2e6' },
    });
    expect([result.values.farads * 1e9, result.values.ohms / 1e6]).toEqual(near([2, 2], 4));
  });

  it.each([1e-8, 1, 1e8])('finds the size %d of a variable that only formulas have', (unit) => {
    const result = solve({
      parameters: { unit },
      variables: { q: {}, x: {} },
      minimize: '(q / unit - 3)^2 + (q / unit - x)^4 + (x - 3)^2',
      constraints: { top: { uses: ['x'], value: ({ x }) => Math.exp(x), upper: 1 } },
    });
    // With x = 0, 2(q − 3) + 4q³ = 0 at q = 1.
    expect(result.status).toBe('optimal');
    expect([result.values.q / unit, result.values.x, result.multipliers.top]).toEqual(near([1, 0, 10], 3));
  });

  it('is not taken for its formulas alone', () => {
    const problem = compile({
      variables: { x: { lower: -10, upper: 10 } },
      minimize: 'x',
      constraints: { low: { value: ({ x }) => x, lower: 1 } },
    });
    expect(solve(problem)).toMatchObject({ status: 'optimal', objective: expect.closeTo(1, 5) });
    expect(errorOf(() => solve(problem, { inner: 'global' }))).toMatch(/needs a problem stated in formulas/);
    expect(duality(problem).dualFunction(-1, 1)).toMatchObject({ certified: false });
  });
});

describe('a simulation', () => {
  /** Two pushes from rest must reach 1 with the least effort, and the first place may be at most 0.25. */
  function drive(u: readonly number[]): { effort: number; places: number[] } {
    return { effort: u[0] ** 2 + u[1] ** 2, places: [u[0], 2 * u[0] + u[1]] };
  }

  it('runs once for each point, for the objective and all constraints', () => {
    const calls = { simulate: 0, minimize: 0 };
    const result = solve({
      variables: { u: { size: 2 }, spare: {} },
      simulate: { uses: ['u'], value: ({ u }) => (calls.simulate++, drive(u)) },
      minimize: (_, { effort }) => (calls.minimize++, effort),
      constraints: {
        wall: { value: (_, { places }) => places[0], upper: 0.25 },
        goal: { value: (_, { places }) => places[1], equals: 1 },
        tie: 'spare == sum(u)',
      },
    });
    expect(result).toMatchObject({ status: 'optimal', x: near([0.25, 0.5, 0.75]) });
    expect([result.multipliers.wall, result.multipliers.goal]).toEqual(near([1.5, -1], 4));
    // One more finds the sizes of the constraints.
    expect(calls.simulate).toBeLessThanOrEqual(calls.minimize + 1);
  });

  it('is shared in the builder, where functions may use parts of variables', () => {
    const model = createModel();
    const [u, wall] = [model.variable('u', { size: 2 }), model.parameter('wall', 0.25)];
    const run = model.simulate({ uses: { u }, value: ({ u }) => drive(u) });
    model.minimize({ uses: run, value: (_, { effort }) => effort });
    model.constrain('goal', { uses: run, value: (_, { places }) => places[1], equals: 1 });
    model.constrain('wall', { uses: { first: u.at(0) }, value: ({ first }) => first, upper: wall });
    const problem = model.compile({ variables: { u } });
    expect(solve(problem).values.u).toEqual(near([0.25, 0.5]));
    expect(solve(problem.setParameters({ wall: 1 })).values.u).toEqual(near([0.4, 0.2]));
    expect(errorOf(() => model.compile({ variables: { v: u } }))).toMatch(/^variables.v: must be the variable/);
    expect(errorOf(() => createModel().minimize({ uses: run, value: () => 0 }))).toMatch(/belongs to another model/);
  });
});

describe('the finite differences of a model', () => {
  /** A control problem whose dynamics are a function, or else a formula. */
  function control(n: number, count?: () => void) {
    type Values = { x: number[]; u: number[] };
    const defects = ({ x, u }: Values): number[] => (count?.(), u.map((v, k) => x[k + 1] - x[k] - (v - x[k] ** 3) / n));
    return compile({
      parameters: { n, first: 1 },
      variables: { x: { size: n + 1 }, u: { size: n } },
      minimize: '(sum(u^2) + sum(x^2) + 0.1 * norm1(u)) / n',
      constraints: {
        begin: 'x[0] == first',
        move: count ? { value: defects, equals: 0 } : 'diff(x) == (u - x[:-1]^3) / n',
      },
    });
  }

  it('take calls by the bandwidth, and fewer when it is solved again', () => {
    const [small, large] = [30, 300].map((n) => {
      let calls = 0;
      const [mixed, formulas] = [control(n, () => calls++), control(n)];
      const first = solve(mixed);
      expect(first).toMatchObject({
        status: 'optimal',
        rewrites: ['kinks'],
        objective: expect.closeTo(solve(formulas).objective, 5),
      });
      const cold = calls;
      let result = first;
      for (const value of [1.01, 1.02]) {
        calls = 0;
        result = solve(mixed.setParameters({ first: value }), { warmStart: result });
        expect(result.objective).toBeCloseTo(solve(formulas.setParameters({ first: value })).objective, 5);
      }
      expect(calls).toBeLessThan(cold);
      return cold;
    });
    expect(large).toBeLessThan(3 * small);
  });

  it('find a dependence that a branch, or a parameter of 0, has hidden', () => {
    const size = 60;
    const problem = compile({
      parameters: { weight: 0 },
      variables: { spare: {}, x: { size } },
      minimize: {
        uses: ['x'],
        terms: ({ x, weight }) => x.map((v, k) => (v - 3) ** 2 + (k === 0 ? weight * Math.max(0, x[40] - 1) ** 3 : 0)),
      },
      constraints: { tie: 'spare == x[40]' },
    });
    const first = solve(problem);
    expect(first.values.spare).toBeCloseTo(3, 4);
    problem.setParameters({ weight: 2 / 3 });
    // 2(x − 3) + 2(x − 1)² = 0 at x = 2.
    for (const warmStart of [first, undefined]) {
      expect(solve(problem, { warmStart })).toMatchObject({
        status: 'optimal',
        values: { spare: expect.closeTo(2, 4) },
      });
    }
  });

  it.each([4, 20, 90])('keep each function and the simulation to maxEvaluations: %i', (maxEvaluations) => {
    const calls = [0, 0, 0, 0];
    const result = solve(
      {
        variables: { x: { size: 40, start: 2 }, y: { start: 2 } },
        simulate: { uses: ['x'], value: ({ x }) => (calls[0]++, x.map(Math.cosh)) },
        minimize: (_, heights) => (calls[1]++, sum(heights)),
        constraints: {
          low: { value: (_, heights) => (calls[2]++, heights), lower: 1.5 },
          own: { uses: ['y'], value: ({ y }) => (calls[3]++, y ** 3), equals: 1 },
          near: 'abs(x[0] - y) <= 1',
        },
      },
      { maxEvaluations },
    );
    expect(result.status).toBe('iteration-limit');
    expect(Math.max(...calls)).toBeLessThanOrEqual(maxEvaluations);
    expect(result.objective).toBeCloseTo(sum(result.values.x.map(Math.cosh)), 9);
  });

  it('keep to maxEvaluations wherever it falls among the solves on either side of a kink', () => {
    function run(maxEvaluations?: number): { calls: number; status: string } {
      let calls = 0;
      const cost = ({ x, y }: { x: number; y: number }): number => (x - 0.2) ** 2 + (y - 0.1) ** 2;
      const { status, objective, values } = solve(
        {
          variables: { x: { start: 1 }, y: { start: 1 } },
          minimize: (values) => (calls++, cost(values)),
          constraints: { corner: 'y == abs(x) + 1' },
        },
        { maxEvaluations },
      );
      expect(objective).toBeCloseTo(cost(values), 12);
      if (status === 'optimal') expect(objective).toBeCloseTo(0.85, 5);
      return { calls, status };
    }
    const whole = run();
    expect(whole.status).toBe('optimal');
    for (let limit = 4; limit < whole.calls; limit += Math.ceil(whole.calls / 25)) {
      const { calls, status } = run(limit);
      expect([calls <= limit, status], `with ${limit}`).toEqual([true, 'iteration-limit']);
    }
  });

  it('are left alone in a problem whose functions have been replaced', () => {
    const inner = compile({ variables: { x: {} }, minimize: ({ x }) => (x - 1) ** 2 });
    const { start, blocks, composite } = inner;
    const result = solve({ start, blocks, composite, evaluate: (x, rows) => inner.evaluate(x, rows) + 2 * x[0] });
    expect(result.x).toEqual(near([0]));
  });
});

describe('a mistake is named with its place', () => {
  const variables = { x: {}, y: {} };
  const value = ({ x }: { x: number }): number => x;
  const limit = (constraint: unknown): object => ({ variables, minimize: 'x^2', constraints: { a: constraint } });

  it.each<[object, RegExp]>([
    [{ variables, minimise: value }, /^minimise: unknown key 'minimise'. Did you mean 'minimize'/],
    [{ variables, minimise: 'x' }, /Did you mean 'minimize'/],
    [{ variables, start: [0], minimize: value }, /^start: unknown key 'start'/],
    [{ start: [0], minimise: value }, /Did you mean 'minimize'/],
    [{ varables: variables, minimize: value }, /Did you mean 'variables'/],
    [
      { start: [0], minimize: () => 0, constraints: { a: { value, uper: 1 } } },
      /^constraints.a: .*Did you mean 'upper'/,
    ],
    [{ start: [0], minimize: () => 0, constraints: { a: { value: () => 0 } } }, /^constraints.a: needs exactly one/],
    [limit({ value, uper: 1 }), /^constraints.a.uper: .*Did you mean 'upper'/],
    [limit({ valeu: value, upper: 1 }), /Did you mean 'value'/],
    [limit({ value }), /^constraints.a: needs exactly one of 'equals'/],
    [limit(value), /^constraints.a: a function needs a demand/],
    [limit({ value: 'x', upper: 1 }), /^constraints.a.value: must be a function.*a formula stands alone/],
    [limit({ value, upper: 'y' }), /^constraints.a.upper: cannot depend on variables/],
    [limit({ value, upper: [1, 2] }), /^constraints.a.upper: must be a number/],
    [limit({ value, gradient: value, upper: 1 }), /^constraints.a.gradient: .* takes no derivatives/],
    [limit({ value, uses: ['z'], upper: 1 }), /^constraints.a.uses\[0\]: unknown name 'z'/],
    [limit({ value, uses: ['y'], upper: 1 }), /^constraints.a.uses: the function reads the variable 'x'/],
    [limit({ value: () => undefined, upper: 1 }), /^constraints.a.value: expected a number, not undefined/],
    [
      JSON.parse(JSON.stringify(limit({ value, upper: 1 }))),
      /^constraints.a.value: .*file or JSON can hold no functions/,
    ],
    [{ variables, minimize: () => [1, 2] }, /^minimize.value: expected 1 number, not 2/],
    [{ variables, simulate: 'x', minimize: value }, /^simulate: must be a function/],
    [{ variables, simulate: async () => 0, minimize: value }, /^simulate: .* not a promise/],
    [
      { variables, simulate: value, minimize: { uses: ['x'], value: (_: 0, f: 0) => f } },
      /^minimize.uses: .*simulate.uses/,
    ],
  ])('%#: $1', (problem, message) => {
    expect(errorOf(() => solve(problem as never))).toMatch(message);
  });

  it("and an exception of the user's passes unchanged", () => {
    const failure = new RangeError('mine');
    const minimize = (): number => {
      throw failure;
    };
    expect(() => solve({ variables, minimize })).toThrow(failure);
  });
});
