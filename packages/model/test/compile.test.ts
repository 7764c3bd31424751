import type { Value } from '@alm/core';
import { Matrix } from 'ml-matrix';
import { describe, expect, expectTypeOf, it } from 'vitest';
import { compile, type Constraint, type Model } from '../src/index.js';
import { refusal, valuesAt } from './inspect.js';

const variables = { x: { start: 2 }, y: { start: 5 }, v: { size: 2, start: [3, 4] } };
const constrained = (c: Constraint) => compile({ variables, minimize: 'x', constraints: { c } });
const numbers = (...entries: number[]) => Float64Array.from(entries);

describe('constraints', () => {
  it.each([
    ['x <= y', [-3], { lower: undefined, upper: 0 }],
    ['x ≥ y', [-3], { lower: 0, upper: undefined }],
    ['x == y', [-3], { lower: 0, upper: 0 }],
    ['x ≤ 7', [2], { lower: undefined, upper: 7 }],
    ['7 <= x', [2], { lower: 7, upper: undefined }],
    ['7 >= x', [2], { lower: undefined, upper: 7 }],
    ['7 == x', [2], { lower: 7, upper: 7 }],
    ['1 <= v <= [8, inf]', [3, 4], { lower: 1, upper: numbers(8, Infinity) }],
    ['9 >= x >= 1', [2], { lower: 1, upper: 9 }],
    ['x <= [7, 8]', [2, 2], { shape: [2], upper: numbers(7, 8) }],
    ['1 <= x <= y', [1, -3], { shape: [2], lower: numbers(0, -Infinity), upper: numbers(Infinity, 0) }],
    ['soc(y, v, x)', [5, 3, 4, 2], { cone: 'second-order', shape: [4] }],
    ['rsoc(x, y, v)', [2, 5, 3, 4], { cone: 'rotated-second-order' }],
    ['rotated-second-order(x, y, v)', [2, 5, 3, 4], { cone: 'rotated-second-order' }],
    ['my-cone(v, 1)', [3, 4, 1], { cone: 'my-cone', shape: [3] }],
    ['x-exp(0) <= 0', [1], { upper: 0 }],
    [
      'nsd([[x, 1, 2], [1, y, 4], [2, 4, 9]])',
      [2, Math.SQRT2, 2 * Math.SQRT2, 5, 4 * Math.SQRT2, 9],
      { cone: 'nsd', shape: [3, 3] },
    ],
  ])('%s', (formula, rows, block) => {
    const problem = constrained(formula);
    expect(valuesAt(problem).rows).toEqual(rows);
    expect(problem.blocks[0]).toMatchObject({ name: 'c', ...block });
  });

  it('carries a Φ and weights', () => {
    const { blocks } = constrained({ formula: 'v <= 1', phi: 'cubic', weights: 0.5 });
    expect(blocks[0]).toMatchObject({ phi: 'cubic', weights: numbers(0.5, 0.5) });
  });

  it('names those in a list by position', () => {
    const { blocks } = compile({ variables, minimize: 'x', constraints: ['x <= 1', 'y <= 1'] });
    expect(blocks.map(({ name }) => name)).toEqual(['0', '1']);
  });
});

describe('symmetry', () => {
  const lyapunov = (formula: string) =>
    compile({
      parameters: {
        A: [
          [0.1, 1e6, 0.3],
          [-2, -3, 0.7],
          [1e-6, 5, -1],
        ],
        S: [
          [1, 2],
          [2, 1],
        ],
      },
      variables: { P: { size: 3, symmetric: true }, x: {}, y: {} },
      minimize: 0,
      constraints: { c: formula },
    });

  it.each([
    'nsd(matmul(transpose(A), P) + matmul(P, A))',
    'psd(matmul(transpose(A), P, A) - P)',
    'psd(x * S)',
    'psd([[1, (x + y)^2], [x^2 + 2 * x * y + y^2, 1]])',
    'psd([[1, log(x - 1e9)], [log(x - 1e9), 1]])',
  ])('accepts %s', (formula) => expect(lyapunov(formula).blocks).toHaveLength(1));

  it.each([
    'psd(matmul(P, A))',
    'psd([[1, x], [y, 1]])',
    'psd([[1, x], [abs(x), 1]])',
    'psd([[1e9, x], [x + 1e-3, 1]])',
    'psd([[1, log(x - 1e9)], [log(y - 1e9), 1]])',
  ])('refuses %s', (formula) => {
    expect(refusal(() => lyapunov(formula)).message).toMatch(/^constraints\.c: .*symmetric: entry \[1, 0\]/);
  });

  it('is checked again when parameters change', () => {
    expect(
      refusal(() =>
        lyapunov('psd(x * S)').setParameters({
          S: [
            [1, 2],
            [3, 1],
          ],
        }),
      ).reason,
    ).toMatch(/not symmetric/);
  });
});

