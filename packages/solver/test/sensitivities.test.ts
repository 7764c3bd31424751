import type { Cone, Sensitivity } from '@alm/core';
import { describe, expect, it, vi } from 'vitest';
import { builtins, compile, createModel, iterate, secondOrder, solve, solveAsync } from '../src/index.js';
import type { Model, Options } from '../src/index.js';

/** The same nested numbers, to so many decimals. */
function near(value: unknown, digits = 8): unknown {
  if (typeof value === 'number') return expect.closeTo(value, digits);
  if (Array.isArray(value)) return value.map((each) => near(each, digits));
  return Object.fromEntries(Object.entries(value as object).map(([key, each]) => [key, near(each, digits)]));
}

const modelOf = (p: unknown, variables: object, minimize: unknown, constraints: object = {}) =>
  ({ parameters: { p }, variables, minimize, constraints }) as Model;
const inP = (model: Model, options?: Options) =>
  solve(model, { sensitivities: ['p'], ...options }).sensitivities?.p as Sensitivity;
const [X, XY, POSITIVE] = [{ x: {} }, { x: {}, y: {} }, { x: { lower: 0 }, y: { lower: 0 } }];
type Values = { x: number; y: number; p: number };

/** x = y = −p/√2, and the multiplier is 1/(√2·p). */
const disc = (p: number) => modelOf(p, XY, 'x + y', { c: 'x^2 + y^2 <= p^2' });
const DISC = {
  objective: -Math.SQRT2,
  values: { x: -Math.SQRT1_2, y: -Math.SQRT1_2 },
  multipliers: { c: -Math.SQRT1_2 / 4 },
};

