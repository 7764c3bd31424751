// Problems that invite a false status, each as formulas and as plain functions, with every inner solver that takes it.
import { AlmError, seededRandom, type FunctionProblem, type InnerSolver, type Result, type Status } from '@alm/core';
import { describe, expect, it } from 'vitest';
import { builtins, solve, type Model, type Options } from '../src/index.js';
import { near } from './shared.js';

interface Trap {
  readonly formulas: Model;
  readonly functions: FunctionProblem;
  readonly options?: Options;
  /** The true status, or the solution. */
  readonly answer: Status | number[];
  /** How far each variable may be from the solution. Default: 1e-4 of its value. */
  readonly within?: number;
  /** A solver without second derivatives may be unable to tell. */
  readonly hard?: boolean;
}

const EPOCH = 1.7e9;
const TRAPS: Record<string, Trap> = {
  'a tiny objective': {
    formulas: { variables: { a: {} }, minimize: '1e-9 * (a - 3)^2' },
    functions: { start: [0], minimize: ([a]) => 1e-9 * (a - 3) ** 2 },
    answer: [3],
  },
  'a tiny objective with two basins, in a box': {
    formulas: { variables: { a: { lower: -1, upper: 4, start: 1 } }, minimize: '1e-12 * (a^4 - 8 * a^2)' },
    functions: { start: [1], lower: -1, upper: 4, minimize: ([a]) => 1e-12 * (a ** 4 - 8 * a ** 2) },
    answer: [2],
  },
  'a tiny variable beside a huge one': {
    formulas: { variables: { a: {}, b: {} }, minimize: '(1e9 * a - 2)^2 + (1e-9 * b - 5)^2' },
    functions: { start: [0, 0], minimize: ([a, b]) => (1e9 * a - 2) ** 2 + (1e-9 * b - 5) ** 2 },
    answer: [2e-9, 5e9],
  },
  'a row whose gradient vanishes at the start': {
    formulas: { variables: { a: { lower: 0 }, b: { lower: 0 } }, minimize: 'a + b', constraints: ['a * b >= 100'] },
    functions: {
      start: [0, 0],
      lower: 0,
      minimize: ([a, b]) => a + b,
      constraints: [{ value: ([a, b]) => a * b, lower: 100 }],
    },
    options: { c: 1 },
    answer: [10, 10],
    hard: true,
  },
  'a constant of 1e9 in f': {
    formulas: { variables: { a: {}, b: {} }, minimize: '1e9 + (a - 1)^2 + (b - 2)^2', constraints: ['a + b <= 1'] },
    functions: {
      start: [0, 0],
      minimize: ([a, b]) => 1e9 + (a - 1) ** 2 + (b - 2) ** 2,
      constraints: [{ value: ([a, b]) => a + b, upper: 1 }],
    },
    answer: [0, 1],
    // f is rounded to 1e-7, so its values tell x only to the root of that.
    within: 1e-3,
  },
  'a constant of 1e9 over a saddle at the start': {
    formulas: {
      variables: { a: { lower: 0, upper: 3 }, b: { lower: -1, upper: 1 } },
      minimize: '1e9 + (a^2 - 1)^2 + b^2',
    },
    functions: {
      start: [0, 0],
      lower: [0, -1],
      upper: [3, 1],
      minimize: ([a, b]) => 1e9 + (a * a - 1) ** 2 + b * b,
    },
    answer: [1, 0],
    within: 1e-3,
  },
  'an inflection at the start': {
    formulas: { variables: { a: { lower: -2, upper: 2 } }, minimize: 'a^3' },
    functions: { start: [0], lower: -2, upper: 2, minimize: ([a]) => a ** 3 },
    answer: [-2],
  },
  'a product that is level to second order at the start': {
    formulas: { variables: { x: { size: 3, lower: 0 } }, maximize: 'prod(x)', constraints: ['sum(x) <= 6'] },
    functions: {
      start: [0, 0, 0],
      lower: 0,
      maximize: ([a, b, c]) => a * b * c,
      constraints: [{ value: ([a, b, c]) => a + b + c, upper: 6 }],
    },
    answer: [2, 2, 2],
  },
  'a variable that is fixed where its slope is infinite': {
    formulas: { variables: { a: { lower: 0, upper: 0 }, b: {} }, minimize: '(b - 1)^2 - sqrt(a)' },
    functions: {
      start: [0, 0],
      lower: [0, -Infinity],
      upper: [0, Infinity],
      minimize: ([a, b]) => (b - 1) ** 2 - Math.sqrt(a),
    },
    answer: [0, 1],
    within: 1e-4,
  },
  'a timestamp as a variable': {
    formulas: { variables: { t: { start: EPOCH } }, minimize: `sqrt(1 + ((t - ${EPOCH + 90}) / 60)^2)` },
    functions: { start: [EPOCH], minimize: ([t]) => Math.hypot(1, (t - (EPOCH + 90)) / 60) },
    answer: [EPOCH + 90],
    within: 0.01,
  },
  'a schedule in timestamps': {
    formulas: {
      variables: { begin: { lower: EPOCH }, end: { upper: EPOCH + 100 } },
      minimize: 'end',
      constraints: ['end - begin >= 45'],
    },
    functions: {
      start: [0, 0],
      lower: [EPOCH, -Infinity],
      upper: [Infinity, EPOCH + 100],
      minimize: ([, end]) => end,
      constraints: [{ value: ([begin, end]) => end - begin, lower: 45 }],
    },
    answer: [EPOCH, EPOCH + 45],
    within: 0.01,
    hard: true,
  },
  'a ramp from 0 to 1 between two timestamps': {
    formulas: {
      variables: { slope: {}, level: {} },
      minimize: 'slope',
      constraints: [`slope * ${EPOCH} + level <= 0`, `slope * ${EPOCH + 50} + level >= 1`],
    },
    functions: {
      start: [0, 0],
      minimize: ([slope]) => slope,
      constraints: [
        { value: ([slope, level]) => slope * EPOCH + level, upper: 0 },
        { value: ([slope, level]) => slope * (EPOCH + 50) + level, lower: 1 },
      ],
    },
    answer: [1 / 50, -EPOCH / 50],
    hard: true,
  },
  'a schedule in timestamps that is a second short': {
    formulas: {
      variables: { begin: { lower: EPOCH }, end: { upper: EPOCH + 44 } },
      minimize: 'end',
      constraints: ['end - begin >= 45'],
    },
    functions: {
      start: [0, 0],
      lower: [EPOCH, -Infinity],
      upper: [Infinity, EPOCH + 44],
      minimize: ([, end]) => end,
      constraints: [{ value: ([begin, end]) => end - begin, lower: 45 }],
    },
    answer: 'infeasible',
    hard: true,
  },
  'a demand that exceeds the supply by 3 in ten million': {
    formulas: {
      variables: { a: { lower: 0, upper: 6e6 }, b: { lower: 0, upper: 4e6 } },
      minimize: '2 * a + 3 * b',
      constraints: ['a + b >= 10000003'],
    },
    functions: {
      start: [0, 0],
      lower: 0,
      upper: [6e6, 4e6],
      minimize: ([a, b]) => 2 * a + 3 * b,
      constraints: [{ value: ([a, b]) => a + b, lower: 10000003 }],
    },
    answer: 'infeasible',
  },
  'a line that just misses a disc': {
    formulas: { variables: { a: {}, b: {} }, minimize: 'b', constraints: ['a^2 + b^2 <= 1', 'a >= 1.0001'] },
    functions: {
      start: [0, 0],
      minimize: ([, b]) => b,
      constraints: [
        { value: ([a, b]) => a * a + b * b, upper: 1 },
        { value: ([a]) => a, lower: 1.0001 },
      ],
    },
    answer: 'infeasible',
    hard: true,
  },
  'rows that conflict in tiny units': {
    formulas: { variables: { a: {} }, minimize: 'a^2', constraints: ['a >= 2e-9', 'a <= 1e-9'] },
    functions: {
      start: [0],
      minimize: ([a]) => a * a,
      constraints: [
        { value: ([a]) => a, lower: 2e-9 },
        { value: ([a]) => a, upper: 1e-9 },
      ],
    },
    answer: 'infeasible',
  },
  'a logarithm that rises for ever': {
    formulas: { variables: { a: { lower: 1 } }, maximize: 'log(a)' },
    functions: { start: [1], lower: 1, maximize: ([a]) => Math.log(a) },
    answer: 'unbounded',
    hard: true,
  },
  'a slight slope without end': {
    formulas: { variables: { a: {}, b: { lower: 0 } }, minimize: '(a - 1)^2 - 1e-9 * b' },
    functions: { start: [0, 0], lower: [-Infinity, 0], minimize: ([a, b]) => (a - 1) ** 2 - 1e-9 * b },
    answer: 'unbounded',
    hard: true,
  },
  'a descent without end along a curve': {
    formulas: { variables: { a: {}, b: {} }, minimize: 'a', constraints: ['a^2 - 2 * b <= 3'] },
    functions: { start: [0, 0], minimize: ([a]) => a, constraints: [{ value: ([a, b]) => a * a - 2 * b, upper: 3 }] },
    answer: 'unbounded',
    hard: true,
  },
  'a long descent that does end': {
    formulas: { variables: { a: { lower: 1 } }, maximize: 'log(a) - 1e-12 * a' },
    functions: { start: [1], lower: 1, maximize: ([a]) => Math.log(a) - 1e-12 * a },
    answer: [1e12],
    hard: true,
  },
};

