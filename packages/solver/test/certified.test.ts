import { lagrangianOf, type Problem } from '@alm/core';
import { scalarCones } from '@alm/cones';
import { searchOptimalValue, type Search } from '@alm/inner-global';
import { interval, intervals, type Interval } from '../../interval/src/index.js';
import { hpr } from '@alm/phi-hpr';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { functionNames } from '../../model/src/language/functions.js';
import { compile, createModel, duality, solve, type Model } from '../src/index.js';
import { FUNCTIONS, OPERATORS, TABLES, type Case } from './exact-formulas.js';
import { add, compare, minus, over, rational, SERIES_ERROR, Undefined, type Rational } from './rationals.js';

const CASES = [...Object.values(FUNCTIONS), ...OPERATORS];
const NAMES = ['a', 'b', 'c'] as const;
/** Enough cuts for every kind of bound to be used. Soundness does not wait for convergence. */
const BOXES = 16;

/** A fraction, as a formula and exactly. Small terms meet the kinks, the steps and the ends of domains often. */
const fraction = fc
  .tuple(
    fc.oneof(fc.integer({ min: -2, max: 3 }), fc.integer({ min: -9, max: 12 })),
    fc.constantFrom(1, 1, 2, 3, 7, 10),
  )
  .map(([n, d]) => ({ text: `${n} / ${d}`, value: n / d, exact: over(rational(n), rational(d)) }));

/** The ways in which a number can enter a model. A variable's box holds it at an end, or inside. */
const ROLES = ['datum', 'constant', 'parameter', 'changed', 'lower', 'upper', 'inside', 'wide'] as const;
const argument = fc.record({ at: fraction, role: fc.constantFrom(...ROLES), width: fc.constantFrom(1e-9, 0.25, 3) });
type Argument = typeof argument extends fc.Arbitrary<infer Value> ? Value : never;
const scenario = fc.tuple(argument, argument, argument);

/** A datum is the double that it is read as. Everything else stands for the fraction itself. */
const exactOf = ({ at, role }: Argument): Rational => (role === 'datum' ? rational(at.value) : at.exact);

/** The formula's value at the arguments, if it has one. */
function exactValue([, exact]: Case, args: readonly Argument[]): Rational | undefined {
  const [a, b, c] = args.map(exactOf);
  try {
    return exact(a, b, c);
  } catch (error) {
    if (error instanceof Undefined) return undefined;
    throw error;
  }
}

/** A model in which a, b and c can take the values of the arguments. `state` gives its objective and constraints. */
function problemWith(args: readonly Argument[], state: (put: (formula: string) => string) => Partial<Model>): Problem {
  const variables: Record<string, { lower: number | string; upper: number | string }> = { t: { lower: 0, upper: 0 } };
  const parameters: Record<string, number | string> = {};
  const changes: Record<string, string> = {};
  const constants: Record<string, string> = {};
  args.forEach(({ at: { text, value }, role, width }, k) => {
    const name = NAMES[k];
    if (role === 'datum') constants[name] = `(${value})`;
    else if (role === 'constant') constants[name] = `(${text})`;
    else if (role === 'parameter') parameters[name] = text;
    else if (role === 'changed') [parameters[name], changes[name]] = ['2 / 3', text];
    else {
      const reach = role === 'wide' ? Infinity : width;
      variables[name] = {
        lower: role === 'lower' ? text : value - width,
        upper: role === 'upper' ? text : value + reach,
      };
    }
  });
  const put = (formula: string): string => formula.replace(/\b[abc]\b/g, (name) => constants[name] ?? name);
  return compile({ tables: TABLES, parameters, variables, ...state(put) } as Model).setParameters(changes);
}

const atMost = (end: number, value: Rational): boolean =>
  Number.isFinite(end) ? compare(rational(end), add(value, SERIES_ERROR)) <= 0 : end < 0;
const holds = ({ lower, upper }: Pick<Interval, 'lower' | 'upper'>, value: Rational): boolean =>
  atMost(lower, value) && atMost(-upper, minus(rational(0), value));

/** The search for f*, in which each local solve stays where it begins. */
function searched(problem: Problem): Search {
  const lagrangian = lagrangianOf(problem, { phi: hpr(), cones: scalarCones });
  const search = searchOptimalValue(lagrangian, function* (x) {
    yield;
    return { x };
  }) as Search;
  Array.from(search.run(problem.start, () => 0, BOXES));
  return search;
}