describe('variables', () => {
  it('holds a symmetric matrix as its lower triangle, column by column', () => {
    const start = [
      [1, 2, 3],
      [2, 4, 5],
      [3, 5, 6],
    ];
    const problem = compile({
      variables: { t: {}, X: { size: 3, symmetric: true, start } },
      minimize: 0,
      constraints: ['X == 0'],
    });
    expect(problem.start).toEqual(numbers(0, 1, 2, 3, 4, 5, 6));
    expect(problem.variables?.[1]).toEqual({ name: 'X', shape: [3, 3], symmetric: true });
    expect(valuesAt(problem).rows).toEqual(start.flat());
  });

  it('takes typed arrays, ml-matrix and formulas as data, and weights as a metric', () => {
    const problem = compile({
      parameters: { n: 2 },
      variables: {
        u: { size: 'n', start: Matrix.columnVector([1, 2]), lower: new Float32Array([-1, -2]), weights: '1 / n' },
        M: { size: [1, 'n'], start: [numbers(3, 4)], upper: [['inf', 9]] },
      },
      maximize: 0,
    });
    expect(problem).toMatchObject({
      maximize: true,
      start: numbers(1, 2, 3, 4),
      lower: numbers(-1, -2, -Infinity, -Infinity),
      upper: numbers(Infinity, Infinity, Infinity, 9),
      metric: { weights: numbers(0.5, 0.5, 1, 1) },
    });
  });

  it('takes __proto__ as a name', () => {
    const text =
      '{"variables": {"__proto__": {"start": 3}}, "minimize": "__proto__^2", "constraints": {"__proto__": "__proto__ >= 1"}}';
    const problem = compile(JSON.parse(text));
    expect(valuesAt(problem)).toEqual({ f: 9, rows: [3] });
    expect(problem.blocks[0].name).toBe('__proto__');
  });

  it('types results from the literal', () => {
    const problem = compile({
      variables: { t: {}, x: { size: 2 }, M: { size: [2, 3] }, S: { size: 2, symmetric: true } },
      minimize: 't',
      constraints: { sphere: 'sum(x^2) == 1' },
    });
    type Types = NonNullable<typeof problem.types>;
    expectTypeOf<Types['values']>().toEqualTypeOf<{ t: number; x: number[]; M: number[][]; S: number[][] }>();
    expectTypeOf<Types['multipliers']>().toEqualTypeOf<{ sphere: Value }>();
    expect(problem.variables?.map(({ shape }) => shape)).toEqual([[], [2], [2, 3], [2, 2]]);
  });
});