const SECOND_ORDER = ['default', 'conic', 'least-squares', 'newton'];
const UNDECIDED: Status[] = ['stalled', 'iteration-limit'];
const optionsFor = (name: string): Options => ({
  inner: name === 'default' ? undefined : name.replace('multistart', 'multistart:starts=2'),
  maxInnerIterations: 20_000,
});

/** The default choice, and each built-in inner solver that does not refuse the problem. */
function solversFor(problem: Model | FunctionProblem): string[] {
  return ['default', ...builtins().names('inner')].filter((name) => {
    try {
      return solve(problem, { ...optionsFor(name), maxIterations: 0 }).iterations === 0;
    } catch (error) {
      if (error instanceof AlmError && error.code === 'incompatible-parts') return false;
      throw error;
    }
  });
}

describe.each(Object.entries(TRAPS))('%s', (_, { formulas, functions, options, answer, within, hard }) => {
  describe.each([
    ['formulas', formulas],
    ['functions', functions],
  ])('as %s', (_, problem) => {
    it.each(solversFor(problem))('with %s', (name) => {
      const { status, x } = solve(problem, { ...optionsFor(name), ...options });
      const truth = typeof answer === 'string' ? answer : 'optimal';
      expect(hard && !SECOND_ORDER.includes(name) ? [truth, ...UNDECIDED] : [truth]).toContain(status);
      if (status !== 'optimal' || typeof answer === 'string') return;
      answer.forEach((value, j) => expect(Math.abs(x[j] - value)).toBeLessThan(within ?? 1e-4 * Math.abs(value)));
    });
  });
});

