import { describe, expect, it } from 'vitest';
import { compile, derive, expectClose, expectDifferences, expectExact } from './derivative-checks.js';

const MILLION = 1_000_000;
const list = <T>(length: number, entry: (k: number) => T): T[] => Array.from({ length }, (_, k) => entry(k));

describe('large graphs', { timeout: 60_000 }, () => {
  it('may add a million terms one at a time', () => {
    const f = compile(2, (g, x) => {
      let sum = g.constant(0);
      for (let k = 0; k < MILLION; k++) sum = g.add(sum, g.unary('square', x[k % 2]));
      return [sum];
    });
    expectExact(derive(f, [1, 2]), [MILLION, 2 * MILLION], [MILLION, MILLION]);
  });

  it('may be a million deep', () => {
    // x·yᴺ at y = 1
    const N = MILLION;
    const f = compile(2, (g, [x, y]) => {
      for (let k = 0; k < N; k++) x = g.binary('multiply', x, y);
      return [g.constant(0), x];
    });
    expectExact(derive(f, [1, 1], [1]), [1, N], [N, N * N]);
  });

  it('may put a function round a long sum in few variables', () => {
    const f = compile(2, (g, [x, y]) => {
      const terms = list(50_000, (k) => g.unary('exp', g.sum([x, y], [Math.sin(k), Math.cos(k)])));
      return [g.unary('log', g.sum(terms))];
    });
    expectDifferences(f, [0.3, -0.6]);
  });

  it('keep a sparse Hessian beside a dense row', () => {
    const n = 50_000;
    const f = compile(n, (g, x) => [g.sum(x), g.sum(x.map((xj) => g.unary('square', xj))), ...x]);
    expect(f.jacobian().columns.length).toBe(2 * n);
    expect(f.hessian().rows.length).toBe(n);
    const ones = list(n, () => 1);
    expectExact(
      derive(f, ones, [1, ...ones]),
      list(n, () => 4),
      list(n, () => 2),
    );
  });

  it('may share a long expression among many rows', () => {
    const m = 20_000;
    const f = compile(2 + m, (g, [x, y, ...z]) => {
      let shared = x;
      for (let k = 0; k < m; k++) shared = g.binary('multiply', shared, y);
      return [shared, ...z.map((zi) => g.binary('multiply', shared, zi))];
    });
    expect(f.jacobian().columns.length).toBe(3 * m);
    const found = derive(
      f,
      list(2 + m, () => 1),
      list(m, () => 1),
    );
    expectClose(found.fromJacobian, [m + 1, m * (m + 1), ...list(m, () => 1)], 1e-14);
    expectClose(found.fromHessian, found.product, 1e-14);
  });

  it('may measure every variable from their mean', () => {
    // The Hessian of Σ (xⱼ − mean)² is 2(I − 11ᵀ/n).
    const n = 300;
    const f = compile(n, (g, x) => {
      const mean = g.scale(1 / n, g.sum(x));
      return [g.sum(x.map((xj) => g.unary('square', g.subtract(xj, mean))))];
    });
    const v = list(n, (j) => j);
    expectClose(
      derive(f, v, [], v).fromHessian,
      list(n, (j) => 2 * j - (n - 1)),
      1e-12,
    );
  });

  it('may mix a shared function of many variables into each row', () => {
    const n = 30;
    const f = compile(n, (g, x) => {
      const shared = g.unary('sin', g.sum(x));
      return x.map((xj, j) => {
        const inner = g.binary('multiply', g.subtract(shared, xj), g.unary('cos', x[(j + 1) % n]));
        return g.binary('divide', g.add(inner, xj), g.unary('exp', g.add(shared, inner)));
      });
    });
    expectDifferences(f, list(n, Math.cos), n - 1);
  });

  it('may run a recurrence that takes in a variable at each step, and that rows share', () => {
    const n = 200;
    const f = compile(n + 1, (g, x) => {
      const states = [x[0]];
      for (let j = 1; j < n; j++) states.push(g.unary('sin', g.add(states[j - 1], x[j])));
      const squares = g.sum(states.map((state) => g.unary('square', state)));
      return [g.binary('divide', x[0], x[n]), g.sum(states), squares];
    });
    expect(f.jacobian().columns.length).toBe(2 * n);
    expect(f.hessian().rows.length).toBe((n * (n + 1)) / 2 + 2);
    expectDifferences(
      f,
      list(n + 1, (j) => (j === n ? 2 : 0.1 * Math.cos(j))),
      2,
    );
  });
});
