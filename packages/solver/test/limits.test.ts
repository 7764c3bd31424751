import { seededRandom } from '@alm/core';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { solve } from '../src/index.js';

afterEach(() => void vi.restoreAllMocks());

/** A clock that moves only when it is told to, or by `tick` milliseconds at each look. */
function clock(tick = 0) {
  const time = { now: 0 };
  vi.spyOn(performance, 'now').mockImplementation(() => (time.now += tick));
  return time;
}

const chain = (x: number[]) => x.slice(1).reduce((sum, v, i) => sum + 100 * (v - x[i] ** 2) ** 2 + (1 - x[i]) ** 2, 0);

/** Each variable is tied to a few others at random, so the factor fills in whatever the order. */
function coupled(size: number) {
  const random = seededRandom(1);
  const other = () => Array.from({ length: size }, () => Math.floor(size * random()));
  return {
    parameters: { a: other(), b: other() },
    variables: { x: { size, start: 1 } },
    minimize: 'sum(exp(x - x[a] / 2 + x[b] / 3) + x^2)',
  };
}

describe('a limit holds inside a long step', () => {
  it.each([
    ['finite differences', 2000, {}],
    ['finite differences without scaling', 2000, { scaling: false }],
    ['multistart', 10, { inner: 'multistart' }],
    ['newton', 300, { inner: 'newton' }],
  ])('of %s', (_, size, options) => {
    const time = clock();
    const minimize = (x: number[]) => ((time.now += 5), chain(x));
    const result = solve({ start: Array(size).fill(-1.2), minimize }, { timeLimit: 1, ...options });
    expect(result.status).toBe('time-limit');
    expect(time.now).toBeLessThan(1200);
    expect(result.objective).toBeCloseTo(chain(result.x), 6);
    expect(result.message).not.toMatch(/NaN|Infinity/);
  });

  it('of the differences of residuals', () => {
    const time = clock();
    const residuals = (x: number[]) => ((time.now += 5), x.map((v, i) => v ** 3 - i));
    expect(solve({ start: Array(500).fill(1), minimize: { residuals } }, { timeLimit: 1 }).status).toBe('time-limit');
    expect(time.now).toBeLessThan(1200);
  });

  it('wherever in the run it falls, and the result is a point with its own objective and violation', () => {
    const time = clock();
    const sum = (x: number[]) => x.reduce((total, v) => total + v, 0);
    const problem = {
      start: Array(30).fill(-1.2),
      minimize: (x: number[]) => ((time.now += 10), chain(x)),
      constraints: { total: { value: sum, equals: 10 } },
    };
    let moved = 0;
    for (let timeLimit = 0.05; timeLimit < 20; timeLimit *= 1.4) {
      const { status, seconds, x, objective, residuals } = solve(problem, { timeLimit });
      expect(status).toBe('time-limit');
      expect(seconds).toBeLessThan(timeLimit + 0.2);
      expect(objective / chain(x)).toBeCloseTo(1, 12);
      expect(residuals.violation).toBeCloseTo(Math.abs(sum(x) - 10) / 10, 9);
      if (x[0] !== -1.2) moved++;
    }
    expect(moved).toBeGreaterThan(0);
  });

  it('when the run is cancelled', () => {
    const time = clock();
    const controller = new AbortController();
    const minimize = (x: number[]) => ((time.now += 5) > 500 && controller.abort(), chain(x));
    expect(solve({ start: Array(2000).fill(0), minimize }, { signal: controller.signal }).status).toBe('aborted');
    expect(time.now).toBeLessThan(700);
  });

  it('of ordering or factorising, and the next solve is none the worse for it', () => {
    const model = coupled(1500);
    const whole = solve(model);
    expect(whole.status).toBe('optimal');
    clock(50);
    const cut = [0.2, 0.8, 1.4, 2, 2.6].map((timeLimit) => solve(model, { timeLimit }));
    expect(cut.map(({ status }) => status)).toEqual(Array(5).fill('time-limit'));
    // Only a step that was broken off leaves no time to work out the stationarity.
    expect(cut.some(({ residuals }) => Number.isNaN(residuals.stationarity))).toBe(true);
    vi.restoreAllMocks();
    expect(solve(model).x).toEqual(whole.x);
  });

  it('and a warm start that had no time to move keeps its multipliers', () => {
    const time = clock();
    const problem = {
      start: Array(50).fill(0),
      minimize: (x: number[]) => ((time.now += 50), x.reduce((sum, v) => sum + (v - 1) ** 2, 0)),
      constraints: { cap: { value: (x: number[]) => x[0], upper: 0.5 } },
    };
    const warmStart = solve(problem);
    const { status, x, multipliers } = solve(problem, { warmStart, timeLimit: 0.1 });
    expect([status, x, multipliers]).toEqual(['time-limit', warmStart.x, warmStart.multipliers]);
  });

  it("but not the outer solve's limit inside a solve that a function makes", () => {
    const time = clock();
    const inner: string[] = [];
    const minimize = ([a]: number[]) => {
      const result = solve({ start: [0], minimize: ([b]) => ((time.now += 50), (b - a) ** 2 + a * a) });
      inner.push(result.status);
      return result.objective;
    };
    expect(solve({ start: [1], minimize }, { timeLimit: 0.1 }).status).toBe('time-limit');
    expect(new Set(inner)).toEqual(new Set(['optimal']));
  });
});

describe('all that solve does is counted', () => {
  it('compiling the model', () => {
    const time = clock();
    const model = {
      variables: { x: {} },
      get minimize() {
        time.now = 2000;
        return '(x - 1)^4';
      },
    };
    const { status, seconds, message } = solve(model, { timeLimit: 1 });
    expect([status, seconds]).toEqual(['time-limit', 2]);
    expect(message).toContain('limit of 1 s');
  });

  it('the diagnosis', () => {
    const time = clock();
    const value = ([x]: number[]) => (time.now++, x * x);
    const result = solve({ start: [1], minimize: ([x]) => x, constraints: { never: { value, upper: -1 } } });
    expect(result.findings).toHaveLength(1);
    expect(result.seconds).toBeCloseTo(time.now / 1000, 9);
  });
});