describe.each<[string, Model | FunctionProblem]>([
  ['formulas', { variables: { a: { start: 1 } }, minimize: 'a^2' }],
  ['functions', { start: [1], minimize: ([a]) => a * a }],
])("an inner solver's word is not taken for min a², as %s", (_, problem) => {
  it.each([
    ['unbounded', 1],
    ['unbounded', 1e30],
    ['converged', 1],
  ] as const)('when it says %s at %d', (outcome, place) => {
    const inner: InnerSolver = {
      name: 'liar',
      open: () => ({
        *minimize({ x }) {
          x[0] = place;
          yield;
          return outcome;
        },
      }),
    };
    expect(UNDECIDED).toContain(solve(problem, { inner }).status);
  });
});

describe('an objective that turns NaN for good', () => {
  const valley = ([a, b]: number[]) => 100 * (b - a * a) ** 2 + (1 - a) ** 2;
  const start = [-1.2, 1];

  describe.each(solversFor({ start, minimize: valley }))('with %s', (name) => {
    it.each([40, 90])('after %d calls leaves the last good point', (good) => {
      let calls = 0;
      const result = solve({ start, minimize: (x) => (++calls > good ? NaN : valley(x)) }, optionsFor(name));
      expect(result.status).toBe('evaluation-error');
      expect(result.objective).toBeCloseTo(valley(result.x), 10);
      expect(result.objective).toBeLessThanOrEqual(valley(start));
    });
  });
});

