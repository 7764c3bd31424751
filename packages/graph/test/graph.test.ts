import { interval, intervals } from '@alm/interval';
import { describe, expect, it } from 'vitest';
import { graphFunctions } from '../src/derivatives/functions.js';
import { Graph } from '../src/graph/graph.js';
import { compile, derive, expectExact } from './derivative-checks.js';

describe('a graph', () => {
  it('folds constants and identities', () => {
    const g = new Graph();
    const x = g.variable(3);
    expect(g.variable(3)).toBe(x);
    expect(g.constantValue(g.binary('power', g.constant(-2), g.add(g.constant(1), g.constant(2))))).toBe(-8);
    expect(g.constantValue(g.binary('power', x, g.constant(0)))).toBe(1);
    expect(g.constantValue(g.scale(0, x))).toBe(0);
    expect(g.binary('multiply', g.constant(1), x)).toBe(x);
    expect(g.conditional(g.constant(0), g.constant(5), x)).toBe(x);
    expect(g.constantValue(g.parameter(2))).toBeUndefined();
  });

  it('encloses the branch that real numbers choose', () => {
    // In floating point 1 + 10⁻¹⁷ is 1.
    const f = compile(1, (g, [x]) => {
      const excess = g.subtract(g.add(g.constant(1), g.constant(1e-17)), g.constant(1));
      return [g.conditional(excess, g.constant(5), x)];
    });
    expect(derive(f, [2]).value).toBe(2);
    expect(f.enclose(intervals, [interval(2)]).objective.upper).toBe(5);
  });

  it('divides by a constant exactly', () => {
    const f = compile(1, (g, [x]) => [g.unary('floor', g.binary('divide', x, g.constant(49)))]);
    expect(derive(f, [49]).value).toBe(1);
  });

  it('passes NaN through comparisons, unless an earlier test guards them', () => {
    const f = compile(1, (g, [x]) => {
      const zero = g.constant(0);
      const test = g.binary('less', zero, g.unary('log', x));
      return [
        g.conditional(test, x, zero),
        g.binary('max', zero, g.unary('log', x)),
        g.binary('and', g.binary('less', zero, x), test),
      ];
    });
    const rows = new Float64Array(2);
    expect([f.evaluate(Float64Array.of(-1), rows), ...rows]).toEqual([NaN, NaN, 0]);
  });

  it('gives the degree of each output', () => {
    const f = compile(2, (g, [x, y]) => {
      const p = g.parameter(2);
      const xy = g.binary('multiply', x, y);
      return [
        g.unary('square', g.add(x, y)),
        g.unary('exp', p),
        g.binary('multiply', p, x),
        g.binary('divide', x, g.constant(3)),
        g.conditional(p, x, xy),
        g.binary('multiply', xy, x),
        g.binary('divide', p, x),
        g.unary('abs', x),
        g.unary('floor', x),
        g.conditional(x, y, p),
      ];
    });
    expect(f.degree()).toEqual({ objective: 2, rows: Uint8Array.of(0, 1, 1, 2, 3, 3, 3, 3, 3) });
  });

  it('takes new parameters at the same x', () => {
    // p·x² + q·y, whose Hessian and Jacobian are otherwise constant
    const f = compile(2, (g, [x, y]) => {
      const [p, , q] = [0, 9, 1].map((value) => g.parameter(value));
      return [g.binary('multiply', p, g.unary('square', x)), g.binary('multiply', q, y)];
    });
    expectExact(derive(f, [3, 1], [1]), [0, 1], [0, 0]);
    f.setParameters([2]);
    f.setParameters([7, 5], 1);
    expect(derive(f, [3, 1], [1]).value).toBe(23);
    expectExact(derive(f, [3, 1], [1]), [12, 5], [4, 0]);
    expect(() => f.setParameters([1, 2], 2)).toThrow(/there are 3/);
  });

  it('refuses what is not in it', () => {
    const g = new Graph();
    const x = g.variable(2);
    expect(() => g.variable(-1)).toThrow(/index -1/);
    expect(() => graphFunctions(g, { variables: 2, objective: x, rows: [] })).toThrow(/x\[2\] is used/);
    expect(() => graphFunctions(g, { variables: 3, objective: x, rows: [x, 7] })).toThrow(/rows\[1\]: 7 is not a node/);
  });
});
