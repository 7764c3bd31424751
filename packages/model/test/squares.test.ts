import type { Problem, SumOfSquares } from '@alm/core';
import { describe, expect, it } from 'vitest';
import { compile, createModel, type Model } from '../src/index.js';

const parameters = { w: [2, 3], s: 4, y: [0.5, -1] };
const variables = { x: { size: 2 } };
const POINTS = [Float64Array.of(0.3, -1.7), Float64Array.of(2.1, 0.4), Float64Array.of(-0.9, 1.3)];

function squaresOf(problem: Problem): SumOfSquares {
  const squares = problem.squares?.();
  if (!squares) throw new Error('no sum of squares was found');
  return squares;
}

function residualsOf(problem: Problem, x: Float64Array): Float64Array {
  const squares = squaresOf(problem);
  const residuals = new Float64Array(squares.count);
  squares.evaluate(x, residuals);
  return residuals;
}

/** The objective less Σ r² is the same at every point, and the Jacobian agrees with central differences. */
function expectSquares(problem: Problem, constant: number): void {
  const { pattern, differentiate } = squaresOf(problem);
  const { rowStart, columns } = pattern();
  for (const x of POINTS) {
    const f = (problem.maximize ? -1 : 1) * problem.evaluate(x, new Float64Array(0));
    expect(residualsOf(problem, x).reduce((rest, r) => rest - r * r, f)).toBeCloseTo(constant, 10);
    const values = new Float64Array(columns.length);
    differentiate(x, values);
    x.forEach((_, j) => {
      const [below, above] = [-1e-6, 1e-6].map((h) =>
        residualsOf(
          problem,
          x.map((v, k) => (k === j ? v + h : v)),
        ),
      );
      below.forEach((_, i) => {
        const at = columns.subarray(rowStart[i], rowStart[i + 1]).indexOf(j);
        expect(at < 0 ? 0 : values[rowStart[i] + at]).toBeCloseTo((above[i] - below[i]) / 2e-6, 6);
      });
    });
  }
}

describe.each([
  ['changeable', undefined],
  ['constant', []],
])('a sum of squares with %s parameters', (_, changeable) => {
  const minimizing = (minimize: string): Problem => compile({ parameters, variables, minimize }, { changeable });

  it.each([
    ['sum((exp(x) - y)^2)', 0],
    ['0.5 * sum(w * (sin(x) - y)^2) + 7', 7],
    ['mean((x - y)^2 / w) / s - s', -4],
    ['sum(((x - y) / w)^2)', 0],
    ['dot(x - y, x - y)', 0],
    ['sum(w * (x^3 - y) * (x^3 - y))', 0],
    ['pow(x[0] * x[1] - 1, 2) + 3 * x[1]^2', 0],
    ['s * norm(x - y)^2', 0],
    ['sum(abs(x - y)^2)', 0],
    ['-(1 - x[0]^2 - x[1]^2)', -1],
    ['3 * x[0]^2 - x[1]^2 * 0', 0],
  ])('is found in %s', (formula, constant) => {
    expectSquares(minimizing(formula), constant);
  });

  it.each([
    'x[0]^2 - x[1]^2',
    'sum(x^2) + x[0]',
    'x[0] * x[1]',
    '(x[0] - 1) * (x[0] - 2)',
    'sum(y * x^2)',
    'x[0]^2 / x[1]',
    'norm(x)',
    's',
  ])('is not found in %s', (formula) => {
    expect(minimizing(formula).squares?.()).toBeUndefined();
  });
});

describe('a sum of squares', () => {
  it('is looked for in −f when maximising', () => {
    expectSquares(compile({ variables, maximize: '5 - sum((x - 1)^2)' }), -5);
    expect(compile({ variables, maximize: 'sum(x^2)' }).squares?.()).toBeUndefined();
  });

  it('is not defined where a squared root is not', () => {
    expect(residualsOf(compile({ variables, minimize: 'sqrt(x[0]^2 - 1)^2' }), POINTS[0])).toEqual(
      Float64Array.of(NaN),
    );
  });

  it('follows new parameters, which may undo it', () => {
    const problem = compile({ parameters, variables, minimize: 'sum(w * (x - y)^2)' });
    expectSquares(problem, 0);
    expect(problem.squares?.()).toBe(problem.squares?.());
    expectSquares(problem.setParameters({ w: [5, 1], y: [2, 2] }), 0);
    expectSquares(problem.setParameters({ w: [0, 1] }), 0);
    expect(problem.setParameters({ w: [-1, 1] }).squares?.()).toBeUndefined();
    expectSquares(problem.setParameters({ w: [1, 1] }), 0);
  });
});

describe('typical sizes', () => {
  const withTypical = (typical: Model['variables'][string]['typical']): Problem =>
    compile({ parameters, variables: { a: {}, x: { size: 2, typical } }, minimize: 'a' });

  it('are absent unless a variable has one, and 0 for the others', () => {
    expect(withTypical(undefined).typical).toBeUndefined();
    expect(withTypical(1e-6).typical).toEqual(Float64Array.of(0, 1e-6, 1e-6));
    expect(withTypical([3, 's']).typical).toEqual(Float64Array.of(0, 3, 4));
  });

  it('can be given to the builder', () => {
    const model = createModel();
    model.minimize(model.variable('a', { typical: 250 }));
    expect(model.compile().typical).toEqual(Float64Array.of(250));
  });

  it('follow the parameters, and a bad value changes nothing', () => {
    const problem = compile({ parameters, variables: { a: { typical: '2 * s' } }, minimize: 'a' });
    expect(problem.setParameters({ s: 10 }).typical).toEqual(Float64Array.of(20));
    expect(() => problem.setParameters({ s: -1 })).toThrow('must be positive and finite, not -2');
    expect(problem.typical).toEqual(Float64Array.of(20));
  });

  it.each([0, -1, Infinity])('cannot be %d', (value) => {
    expect(() => withTypical([1, value])).toThrow(
      `variables.x.typical: the typical size of x[1] must be positive and finite, not ${value}`,
    );
  });

  it('must match the size', () => {
    expect(() => withTypical([1, 2, 3])).toThrow('variables.x.typical: must be a number or a vector of 2');
  });
});
