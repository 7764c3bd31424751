import { lagrangianOf, type Problem } from '@alm/core';
import { branchAndBound, searchLagrangian, searchOptimalValue, type Descent, type Search } from '@alm/inner-global';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { builtins, compile, solve, type Model } from '../src/index.js';

const CAMEL = {
  variables: { u: { lower: -3, upper: 3, start: 1.7 }, v: { lower: -2, upper: 2, start: -0.8 } },
  minimize: '(4 - 2.1 * u^2 + u^4 / 3) * u^2 + u * v + 4 * (v^2 - 1) * v^2',
  constraints: { below: 'v <= u' },
} satisfies Model;

const TWO_ENDS = {
  variables: { t: { lower: -10, upper: 10, start: 0.25 } },
  minimize: '-t^2',
  constraints: ['t <= 1', '-t <= 1'],
} satisfies Model;

// prettier-ignore
const PHIS = [
  'hpr', 'sharp', 'penalty', 'penalty:alpha=0.5', 'essentially-quadratic', 'essentially-quadratic:power=4.5', 'mangasarian', 'cubic',
  'exponential', 'exponential:extrapolate=1', 'penalized-exponential', 'log-sigmoid', 'frisch', 'carroll', 'frisch:extrapolate=0.5',
  'power', 'penalized-power', 'hyperbolic', 'he-wu-meng',
];

describe('the inner solver global', () => {
  it("reproduces the paper's Table 1, or its mirror image", () => {
    const { history, findings } = solve(TWO_ENDS, {
      inner: 'global',
      scaling: false,
      lambda: 1,
      c: 3,
      multipliers: 'first-order',
      penalty: 'on-progress:tau=0.9,gamma=2,measure=updated',
      maxIterations: 10,
      trace: true,
    });
    const side = Math.sign(history[0].x?.[0] ?? NaN);
    const column = (pick: (step: (typeof history)[0]) => number | undefined) =>
      history.map((step) => +(pick(step) ?? NaN).toFixed(4));
    expect(column(({ x }) => side * (x?.[0] ?? NaN))).toEqual([
      2, -3, 1.5, -1.5, 1.2, -1.2, 1.0909, -1.0909, 1.0435, -1.0435,
    ]);
    expect(column(({ lambda }) => lambda?.[side > 0 ? 0 : 1])).toEqual([1, 4, 0, 3, 0, 2.4, 0, 2.1818, 0, 2.087]);
    expect(column(({ lambda }) => lambda?.[side > 0 ? 1 : 0])).toEqual([1, 0, 6, 0, 3, 0, 2.4, 0, 2.1818, 0]);
    expect(column(({ c }) => c)).toEqual([3, 3, 6, 6, 12, 12, 24, 24, 48, 48]);
    expect(findings).toMatchObject([
      { code: 'no-dual-solution', theorem: 'Theorem 9', message: expect.stringContaining('alternate') },
    ]);
  });

  it('certifies the global minimum that a local solve misses', () => {
    const local = solve(CAMEL);
    expect(local.objective).toBeGreaterThan(-1);
    expect(local).not.toHaveProperty('certified');
    for (const inner of ['global', branchAndBound()]) {
      const result = solve(CAMEL, { inner });
      expect(result).toMatchObject({ status: 'optimal', certified: true });
      expect(result.objective).toBeCloseTo(-1.0316285, 7);
      expect(result.bound).toBeLessThanOrEqual(-1.03162845);
    }
  });

  it.each([
    [1e-12, 0],
    [1e12, 0],
    [1, 1e8],
  ])('finds and certifies the same minimum with f times %d, plus %d', (factor, constant) => {
    const result = solve({ ...CAMEL, minimize: `${factor} * (${CAMEL.minimize}) + ${constant}` }, { inner: 'global' });
    expect(result).toMatchObject({ status: 'optimal', certified: true });
    expect((result.objective - constant) / factor).toBeCloseTo(-1.0316285, 6);
    const bound = ((result.bound ?? NaN) - constant) / factor;
    expect(bound).toBeLessThanOrEqual(-1.03162845);
    expect(bound).toBeGreaterThan(-1.032);
  });

  it('certifies Hock and Schittkowski 71', () => {
    const result = solve(
      {
        variables: { x: { size: 4, lower: 1, upper: 5, start: [1, 5, 5, 1] } },
        minimize: 'x[0] * x[3] * sum(x[0:3]) + x[2]',
        constraints: ['prod(x) >= 25', 'dot(x, x) == 40'],
      },
      { inner: 'global' },
    );
    expect(result.certified).toBe(true);
    expect(result.bound).toBeLessThanOrEqual(17.0140173);
    expect(result.bound).toBeGreaterThan(17.0140173 - 1e-4);
  });

  it.each(PHIS.filter((phi) => !phi.includes('alpha')))('bounds a scaled maximum from above with %s', (phi) => {
    const model = {
      variables: { t: { lower: -1.5, upper: 3, start: -1 } },
      maximize: '300 * t^2',
      constraints: ['-1 <= t <= 2'],
    };
    const result = solve(model, { inner: 'global', phi, tolerance: 1e-5 });
    // The hyperbolic multiplier of an idle constraint falls only as 1/n, so that run may stall with its bound in hand.
    if (phi !== 'hyperbolic') expect(result.status).toBe('optimal');
    expect(result.certified).toBe(result.status === 'optimal');
    expect(result.bound).toBeGreaterThanOrEqual(1200);
    expect(result.bound).toBeLessThan(1200.2);
  });

  it('keeps a limit, with the bound that it has', () => {
    const result = solve(CAMEL, { inner: 'global', maxInnerIterations: 3 });
    expect(result).toMatchObject({
      message: expect.stringContaining('not proved'),
      certified: false,
      innerIterations: 3,
    });
    expect(result.bound).toBeLessThan(-1.04);
  });

  it('says what it lacks', () => {
    const free = { variables: { t: {} }, minimize: 't^2' };
    expect(() => solve(free, { inner: 'global' })).toThrow(/needs bounds on every variable/);
    expect(() => solve({ start: [1], minimize: ([t]) => t * t }, { inner: 'global' })).toThrow(/stated in formulas/);
    const conic = { ...CAMEL, constraints: ['soc(1, u, v)'] };
    expect(() => solve(conic, { inner: 'global', phi: 'frisch' })).toThrow(/enclosure of Φ/);
  });

  it('follows a change of parameters', () => {
    const problem = compile({ parameters: { a: 1 }, variables: { t: { lower: -1, upper: 1 } }, minimize: 'a + t^2' });
    expect(solve(problem.setParameters({ a: -4 }), { inner: 'global' }).bound).toBeCloseTo(-4, 6);
  });
});