describe.each<[string, Model | FunctionProblem]>([
  // The least value is 0, at the kink, where no attempt can end as optimal. Smooth local minima lie on either side.
  ['formulas', { variables: { a: { start: 0.1 } }, minimize: '0.3 * abs(a) + 1 - cos(9 * a)' }],
  ['functions', { start: [0.1], minimize: ([a]) => 0.3 * Math.max(a, -2 * a) + 1 - Math.cos(9 * a) }],
])('a restart never returns a worse point, as %s', (_, problem) => {
  it.each(solversFor(problem))('with %s', (name) => {
    const first = solve(problem, { ...optionsFor(name), restarts: 0 });
    const { objective, history } = solve(problem, { ...optionsFor(name), restarts: 6 });
    expect(objective).toBeLessThanOrEqual(first.objective + 1e-9);
    expect(objective).toBeLessThanOrEqual(Math.min(...history.map((step) => step.objective)) + 1e-6);
  });
});

describe.each([2000, 5000, 5e6])('a logistic curve of height %d, fitted to noisy data', (height) => {
  const curve = ([a, k, m]: readonly number[], t: number) => a / (1 + Math.exp(-k * (t - m)));
  const random = seededRandom(3);
  const t = Array.from({ length: 20 }, (_, i) => i);
  const raw = t.map((time) => curve([height, 0.6, 10], time));
  // Noise that is orthogonal to the curve's three derivatives leaves the best fit where it was.
  const basis: number[][] = [];
  const orthogonal = (v: number[]) =>
    basis.reduce((rest, unit) => {
      const along = unit.reduce((sum, entry, i) => sum + entry * rest[i], 0);
      return rest.map((entry, i) => entry - along * unit[i]);
    }, v);
  const bell = raw.map((value) => value * (height - value));
  for (const column of [raw, bell, bell.map((value, i) => value * t[i])]) {
    const v = orthogonal(column);
    basis.push(v.map((entry) => entry / Math.hypot(...v)));
  }
  const y = orthogonal(raw.map((value) => 0.1 * value * (2 * random() - 1))).map((noise, i) => raw[i] + noise);

  const start = [0.8 * height, 0.5, 8];
  const residuals = (x: number[]) => t.map((time, i) => curve(x, time) - y[i]);
  const squares = (x: number[]) => residuals(x).reduce((sum, value) => sum + value * value, 0);
  const formulas: Model = {
    parameters: { t, y },
    variables: { a: { start: start[0] }, k: { start: start[1] }, m: { start: start[2] } },
    minimize: 'sum((a / (1 + exp(-k * (t - m))) - y)^2)',
  };
  const expectFit = ({ status, x }: Pick<Result, 'status' | 'x'>) =>
    expect([status, x[0] / height, x[1], x[2]]).toEqual(['optimal', near(1, 4), near(0.6, 4), near(10, 3)]);

  describe.each<[string, Model | FunctionProblem]>([
    ['formulas', formulas],
    ['a function', { start, minimize: squares }],
    ['residuals', { start, minimize: { residuals } }],
  ])('as %s', (_, problem) => {
    it.each(solversFor(problem))('with %s', (name) => expectFit(solve(problem, optionsFor(name))));
  });

  it('takes a few hundred calls of a plain function', () => {
    let calls = 0;
    expectFit(solve({ start, minimize: (x) => (calls++, squares(x)) }));
    expect(calls).toBeLessThan(500);
  });
});

