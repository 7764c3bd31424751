import { describe, expect, it } from 'vitest';
import { AlmError, createSolver, option, readOptions, type SolveOptions, type SolverParts } from '../src/index.js';

const refusal = (code: string, message: RegExp) =>
  expect.objectContaining({ name: 'AlmError', code, message: expect.stringMatching(message) });

describe('readOptions', () => {
  const rules = {
    share: option.number(0.5, 0, 1),
    steps: option.integer(3, 1),
    loud: option.flag(false),
    mode: option.choice('fast', 'slow'),
  };

  it('fills in defaults, also for undefined', () => {
    expect(readOptions('part', undefined, rules)).toEqual({ share: 0.5, steps: 3, loud: false, mode: 'fast' });
    const given = { share: 1, steps: undefined, mode: 'slow' };
    expect(readOptions('part', given, rules)).toEqual({ share: 1, steps: 3, loud: false, mode: 'slow' });
  });

  it.each([
    [{ share: 0 }, /part.share: must be a number above 0 up to 1, not 0/],
    [{ share: NaN }, /not NaN/],
    [{ share: '0.5' }, /not '0.5'/],
    [{ share: null }, /not null/],
    [{ steps: 1.5 }, /whole number, at least 1/],
    [{ loud: 1 }, /true or false/],
    [{ mode: 'quick' }, /one of fast, slow/],
    [5, /part: must be an object of options/],
    ['fast', /part: must be an object of options/],
  ])('refuses %j', (given, message) => {
    expect(() => readOptions('part', given as object, rules)).toThrow(refusal('invalid-option', message));
  });

  it('refuses unknown keys, inherited names among them', () => {
    expect(() => readOptions('part', { step: 1 }, rules)).toThrow(refusal('unknown-name', /Did you mean 'steps'/));
    for (const key of ['__proto__', 'toString']) {
      expect(() => readOptions('part', { [key]: 1 }, rules)).toThrow(refusal('unknown-name', /unknown option/));
    }
  });
});

describe('AlmError', () => {
  it.each([
    [{}, 'wrong'],
    [{ path: 'minimize', line: 1, column: 4 }, 'minimize, line 1, column 4: wrong'],
    [{ file: 'a.yaml', path: 'minimize', line: 3, column: 4 }, 'a.yaml:3:4: minimize: wrong'],
  ])('puts the place %j first', (place, message) => {
    expect(new AlmError('syntax', 'wrong', place)).toMatchObject({ code: 'syntax', reason: 'wrong', place, message });
  });
});

describe('createSolver, with no plugin', () => {
  /** Gradient steps, each of which halves the distance to the minimum of (x − 1)². */
  const parts: SolverParts = {
    phi: { name: 'none', supports: 'nothing', bind: () => undefined },
    inner: {
      name: 'gradient',
      open: (lagrangian) => ({
        *minimize({ x, lambda, c, epsilon }) {
          for (const slope = x.slice(); ; yield) {
            lagrangian.gradient(x, lambda, c, slope);
            if (Math.abs(slope[0]) <= epsilon) return 'converged';
            x[0] -= slope[0] / 4;
          }
        },
      }),
    },
    multipliers: { name: 'same', guarantees: [], open: () => () => undefined },
    penalty: { name: 'same', guarantees: [], open: () => (step) => step.c },
  };
  const problem = { start: [5], minimize: ([x]: number[]) => (x - 1) ** 2 };

  it('solves with parts that it has never heard of', () => {
    expect(createSolver(parts).solve(problem)).toMatchObject({ status: 'optimal', x: [expect.closeTo(1, 5)] });
  });

  it('names the package that is missing', () => {
    const { solve } = createSolver(parts);
    const value = ([x]: number[]) => [x, x];
    expect(() => solve({ ...problem, constraints: [{ value, upper: 0 }] })).toThrow('@alm/cones');
    expect(() => solve({ ...problem, constraints: [{ value, in: 'second-order' }] })).toThrow('@alm/cones');
    expect(() => solve({ variables: { x: {} }, minimize: 'x^2' } as never)).toThrow('@alm/model');
  });

  it('does not take an inner solver at its word', () => {
    const boasting: SolverParts['inner'] = {
      name: 'boasting',
      open: () => ({
        *minimize() {
          yield;
          return 'converged';
        },
      }),
    };
    expect(createSolver({ ...parts, inner: boasting }).solve(problem).status).toBe('stalled');
  });

  it.each([
    [{ penalty: () => parts.penalty }, 'invalid-option', /penalty: is a factory: call it/],
    [{ multipliers: undefined }, 'invalid-option', /multipliers: must be a part or its name/],
    [{ inner: [] }, 'invalid-option', /inner: must be a part/],
    [{ phi: parts.inner }, 'invalid-option', /phi: must be a part/],
    [{ phi: 'hpr' }, 'unknown-name', /unknown Φ 'hpr'/],
    [{ shedule: 'x' }, 'unknown-name', /Did you mean 'schedule'/],
  ])('refuses the parts %o', (change, code, message) => {
    expect(() => createSolver({ ...parts, ...change } as SolverParts)).toThrow(refusal(code, message));
  });

  it.each([
    [{ tolerence: 1e-3 }, 'unknown-name', /Did you mean 'tolerance'/],
    [{ tolerance: 0 }, 'invalid-option', /options.tolerance/],
    [{ timeLimit: -1 }, 'invalid-option', /options.timeLimit/],
    [{ maxIterations: 2.5 }, 'invalid-option', /options.maxIterations/],
    [{ c: Infinity }, 'invalid-option', /options.c/],
    [{ lambda: [NaN] }, 'invalid-option', /options.lambda/],
    [{ lambda: [1, 2] }, 'size-mismatch', /has 2 numbers, but the constraints have 0 rows/],
    [{ signal: new AbortController() }, 'invalid-option', /an AbortSignal/],
    [{ onIteration: true }, 'invalid-option', /a function/],
    [{ warmStart: [1] }, 'invalid-option', /an earlier result/],
    [{ warmStart: { x: [1, 2] } }, 'size-mismatch', /has 2 variables, but the problem has 1/],
  ])('refuses the options %o', (options, code, message) => {
    expect(() => createSolver(parts).solve(problem, options as SolveOptions)).toThrow(refusal(code, message));
  });
});