describe('parameters', () => {
  const model = {
    parameters: { n: 2, p: 1, w: [0, 2], twice: '2 * p' },
    variables: { x: { size: 'n', lower: '-p', upper: 10, start: 'twice' } },
    minimize: 'p * sum(x^2)',
    constraints: { c: 'dot(w, x) <= twice + 1' },
  } as const;

  it('change values, derivatives, bounds and starts', () => {
    const problem = compile(model)
      .setParameters({ p: 3 })
      .setParameters({ w: numbers(1, 4) });
    expect(problem).toMatchObject({ start: numbers(6, 6), lower: numbers(-3, -3), blocks: [{ upper: 7 }] });
    expect(valuesAt(problem)).toEqual({ f: 216, rows: [30] });
    const gradient = new Float64Array(2);
    problem.gradient?.(problem.start, 1, numbers(1), gradient);
    expect(gradient).toEqual(numbers(37, 40));
  });

  it.each([
    [{ p: 2, n: 3 }, /compile again/],
    [{ p: -11 }, /lower bound 11 of x\[0\]/],
    [{ p: 2, w: [1, 2, 3] }, /must stay a vector of 2/],
    [{ twice: 1 }, /worked out from/],
    [{ p: NaN }, /not NaN/],
    [{ ww: 1 }, /Did you mean 'w'/],
  ])('refuse %o and stay as they were', (changes, reason) => {
    const problem = compile(model);
    expect(refusal(() => problem.setParameters(changes as object)).reason).toMatch(reason);
    expect(valuesAt(problem.setParameters({}))).toEqual({ f: 8, rows: [4] });
  });

  it('that are not changeable keep their zeros out of the Jacobian', () => {
    const problem = compile(model, { changeable: ['p'] });
    expect(problem.jacobian?.().columns).toEqual(Int32Array.of(1));
    expect(refusal(() => problem.setParameters({ w: [1, 1] })).reason).toMatch(/changeable/);
  });
});

describe('mistakes', () => {
  const one = (x: unknown) => ({ variables: { x }, minimize: 0 });
  it.each<[unknown, string | undefined, RegExp]>([
    [null, 'variables', /at least one/],
    [[], undefined, /must be a map/],
    [{ variables, minimise: 'x' }, 'minimise', /Did you mean 'minimize'/],
    [{ variables }, undefined, /needs 'minimize'/],
    [{ variables, minimize: 'x', maximize: 'x' }, 'maximize', /one objective/],
    [{ variables, minimize: 'v' }, 'minimize', /must be a number/],
    [{ variables, minimize: 'x', version: 2, novel: 1 }, 'version', /version 1/],
    [{ variables, minimize: 'x', convex: 'yes' }, 'convex', /true or false/],
    [{ variables, minimize: 'x', parameters: { x: 1 } }, 'variables.x', /already/],
    [{ variables, minimize: 'x', parameters: { p: [[1, 2], [3]] } }, 'parameters.p', /item 1/],
    [{ variables, minimize: 'x', parameters: { p: [1, true] } }, 'parameters.p[1]', /not true/],
    [{ variables, minimize: 'x', constraints: ['2 <= x <= 1'] }, 'constraints[0]', /above its upper/],
    [{ variables, minimize: 'x', constraints: ['x <= log(-1)'] }, 'constraints[0]', /NaN/],
    [{ variables, minimize: 'x', constraints: [{ formula: 'x < 1' }] }, 'constraints[0].formula', /strict/],
    [
      { variables, minimize: 'x', constraints: [{ formula: 'x <= 1', weights: 0 }] },
      'constraints[0].weights',
      /positive/,
    ],
    [{ variables: { 'a b': {} }, minimize: 0 }, 'variables.a b', /cannot be a name/],
    [{ variables: { y: {}, x: { lower: 'y' } }, minimize: 0 }, 'variables.x.lower', /depend on variables/],
    [one({ lowr: 1 }), 'variables.x.lowr', /'lower'/],
    [one({ size: 2, lower: [0, 3], upper: 2 }), 'variables.x', /3 of x\[1\] is above/],
    [one({ size: 2, start: [1, 2, 3] }), 'variables.x.start', /vector of 2/],
    [one({ start: Infinity }), 'variables.x.start', /cannot start/],
    [one({ size: 0 }), 'variables.x.size', /at least 1/],
    [one({ size: [1e6, 1e6] }), 'variables.x.size', /at most/],
    [
      one({
        size: 2,
        symmetric: true,
        start: [
          [1, 2],
          [3, 4],
        ],
      }),
      'variables.x.start',
      /\[1, 0\] is 3/,
    ],
  ])('%j', (model, path, reason) => {
    const error = refusal(() => compile(model as Model));
    expect(error.place.path).toBe(path);
    expect(error.reason).toMatch(reason);
  });
});

it('says that there are no integer variables', () => {
  expect(() => compile({ variables: { n: { integer: true } }, minimize: 'n' } as never)).toThrow(
    /variables.n.integer: .*only continuous variables/,
  );
});