describe('a point is not optimal merely because', () => {
  it.each([1e8, 1e9, 1e10])('rounding errors hide every way down from %d', (far) => {
    const inner: InnerSolver = {
      name: 'leap',
      open: () => ({
        *minimize({ x }) {
          if (Math.abs(x[0]) < 1e4) x.set([1.2345678 * far, 1.2345678 * far * (1 + 2e-16)]);
          yield;
          return 'stalled';
        },
      }),
    };
    const model = { variables: { a: { start: 1 }, b: { start: 1 } }, minimize: '(a^2 - b^2 - 3)^2 + (a - b - 1)^2' };
    expect(solve(model, { inner }).status).toBe('stalled');
  });

  it('the steps of finite differences round a kink off', () => {
    const targets = [2, 0.02, -1, 0.3];
    const minimize = (x: number[]) => x.reduce((sum, v, i) => sum + (1e6 * v - targets[i]) ** 2 + Math.abs(1e6 * v), 0);
    const least = targets.reduce((sum, t) => sum + (Math.abs(t) > 0.5 ? Math.abs(t) - 0.25 : t * t), 0);
    for (const tolerance of [1e-6, 1e-10]) {
      const { status, objective, findings } = solve({ start: [0, 0, 0, 0], minimize }, { tolerance });
      if (status === 'optimal') expect(objective - least).toBeLessThan(100 * tolerance * least);
      else expect(findings?.map(({ code }) => code)).toContain('kink');
    }
    const sharp = solve({ start: [3], minimize: ([x]) => (x - 1) ** 2 + 3 * Math.abs(x) }, { tolerance: 1e-10 });
    expect(sharp.status).toBe('stalled');
  });
});

describe("Beale's function, whose valley levels off as x grows", () => {
  const beale = (x: number, y: number) => ({
    variables: { x: { start: x }, y: { start: y } },
    minimize: '(1.5 - x * (1 - y))^2 + (2.25 - x * (1 - y^2))^2 + (2.625 - x * (1 - y^3))^2',
  });

  it('takes no leap where the slope in x is a rounding error', () => {
    const { status, x, history } = solve(beale(1, 1 + 2 ** -52));
    expect([status, x]).toEqual(['optimal', [expect.closeTo(3, 5), expect.closeTo(0.5, 5)]]);
    expect(Math.max(...history.map(({ xNorm }) => xNorm))).toBeLessThan(10);
  });

  it.each([1e5, 1e6, 5e6, 2.3e7])('is not optimal far up the valley, from x = %d', (far) => {
    const { status, objective } = solve(beale(far, 1 - 0.991 / far));
    expect(status === 'optimal' && objective > 1e-9).toBe(false);
  });
});

describe('an objective whose slopes are tiny in its own units', () => {
  it.each([1, -1])('is not optimal at the foot of a steep penalty, on side %d', (side) => {
    const minimize = `1e-7 * (100 + (${side} * a - 3)^2 + 1e10 * max(0, ${side} * a - 5)^2)`;
    const { status, x } = solve(
      { variables: { a: { start: 10 * side } }, minimize },
      { inner: 'newton', rewrites: [] },
    );
    expect([status, x[0]]).toEqual(['optimal', expect.closeTo(3 * side, 5)]);
  });

  it('is not optimal in a long valley, above a point that the run has had', () => {
    // The polynomial and the fraction nearly cancel.
    const powers = [0, 1, 2, 3, 4, 5];
    const squares = Array.from({ length: 12 }, (_, i) => {
      const t = (i + 1) / 8;
      const polynomial = powers.map((k) => `a${k} * ${t ** (2 * k)}`).join(' - ');
      return `(${30 / (1 + t) + Math.sin(9 * t)} - b / (c + ${t * t}) - ${polynomial})^2`;
    });
    const positive = { start: 1, lower: 1e-5 };
    const variables = { b: positive, c: positive, ...Object.fromEntries(powers.map((k) => [`a${k}`, { start: 1 }])) };
    const { status, objective, history } = solve(
      { variables, minimize: `1e-9 * (${squares.join(' + ')})` },
      { maxIterations: 22 },
    );
    const least = Math.min(...history.map((iteration) => iteration.objective));
    expect(objective / least, status).toBeLessThan(1.001);
  });
});
