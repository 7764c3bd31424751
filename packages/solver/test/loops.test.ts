import { seededRandom } from '@alm/core';
import { newton } from '@alm/inner-newton';
import { describe, expect, test } from 'vitest';
import { compile, solve } from '../src/index.js';

/** Counts the evaluations of a compiled problem's first derivatives, of which scaling takes several. */
function counted(problem) {
  const jacobian = problem.jacobian();
  const evaluate = jacobian.evaluate.bind(jacobian);
  const count = { calls: 0 };
  jacobian.evaluate = (...all) => (count.calls++, evaluate(...all));
  return count;
}

const pendulum = () =>
  compile({
    parameters: { initial: [1, 0] },
    variables: { p: { size: 21 }, v: { size: 21 }, u: { size: 20, lower: -0.5, upper: 0.5 } },
    minimize: 'sum(p^2) + sum(v^2) + sum(u^2)',
    constraints: {
      initial: '[p[0], v[0]] == initial',
      position: 'p[1:] == p[:-1] + 0.2 * v[:-1]',
      velocity: 'v[1:] == v[:-1] + 0.2 * (u - sin(p[:-1]))',
    },
  });

describe('a problem that is solved again', () => {
  test('keeps its scales from one warm solve to the next', () => {
    const problem = pendulum();
    const count = counted(problem);
    const warmStart = solve(problem);
    const calls = [1, 2].map(() => {
      count.calls = 0;
      expect(solve(problem, { warmStart }).status).toBe('optimal');
      return count.calls;
    });
    expect(calls[1]).toBeLessThan(calls[0]);
  });

  test('ends each tick of a closed loop in one subproblem', () => {
    const problem = pendulum();
    let last = solve(problem);
    for (let tick = 0; tick < 15; tick++) {
      const { p, v } = last.values;
      last = solve(problem.setParameters({ initial: [p[1] + 0.01, v[1] - 0.01] }), { warmStart: last });
      expect([last.status, last.iterations]).toEqual(['optimal', 1]);
    }
  });

  test('gives the answers of cold solves, however far its parameters jump', () => {
    const [problem, fresh] = [pendulum(), pendulum()];
    const random = seededRandom(3);
    let last = solve(problem);
    for (let tick = 0; tick < 40; tick++) {
      const initial = [0, 1].map(() => (2 * random() - 1) * 10 ** (-4 * random() ** 3));
      last = solve(problem.setParameters({ initial }), { warmStart: last });
      const cold = solve(fresh.setParameters({ initial }));
      expect(last.status).toBe('optimal');
      expect(last.objective / cold.objective).toBeCloseTo(1, 5);
    }
  });

  test.each([
    ['a slope', { minimize: '(x - p)^2 + (y - 1)^2' }],
    ['the bound of a row', { minimize: '(x / p)^2 + (y - 1)^2', constraints: ['x >= p'] }],
  ])('finds new scales when %s changes by orders of magnitude', (_, model) => {
    const problem = compile({ parameters: { p: 1 }, variables: { x: {}, y: {} }, ...model });
    let last = solve(problem);
    for (const p of [1, 1.1, 1e-3, 1e-6, 1e-9, 2e-9, 1e6]) {
      last = solve(problem.setParameters({ p }), { warmStart: last });
      expect(last.status).toBe('optimal');
      expect(last.x[0] / p).toBeCloseTo(1, 4);
    }
  });

  test('is solved from cold just as if it never had been', () => {
    const problem = pendulum();
    const first = solve(problem);
    for (const p of [0.9, 0.8, 0.7]) solve(problem.setParameters({ initial: [p, 0] }), { warmStart: first });
    expect(solve(problem.setParameters({ initial: [1, 0] })).x).toEqual(first.x);
  });

  test('hands the inner solver one map over its warm solves, and none at a cold one', () => {
    const maps = [];
    const base = newton();
    const inner = { ...base, open: (lagrangian, context) => (maps.push(context.kept), base.open(lagrangian, context)) };
    const [problem, other] = [pendulum(), pendulum()];
    const warmStart = solve(problem, { inner });
    for (const each of [problem, problem, other]) solve(each, { inner, warmStart });
    expect(maps[0]).toBeUndefined();
    expect(maps[1]).toBeInstanceOf(Map);
    expect(maps[2]).toBe(maps[1]);
    expect(maps[3]).not.toBe(maps[1]);
  });
});