describe('certified bounds, beside exact arithmetic', () => {
  it('are tested for every function of the language', () => {
    expect(Object.keys(FUNCTIONS).sort()).toEqual([...functionNames()].sort());
    for (const [name, [formula]] of Object.entries(FUNCTIONS)) expect(formula).toContain(`${name}(`);
  });

  it('hold where kinks, jumps and poles are nested', () => {
    const template = fc.constantFrom(...CASES.map(([formula]) => formula));
    const leaf = fc.constantFrom('x', 'y', '-x', 'x - y', 'x * y', '2 * y + 1', '0', '1 / 3');
    const applied = (part: fc.Arbitrary<string>): fc.Arbitrary<string> =>
      fc
        .tuple(template, part, part, part)
        .map(([formula, ...parts]) => formula.replace(/\b[abc]\b/g, (name) => `(${parts['abc'.indexOf(name)]})`));
    const side = fc.tuple(fc.constantFrom(-2, -1, -0.3, 0, 0.5, 1), fc.constantFrom(0.25, 1, 3));
    const shares = [0, 0.1, 0.25, 1 / 3, 0.5, 0.75, 1];
    fc.assert(
      fc.property(applied(fc.oneof(leaf, applied(leaf))), side, side, (formula, ...sides) => {
        const [x, y] = sides.map(([lower, width]) => ({ lower, upper: lower + width }));
        const problem = compile({ tables: TABLES, variables: { x, y }, minimize: `${formula} + x / 4` });
        const [xs, ys] = sides.map(([lower, width]) => shares.map((share) => interval(lower + share * width)));
        const values = xs.flatMap((u) => ys.map((v) => problem.enclose?.(intervals, [u, v]).objective));
        const least = Math.min(...values.map((value) => (value?.defined ? value.upper : Infinity)));
        fc.pre(least < Infinity);
        expect(searched(problem).lower).toBeLessThanOrEqual(least);
      }),
      { seed: 15, numRuns: 150 },
    );
  });

  describe.each(CASES.map((each, seed) => [...each, seed] as const))('for %s', (formula, exact, seed) => {
    const check = (numRuns: number, property: (args: Argument[], value: Rational | undefined) => void): void =>
      fc.assert(
        fc.property(scenario, (args) => property(args, exactValue([formula, exact], args))),
        { seed, numRuns },
      );

    it('hold its value tightly, and know where it has none', () => {
      let tight = 0;
      check(60, (args, value) => {
        const problem = problemWith(args, (put) => ({ minimize: put(formula) }));
        // A bound that is a fraction is met at the double which the problem has for it.
        const sides = args.flatMap(({ at, role }) => {
          if (role === 'lower' || role === 'upper') return [interval(at.value)];
          const [n, d] = at.exact.map((term) => interval(Number(term)));
          return role === 'inside' || role === 'wide' ? [intervals.binary('divide', n, d)] : [];
        });
        const range = problem.enclose?.(intervals, [interval(0), ...sides]).objective ?? expect.unreachable();
        expect(value ? holds(range, value) : !range.defined).toBe(true);
        if (range.defined && range.upper - range.lower <= 1e-12 * Math.max(1, Math.abs(range.upper))) tight++;
      });
      expect(tight).toBeGreaterThan(2);
    });

    it('never pass its value at a point of the box', () => {
      check(8, (args, value) => {
        fc.pre(value !== undefined);
        const least = searched(problemWith(args, (put) => ({ minimize: put(formula) })));
        const greatest = searched(problemWith(args, (put) => ({ maximize: put(formula) })));
        expect(holds({ lower: least.lower, upper: -greatest.lower }, value)).toBe(true);
      });
    });

    it('never rule out a point that meets an equality', () => {
      check(12, (args, value) => {
        const written = (k: number): string => `(${args[k].role === 'datum' ? args[k].at.value : args[k].at.text})`;
        const there = formula.replace(/\b[abc]\b/g, (name) => written('abc'.indexOf(name)));
        // A bound that has no value in floating point is refused.
        const computed = compile({ tables: TABLES, variables: { t: {} }, minimize: there });
        fc.pre(value !== undefined && Number.isFinite(computed.evaluate(computed.start, new Float64Array(0))));
        const problem = problemWith(args, (put) => ({
          minimize: put('a - b + c'),
          constraints: [`${put(formula)} + t == ${there}`],
        }));
        const [a, b, c] = args.map(exactOf);
        expect(atMost(searched(problem).lower, add(minus(a, b), c))).toBe(true);
      });
    });
  });
});

