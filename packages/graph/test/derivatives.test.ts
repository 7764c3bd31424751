import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Graph } from '../src/graph/graph.js';
import { binaryOperators, unaryOperators, type BinaryOperator, type UnaryOperator } from '../src/graph/operators.js';
import { compile, derive, expectClose, expectDifferences, expectExact } from './derivative-checks.js';

describe('each operator', () => {
  it.each(Object.keys(unaryOperators) as UnaryOperator[])('%s agrees with differences', (name) => {
    const shift = name === 'acosh' ? 2 : 0.1;
    const f = compile(2, (g, [x, y]) => [g.unary(name, g.sum([g.binary('multiply', x, y)], [1.5], shift))]);
    expectDifferences(f, [0.4, 0.9]);
    if (name in Math) expect(derive(f, [0.4, 0.9]).value).toBeCloseTo(Math[name as 'sin'](0.54 + shift), 14);
  });

  it.each(Object.keys(binaryOperators) as BinaryOperator[])('%s agrees with differences', (name) => {
    const f = compile(2, (g, [x, y]) => {
      // The point is clear of the jumps of the roundings, across which differences mean nothing.
      const [a, b, c] = [g.sum([x], [3], 0.53), g.scale(0.7, y), g.constant(1.3)];
      const operands = [
        [a, b],
        [b, a],
        [a, c],
        [c, b],
        [a, g.unary('exp', x)],
        [g.add(a, b), g.binary('multiply', a, b)],
      ];
      return operands.map(([left, right]) => g.binary(name, left, right));
    });
    expectDifferences(f, [0.4, 0.9], 5);
  });
});

describe('powers', () => {
  it.each([
    // exponent, base, first and second derivative
    [0, 0, 0, 0],
    [1, 0, 1, 0],
    [2, 0, 0, 2],
    [3, 0, 0, 0],
    [2.5, 0, 0, 0],
    [2, -3, -6, 2],
    [3, -2, 12, -12],
    [-1, -2, -0.25, -0.25],
    [21, -1, 21, -420],
  ])('x^%d at %d, with a constant or a parameter for the exponent', (p, x, slope, curvature) => {
    for (const kind of ['constant', 'parameter'] as const) {
      const found = derive(
        compile(1, (g, [v]) => [g.binary('power', v, g[kind](p))]),
        [x],
      );
      expect(found.value).toBe(x ** p);
      expectExact(found, [slope], [curvature]);
    }
  });

  it('keeps the derivatives of a power that underflows', () => {
    const found = derive(
      compile(1, (g, [x]) => [g.binary('power', x, g.constant(3))]),
      [1e-120],
    );
    expectClose([found.gradient[0] * 1e240, found.product[0] * 1e120], [3, 6], 1e-14);
  });

  it('is flat in the exponent at a base of zero', () => {
    expectExact(
      derive(
        compile(1, (g, [y]) => [g.binary('power', g.constant(0), y)]),
        [0.5],
      ),
      [0],
      [0],
    );
    expectExact(
      derive(
        compile(2, (g, [x, y]) => [g.binary('power', x, y)]),
        [0, 2],
      ),
      [0, 0],
      [2, 0],
    );
  });
});

describe('an infinite or undefined derivative', () => {
  const root = (g: Graph, x: number, y: number): number => g.unary('sqrt', g.binary('multiply', x, y));

  it.each([0, -1])('in a branch not taken is ignored, at %d', (x0) => {
    const f = compile(2, (g, [x, y]) => {
      const choice = g.conditional(g.binary('less', g.constant(0), x), root(g, x, y), g.add(x, y));
      return [g.unary('square', choice), choice];
    });
    expectExact(derive(f, [x0, 3], [1]), [2 * x0 + 7, 2 * x0 + 7], [4, 4]);
  });

  it('in a row of weight zero is ignored', () => {
    const f = compile(2, (g, [x, y]) => [g.unary('square', x), root(g, x, y)]);
    expectExact(derive(f, [0, 1], [0]), [0, 0], [2, 0]);
  });

  it('above a flat side of max is ignored', () => {
    const f = compile(2, (g, [x, y]) => [g.unary('sqrt', g.binary('max', g.add(x, y), g.constant(0)))]);
    expectExact(derive(f, [-1, -1]), [0, 0], [0, 0]);
  });

  it('shows where it counts', () => {
    const found = derive(
      compile(1, (g, [x]) => [g.constant(0), g.unary('sqrt', x)]),
      [0],
      [1],
    );
    expect([found.gradient, found.fromJacobian, found.fromHessian]).toEqual([[Infinity], [Infinity], [-Infinity]]);
  });
});

describe('random graphs', () => {
  /** Each way to make a node, with the same in plain arithmetic. All are smooth and keep their values moderate. */
  const makers: [(g: Graph, a: number, b: number) => number, (a: number, b: number) => number][] = [
    [(g, a, b) => g.sum([a, b], [0.6, -0.5], 0.2), (a, b) => 0.6 * a - 0.5 * b + 0.2],
    [(g, a, b) => g.sum([a, b, a], [0.3, 0.3, 0.3]), (a, b) => 0.6 * a + 0.3 * b],
    [(g, a) => g.sum([a], [-0.8], 0.1), (a) => 0.1 - 0.8 * a],
    [(g, a, b) => g.binary('multiply', a, g.unary('tanh', b)), (a, b) => a * Math.tanh(b)],
    [(g, a, b) => g.binary('divide', a, g.sum([g.unary('square', b)], [1], 1)), (a, b) => a / (1 + b * b)],
    [(g, a) => g.unary('sin', a), Math.sin],
    [(g, a) => g.binary('multiply', g.parameter(0.9), a), (a) => 0.9 * a],
    [(g, a, b) => g.conditional(g.parameter(0), a, b), (_, b) => b],
    [(g) => g.constant(0.4), () => 0.4],
  ];
  const steps = fc.array(fc.tuple(fc.nat(makers.length - 1), fc.nat(1000), fc.nat(1000)), {
    maxLength: 120,
    size: 'max',
  });
  const outputs = fc.array(fc.nat(1000), { minLength: 1, maxLength: 40, size: 'max' });

  it.each([1, 4, 20])('in %d variables have the right values and derivatives', (n) => {
    const x = Array.from({ length: n }, (_, j) => Math.cos(j + 1));
    const property = fc.property(steps, outputs, (program, picks) => {
      // A third of the operands are one function of all the variables.
      const run = <T>(nodes: T[], make: (kind: number, a: T, b: T) => T): T[] => {
        const pick = (k: number): T => nodes[k % 3 === 0 ? n : Math.floor(k / 3) % nodes.length];
        for (const [kind, a, b] of program) nodes.push(make(kind, pick(a), pick(b)));
        return picks.map((k) => nodes[nodes.length - 1 - (k % nodes.length)]);
      };
      const f = compile(n, (g, v) => run([...v, g.unary('cos', g.sum(v))], (kind, a, b) => makers[kind][0](g, a, b)));
      const expected = run([...x, Math.cos(x.reduce((a, b) => a + b))], (kind, a, b) => makers[kind][1](a, b));
      const rows = new Float64Array(picks.length - 1);
      expectClose([f.evaluate(Float64Array.from(x), rows), ...rows], expected, 1e-12);
      expectDifferences(f, x, rows.length);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});