describe('multistart', () => {
  it('finds the global minimum, the same way each time, and certifies nothing', () => {
    const [first, second] = [0, 1].map(() => solve(CAMEL, { inner: 'multistart:seed=7' }));
    expect(first.objective).toBeCloseTo(-1.0316285, 6);
    expect([first.x, first.innerIterations]).toEqual([second.x, second.innerIterations]);
    expect(first).not.toHaveProperty('bound');
  });
});

describe('bounds on random problems', () => {
  const number = fc.integer({ min: -30, max: 30 }).map((k) => `(${k / 10})`);
  const { formula } = fc.letrec<{ formula: string }>((tie) => ({
    formula: fc.oneof(
      { maxDepth: 3, depthSize: 'large' },
      fc.tuple(number, fc.constantFrom('u', 'v'), number).map(([a, name, b]) => `(${a} * ${name} + ${b})`),
      fc
        .tuple(tie('formula'), fc.constantFrom('+', '-', '*', '*', '/'), tie('formula'))
        .map((parts) => `(${parts.join(' ')})`),
      fc
        .tuple(fc.constantFrom('sin', 'cos', 'exp', 'abs', 'sqrt', 'log', 'atan', 'floor'), tie('formula'))
        .map(([f, a]) => `${f}(${a})`),
      fc.tuple(tie('formula'), fc.constantFrom(2, 3, 4)).map(([a, p]) => `(${a}^${p})`),
      fc.tuple(tie('formula'), tie('formula')).map(([a, b]) => `max(${a}, ${b})`),
    ),
  }));
  const constraint = fc.oneof(
    fc
      .tuple(formula, fc.constantFrom('<=', '<=', '>=', '>=', '=='), number)
      .map(([a, relation, b]) => `u + ${a} ${relation} ${b}`),
    fc.tuple(formula, formula).map(([a, b]) => `soc(2 + v, ${a}, ${b})`),
  );
  const problems = fc
    .tuple(formula, fc.array(constraint, { minLength: 1, maxLength: 2 }), fc.constantFrom(2, 2, Infinity))
    .map(([minimize, constraints, upper]) => ({
      variables: { u: { lower: -2, upper }, v: { lower: -1, upper: 2 } },
      minimize,
      constraints,
    }));
  const grid = Array.from({ length: 169 }, (_, k) => Float64Array.of(-2 + (k % 13) / 3, -1 + Math.floor(k / 13) / 4));
  const registry = builtins();
  const stay: Descent = function* (x) {
    yield;
    return { x };
  };
  /** The samples are worked out in floating point. */
  const rounded = (value: number): number => value + 1e-9 * (1 + Math.abs(value));

  function finish(search: Search | string, problem: Problem): Search {
    if (typeof search === 'string') throw new Error(search);
    Array.from(search.run(problem.start, () => 1e-6, 60));
    return search;
  }

  it.each(PHIS)('never exceed ℒ with %s', (phi) => {
    let [informative, loose] = [0, 0];
    fc.assert(
      fc.property(
        problems,
        fc.array(fc.integer({ min: -2, max: 3 }), { minLength: 6, maxLength: 6 }),
        fc.constantFrom(0.3, 4, 50),
        (model, given, c) => {
          // Only a Φ that is an infimum over a slack has bounds on a second-order cone.
          const own = (formula: string) => (formula.startsWith('soc') && phi !== 'sharp' ? 'hpr' : undefined);
          const problem = compile({
            ...model,
            constraints: model.constraints.map((formula) => ({ formula, phi: own(formula) })),
          });
          const lagrangian = lagrangianOf(problem, { phi: [phi, 'hpr'], registry });
          const lambda = Float64Array.from(given.slice(0, lagrangian.problem.rows));
          lagrangian.admit(lambda);
          const { lower, upper, best } = finish(searchLagrangian(lagrangian, lambda, c, stay), problem);
          const least = Math.min(...grid.map((x) => lagrangian.value(x, lambda, c)));
          expect(lower).toBeLessThanOrEqual(Number.isFinite(least) ? rounded(least) : least);
          const there = best ? lagrangian.value(best.x, lambda, c) : Infinity;
          if (Math.abs(there) < 1e6) expect(rounded(upper)).toBeGreaterThanOrEqual(there);
          if (Math.abs(there) < 1e6 && upper > there + 1e-5 * (1 + Math.abs(there))) loose++;
          if (lower > least - 0.5) informative++;
        },
      ),
      { seed: 11 + phi.length, numRuns: 25, endOnFailure: true },
    );
    expect(informative).toBeGreaterThan(5);
    // A formula of Φ that is not Φ would be off everywhere. A right one is loose only next to a pole or a jump.
    expect(loose).toBeLessThan(3);
  });

  it('never exceed f at a feasible point', () => {
    let informative = 0;
    fc.assert(
      fc.property(problems, (model) => {
        const problem = compile(model);
        const lagrangian = lagrangianOf(problem, { phi: 'hpr', registry });
        const guess: Descent = function* (x) {
          yield;
          return { x, multipliers: new Float64Array(lagrangian.problem.rows).fill(x[0]) };
        };
        const { lower, upper } = finish(searchOptimalValue(lagrangian, guess), problem);
        const y = new Float64Array(lagrangian.problem.rows);
        const nearest = y.slice();
        const values = grid.map((x) => {
          const objective = lagrangian.problem.evaluate(x, y);
          lagrangian.cone.project(y, nearest);
          const inside = y.every(
            (entry, i) => Number.isFinite(entry) && entry === nearest[i] && Math.abs(entry) > 1e-9,
          );
          return inside && Number.isFinite(objective) ? rounded(objective) : Infinity;
        });
        expect(lower).toBeLessThanOrEqual(Math.min(upper, ...values));
        if (Number.isFinite(lower) && lower > Math.min(...values) - 0.5) informative++;
      }),
      { seed: 3, numRuns: 150 },
    );
    expect(informative).toBeGreaterThan(20);
  });
});