describe('sensitivities', () => {
  it.each<Options>([{}, { polish: false }, { tolerance: 1e-3, polish: false }, { textbook: true }, { inner: 'lbfgs' }])(
    'are exact after a solve with %o',
    (options) => expect(inP(disc(2), options)).toEqual(near(DISC, 11)),
  );

  it('come from solveAsync, iterate and the builder too, and only when asked for', async () => {
    expect((await solveAsync(disc(2), { sensitivities: ['p'] })).sensitivities).toEqual({ p: near(DISC) });
    const run = iterate(disc(2), { sensitivities: ['p', 'p'] });
    let step = run.next();
    while (!step.done) step = run.next();
    expect(step.value.sensitivities).toEqual({ p: near(DISC) });
    const builder = createModel();
    builder.minimize(builder.variable('x').minus(builder.parameter('p', 3).pow(2)).pow(2));
    expect(solve(builder.compile(), { sensitivities: ['p'] }).sensitivities?.p.values).toEqual(near({ x: 6 }));
    expect(solve(disc(2), { sensitivities: [] })).not.toHaveProperty('sensitivities');
  });

  it.each([1e-9, 1e9])('hold for a parameter of %d', (p) => {
    const { objective, values, multipliers } = inP(disc(p));
    expect([objective, values, (multipliers?.c as number) * p * p]).toEqual(
      near([DISC.objective, DISC.values, -Math.SQRT1_2]),
    );
  });

  it("put the parameter's dimensions first, and tell parameters with equal values apart", () => {
    const { sensitivities } = solve(
      {
        parameters: {
          A: [
            [1, 1, 1],
            [1, 1, 1],
          ],
          b: [1, 1],
          c: 1,
        },
        variables: { x: { size: 2 } },
        maximize: 'c - sum((x - b^2 - matmul(A, [1, 2, 3]))^2)',
      },
      { sensitivities: ['c', 'b', 'A'] },
    );
    expect(sensitivities?.A.values).toEqual(
      near({
        x: [
          [
            [1, 0],
            [2, 0],
            [3, 0],
          ],
          [
            [0, 1],
            [0, 2],
            [0, 3],
          ],
        ],
      }),
    );
    expect(sensitivities?.b.values).toEqual(
      near({
        x: [
          [2, 0],
          [0, 2],
        ],
      }),
    );
    expect(sensitivities?.c).toEqual(near({ objective: 1, values: { x: [0, 0] }, multipliers: {} }));
  });

  it('share the effect of mirrored entries, where the model needs a symmetric parameter', () => {
    // The largest eigenvalue has the derivative v·vᵀ, and here v = (1, 1)/√2.
    const found = inP(
      modelOf(
        [
          [2, 1],
          [1, 2],
        ],
        X,
        'x',
        { c: 'psd(x * eye(2) - p)' },
      ),
    );
    expect(found.objective).toEqual(
      near([
        [0.5, 0.5],
        [0.5, 0.5],
      ]),
    );
  });

  it('allow an infinite entry, and a solution all but on a bound where the slope is infinite', () => {
    expect(inP(modelOf([Infinity, 1], { x: { size: 2, upper: 'p' } }, 'sum((x - 2)^2)')).objective).toEqual(
      near([0, -2]),
    );
    const shares = modelOf(25, { x: { size: 2, lower: 0, start: 0.5 } }, 'sum(xlogx(x)) + p * x[0]', {
      c: 'sum(x) == 1',
    });
    expect(inP({ ...shares, parameters: { p: 80 } }).values).toEqual(near({ x: [0, 0] }));
    expect((inP(shares).objective as number) / Math.exp(-25)).toBeCloseTo(1, 2);
  });

  it("serve a stranger's cone through the derivative of its projection", () => {
    const stranger =
      (hasDerivative: boolean) =>
      (dimension: number): Cone => {
        const { project } = secondOrder(dimension);
        const at = (y: Float64Array) => (v: Float64Array, out: Float64Array) => {
          const rho = Math.hypot(y[1], y[2]);
          const [u, w] = [y[1] / rho, y[2] / rho];
          if (rho <= Math.abs(y[0])) return void (y[0] > 0 ? out.set(v) : out.fill(0));
          const along = (v[0] + u * v[1] + w * v[2]) / 2;
          const across = ((1 + y[0] / rho) / 2) * (u * v[2] - w * v[1]);
          out.set([along, along * u - across * w, along * w + across * u]);
        };
        return { name: 'funnel', dimension, project, ...(hasDerivative && { derivative: { form: 'operator', at } }) };
      };
    const model = modelOf(3, XY, '(x - p)^2 + (y - 4)^2', { c: 'funnel([1, x, y])' });
    const [given, lacking] = [true, false].map((has) =>
      inP(model, { registry: builtins().use({ name: 'funnel', contract: 1, cones: { funnel: stranger(has) } }) }),
    );
    // (x, y) = (p, 4)/√(p² + 16)
    expect(given.values).toEqual(near({ x: 16 / 125, y: -12 / 125 }));
    expect(lacking).toEqual({ reason: expect.stringMatching(/'c' does not give the derivative of its projection/) });
  });

  it('stay sparse under a long sum and a long norm', () => {
    const n = 10_000;
    // Every x is p/√n, so f = (p − √n)² + p².
    const found = inP(modelOf(2, { x: { size: n } }, `sum((x - 1)^2) + sum(x)^2 / ${n}`, { c: 'norm(x) <= p' }));
    expect(found.objective).toBeCloseTo(8 - 2 * Math.sqrt(n), 6);
    expect((found.values?.x as number[]).every((slope) => Math.abs(slope * Math.sqrt(n) - 1) < 1e-8)).toBe(true);
  });

  it.each([0, 1e-9, 3])('difference plain functions in a parameter of %d', (p) => {
    const found = inP(modelOf(p, XY, ({ x, y, p }: Values) => (x - p - 1) ** 2 + (y - 2 * p) ** 2 + 5 * p));
    expect(found).toEqual(near({ objective: 5, values: { x: 1, y: 2 }, multipliers: {} }, 3));
  });
});