describe('a certificate', () => {
  const unit = { lower: 0, upper: 1 };
  const optimum = (model: Model | Problem) => duality(model).optimalValue();

  it('finds the one point at which a mean reaches its bound', () => {
    const model = { variables: { x: { size: 3, ...unit } }, minimize: 'sum(x)', constraints: ['mean(x) >= 1'] };
    const { lower, upper, certified } = optimum(model);
    expect([lower, upper, certified]).toEqual([expect.closeTo(3, 6), 3, true]);
  });

  it.each<[string, Model['variables'], string, Model['parameters']?]>([
    ['a bound on a variable', { x: { lower: 0, upper: '1 / 3' } }, '3 * x >= 1'],
    ['two bounds on a variable', { x: { lower: '-1 / 7', upper: '1 / 3' } }, '3 * x >= 1'],
    ['a bound far from the other', { x: { lower: -1e9, upper: '1 / 3' } }, '3 * x >= 1'],
    ['one end of a range', { x: { lower: 1, upper: 2 } }, '-5 <= x - 1 + 1e-17 <= 1 + 1e-17 - 1'],
    ['a weight', { x: unit }, '3 * (h * x) >= 1', { h: '1 / 3' }],
    ['pi', { x: unit }, 'sin(pi * x) + 1 - x <= 0'],
    ['log2', { x: { lower: 1, upper: 8 } }, 'log2(x) >= 3'],
  ])('keeps the point that the rounding of %s would lose', (_, variables, constraint, parameters) => {
    const model = { parameters, variables, minimize: '0 * x', constraints: [constraint] };
    for (const given of [model, compile(model)]) expect(optimum(given).lower).toBe(0);
  });

  it('does not take a point for feasible that only rounding makes so', () => {
    // The double nearest to 1/10 is above it.
    const model = { variables: { x: { lower: 0.1, upper: 1 } }, minimize: 'x', constraints: ['x <= 1 / 10'] };
    expect(optimum(model).upper).toBe(Infinity);
  });

  it('takes a number that replaces a formula as exact', () => {
    const model = { parameters: { h: '1 / 3' }, variables: { x: unit }, minimize: 'h + x' };
    const problem = compile(model);
    const atZero = () => problem.enclose?.(intervals, [interval(0)]).objective;
    expect(atZero()?.upper).toBeGreaterThan(1 / 3);
    problem.setParameters({ h: 1 / 3 });
    expect(atZero()).toEqual(interval(1 / 3));
  });

  it('treats the builder alike', () => {
    const model = createModel();
    const x = model.variable('x', { size: 3, ...unit });
    model.minimize(model.call('sum', x));
    model.constrain('full', model.call('mean', x).atLeast(1));
    expect(optimum(model.compile()).upper).toBe(3);
  });

  it('keeps an exact end of a box whose other end is rounded', () => {
    const { lower, upper } = optimum({ variables: { x: { lower: 0, upper: 'sqrt(2)' } }, minimize: 'sqrt(x)' });
    expect([lower, upper]).toEqual([0, 0]);
  });

  it.each(['x + 0 * sqrt(x)', 'x + p * sqrt(x)', 'x + sqrt(x)^0 - 1', 'matmul([[1, 0]], [x, sqrt(x)])[0]'])(
    'counts only the points at which %s is defined',
    (minimize) => {
      const model = { parameters: { p: 0 }, variables: { x: { lower: -1, upper: 1, start: 0.5 } }, minimize };
      const { lower, upper } = optimum(model);
      expect([lower, upper]).toEqual([expect.closeTo(0, 6), expect.closeTo(0, 6)]);
      const { objective, bound } = solve(model, { inner: 'global' });
      expect([objective, bound]).toEqual([expect.closeTo(0, 6), expect.closeTo(0, 6)]);
    },
  );

  it.each(['y / abs(y) - sign(y)', '3 * (floor(y) - floor(y))', '1 / y - 1 / y'])(
    'finds a narrow basin away from the jump or pole of %s',
    (zero) => {
      const variables = { x: { lower: -1, upper: -0.5 }, y: { lower: -1, upper: 1, start: 0.5 } };
      const minimize = `${zero} - exp(-2000 * ((y + 0.73)^2 + (x + 0.61)^2))`;
      expect(solve({ variables, minimize }, { inner: 'global', scaling: false }).objective).toBeCloseTo(-1, 6);
    },
  );

  it('covers an end of the box that is far from the start', () => {
    const model = { variables: { x: { lower: 0.3, upper: 1e9 + 1, start: 1e9, typical: 1 } }, minimize: 'x' };
    expect(solve(model, { inner: 'global' })).toMatchObject({ objective: 0.3, bound: 0.3, certified: true });
  });

  it('looks on both sides of the jump of atan2', () => {
    const variables = { x: { lower: -1, upper: -0.5 }, y: { lower: -1, upper: 1, start: 0.5 } };
    const { objective, bound } = solve({ variables, minimize: 'atan2(y, x)' }, { inner: 'global' });
    expect(objective).toBeCloseTo(-Math.PI, 6);
    expect(bound).toBeLessThan(-Math.PI);
  });
});