describe('a degenerate solution', () => {
  const transport = (p: number, price: string, supply: string) =>
    modelOf(p, { x: { size: [2, 2], lower: 0 } }, `sum([[1, ${price}], [4, 1]] * x)`, {
      supply: `sum(x, 1) <= ${supply}`,
      demand: 'sum(x, 0) >= [2, 5]',
    });

  it('of a balanced plan has all but the multipliers, unless the parameter upsets the balance', () => {
    const reason = expect.stringMatching(/multiplier of the constraint 'supply\[0]' is not unique/);
    expect(inP(transport(3, 'p', '[3, 4]'))).toEqual({
      ...(near({
        objective: 1,
        values: {
          x: [
            [0, 0],
            [0, 0],
          ],
        },
      }) as object),
      reason,
    });
    expect(inP(transport(3, '3', '[p, 7 - p]'))).toEqual({
      ...(near({
        objective: 2,
        values: {
          x: [
            [0, 1],
            [0, -1],
          ],
        },
      }) as object),
      reason,
    });
    expect(inP(transport(3, '3', '[p, 4]'))).toEqual({
      reason: expect.stringMatching(/dependent.*'(supply|demand)\[\d]'/),
    });
  });

  it('is told in a program that is all but linear', () => {
    const model = modelOf(3, POSITIVE, 'p * x + y + 1e-14 * (x^2 + y^2)', { a: 'x + y == p', b: 'x + y == 3' });
    expect(inP(model)).toEqual({ reason: expect.stringMatching(/dependent/) });
  });

  it("is told through the noise of plain functions' differences", () => {
    type Point = { x: number[]; p: number };
    const cost = ({ x, p }: Point): number => (x[0] + 1) ** 2 + (x[2] - 1 - p) ** 2 - x[0] - x[2];
    const total = { value: ({ x, p }: Point) => x[0] + x[1] + x[2] - p, upper: 2 };
    const { objective, values } = inP(
      modelOf(0, { x: { size: 3, lower: 0, upper: 2 } }, cost, { total, b: 'x[1] <= 1' }),
    );
    expect([objective, values]).toEqual([near(-1, 5), undefined]);
  });

  it('with a redundant equality keeps the multipliers that are unique', () => {
    const found = inP(
      modelOf(1, { ...XY, z: {} }, 'x^2 + y^2 + z^2', { a: 'x + y == p', b: '2 * (x + y) == 2 * p', c: 'z == p' }),
    );
    expect([found.objective, found.values, found.multipliers]).toEqual(near([3, { x: 0.5, y: 0.5, z: 1 }, { c: -2 }]));
    expect(found.reason).toMatch(/'a' is not unique/);
  });

  it.each([
    ['an edge', modelOf(1, POSITIVE, 'p * (x + y)', { c: 'x + y >= 1' })],
    ['a circle', modelOf(1, { x: { start: 2 }, y: { start: 1 } }, 'x^2 + y^2', { c: 'x^2 + y^2 >= p' })],
    ['a valley', modelOf(1, POSITIVE, ({ x, y, p }: Values) => (x + y - p) ** 2 + p)],
  ])("anywhere on %s has the objective's derivative, and none of the values", (_, model) => {
    const { objective, values, reason } = inP(model);
    expect([objective, values, reason]).toEqual([near(1, 5), undefined, expect.stringMatching(/for x is not unique/)]);
  });

  it('has everything if the parameter does not reach the degenerate part', () => {
    const model = modelOf(1, { ...POSITIVE, z: {}, w: {} }, 'x + y + (z - p)^2 + w^2', {
      c: 'x + y >= 1',
      d: 'w + z <= p',
    });
    expect(inP(model)).toEqual(near({ objective: 0, values: { x: 0, y: 0, z: 1, w: 0 }, multipliers: { c: 0, d: 0 } }));
  });

  it('names the entry by its labels', () => {
    const model = {
      ...modelOf(1, { x: { over: 'towns', upper: 'p' } }, 'sum((x - [0, 1])^2)'),
      sets: { towns: ['Oslo', 'Bern'] },
    };
    expect(inP(model).reason).toMatch(/a bound of x\['Bern']/);
  });

  it.each([
    ['a kink in the parameter', modelOf(0, X, '(x - 1)^2 + abs(p)'), /parameter lies on a kink/],
    ['a hidden one', modelOf(0, X, '(x - 1)^2 + sqrt(p^2)'), /parameter lies on a kink/],
    ['one in a bound', modelOf(1, { x: { lower: 'max(p, 1)' } }, 'x'), /kink or a jump in a bound of x/],
    ['a jump', modelOf(2, X, '(x - floor(p))^2'), /kink or a jump/],
    [
      'a kink of a function in the parameter',
      modelOf(0, X, ({ x, p }: Values) => (x - 1 - Math.abs(p)) ** 2),
      /kink in the parameter/,
    ],
    ['a jump of a function', modelOf(0, X, ({ x, p }: Values) => (x - 1) ** 2 + p + +(p > 0)), /kink in the parameter/],
    ['a kink of a function in x', modelOf(0.3, X, ({ x, p }: Values) => Math.abs(x - p) + x ** 2 / 10), /kink in x/],
    ['a slope that only the middle solution has', modelOf(0, { x: { lower: -1, upper: 1 } }, 'p * x^2'), /would jump/],
    ['an infinite slope', modelOf(0, { x: { start: 1 } }, 'x^4 - p * x'), /does not settle at x/],
    ['bounds that would cross', modelOf(1, { x: { lower: 'p', upper: 1 } }, 'x'), /two bounds of x/],
    ['a size', modelOf(2, { x: { size: 'p' } }, 'sum((x - 1)^2)'), /a size or an index/],
    ['no solution', modelOf(2, { x: { upper: 1 } }, 'x', { c: 'x >= p' }), /the status is 'infeasible'/],
  ])('has no number at all for %s', (_, model, reason) => {
    expect(inP(model)).toEqual({ reason: expect.stringMatching(reason) });
  });
});

describe('the option', () => {
  it('is checked before the solve', () => {
    const onIteration = () => expect.unreachable();
    const refusal = (problem: object, sensitivities: unknown) => () =>
      solve(problem as Model, { sensitivities: sensitivities as string[], onIteration });
    for (const given of ['p', null, [1]])
      expect(refusal(disc(2), given)).toThrow(/^options.sensitivities: must be a list/);
    for (const problem of [disc(2), compile(disc(2))]) {
      expect(refusal(problem, ['q'])).toThrow("options.sensitivities: unknown parameter 'q'. Did you mean 'p'?");
    }
    expect(refusal(compile(disc(2), { changeable: [] }), ['p'])).toThrow(/'p' was not compiled as changeable/);
    expect(refusal({ ...disc(2), parameters: { q: 1, p: '2 * q' } }, ['p', 'q'])).toThrow(
      /'p' is worked out from other/,
    );
    expect(refusal({ start: [0], minimize: ([x]: number[]) => x * x }, ['p'])).toThrow(
      /Only a model has named parameters/,
    );
  });

  it('leaves a compiled problem as it was, even if a function throws', () => {
    for (const throws of [false, true]) {
      const value = ({ x, p }: Values): number => {
        if (throws && Math.abs(p - 2) > 1e-4) throw new RangeError('out of range');
        return (x - p) ** 2;
      };
      const problem = compile(modelOf(2, { x: { upper: '3 * p' } }, value, { c: 'x <= 2 * p' }));
      const members = { ...problem };
      const run = () => solve(problem, { sensitivities: ['p'] }).sensitivities?.p.values;
      if (throws) expect(run).toThrow('out of range');
      else expect(run()).toEqual(near({ x: 1 }, 4));
      for (const [key, member] of Object.entries(problem)) expect(member).toBe(members[key as keyof typeof members]);
      expect(problem.parameter?.('p').values).toEqual([2]);
      expect(solve(problem).x).toEqual(near([2], 5));
    }
  });

  it('keeps to maxEvaluations, the time limit and the signal', () => {
    const model = modelOf(2, X, ({ x, p }: Values) => (x - p) ** 2);
    expect(inP(model, { maxEvaluations: 1000 })).toEqual({ reason: expect.stringMatching(/beyond maxEvaluations/) });
    expect(inP(disc(2), { maxEvaluations: 1000 })).toEqual(near(DISC));
    // Only the derivatives call the function at another p.
    const controller = new AbortController();
    const aborting = modelOf(2, X, ({ x, p }: Values) => (p !== 2 && controller.abort(), (x - p) ** 2));
    expect(inP(aborting, { signal: controller.signal })).toEqual({ reason: expect.stringMatching(/aborted before/) });
    const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
    const slow = modelOf(2, X, ({ x, p }: Values) => (p !== 2 && clock.mockReturnValue(2000), (x - p) ** 2));
    const late = inP(slow, { timeLimit: 1 });
    clock.mockRestore();
    expect(late).toEqual({ reason: expect.stringMatching(/time limit was reached before/) });
  });

  it("gives only the objective's derivative beyond ten million numbers", () => {
    const p = Array.from({ length: 3200 }, (_, k) => 1 + k);
    const found = inP(modelOf(p, { x: { size: p.length, upper: 0 } }, 'sum((x - p)^2)'));
    expect(found).toEqual({
      objective: near(p.map((value) => 2 * value)),
      reason: expect.stringMatching(/at most 10000000/),
    });
  });
});
