import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compile, solve, type Model } from '../src/index.js';
import { near, shortfallsOf } from './conflict-checks.js';

describe('the conflict of formulas that are not linear', () => {
  const xy = { x: {}, y: {} };
  it.each<[string, Model['variables'], Record<string, string>, Record<string, number>]>([
    [
      'a disc and a bound',
      { x: { lower: 2, upper: 9 }, y: { lower: -5 } },
      { disc: 'x^2 + y^2 <= 1' },
      { 'disc upper': 3, 'x lower': 1 },
    ],
    [
      'kinks',
      { ...xy, z: {} },
      { a: 'abs(x) + abs(y) <= 1', b: 'x + y >= 3', c: 'abs(z) <= 2', d: 'max(x, z) <= 7' },
      { 'a upper': 2, 'b lower': 2 },
    ],
    [
      'a norm',
      { x: { lower: 3 }, y: { lower: 4 } },
      { a: 'norm([x, y]) <= 4.5', b: 'x + y <= 30' },
      { 'a upper': 0.5, 'x lower': 3 - Math.sqrt(4.25), 'y lower': 4 - Math.sqrt(11.25) },
    ],
    [
      'one side of each equality',
      xy,
      { circle: 'x^2 + y^2 == 1', line: 'x + y == 3', idle: 'x <= 8' },
      { 'circle upper': 3.5, 'line lower': 3 - Math.SQRT2 },
    ],
    [
      'logarithms, whose domain the bounds had kept',
      { x: { lower: 2 }, y: { lower: 3 } },
      { a: 'log(x) + log(y) <= 1' },
      { 'a upper': Math.log(6) - 1, 'x lower': 2 - Math.E / 3, 'y lower': 3 - Math.E / 2 },
    ],
    [
      'a limit that is idle at the point, but shuts out another region',
      { x: { start: 0.3 }, y: { lower: 0 } },
      { outside: 'x^2 >= 4', idle: 'y <= 3', left: 'x >= -1', right: 'x <= 1' },
      { 'outside lower': 3, 'left lower': 1, 'right upper': 1 },
    ],
  ])('is found for %s', (_, variables, constraints, expected) => {
    const result = solve({ variables, minimize: 'x + y', constraints } as Model);
    const wanted = Object.entries(expected).map(([name, shortfall]) => [name, near(shortfall)]);
    expect(shortfallsOf(result)).toEqual(Object.fromEntries(wanted));
    expect(result.conflict?.minimal).toBe(true);
  });

  it('keeps a bound at the edge of a domain, without claiming that it is needed', () => {
    const variables = { x: { lower: 0, start: 1 }, y: { lower: 0 } };
    const result = solve({ variables, minimize: 'x', constraints: { a: 'sqrt(x) + y <= -1', idle: 'y <= 3' } });
    const found = shortfallsOf(result);
    expect(found).toMatchObject({ 'a upper': near(1) });
    expect(Object.keys(found)).toEqual(['a upper', 'x lower', 'y lower']);
    expect(result.conflict?.minimal).toBe(false);
  });

  it('follows a parameter that has been changed, even under maxEvaluations', () => {
    const variables = { x: { lower: 2 }, y: {} };
    const problem = compile({
      parameters: { r: 9 },
      variables,
      minimize: 'x',
      constraints: { disc: 'x^2 + y^2 - r <= 0' },
    });
    expect(solve(problem).status).toBe('optimal');
    problem.setParameters({ r: 1 });
    expect(shortfallsOf(solve(problem, { maxEvaluations: 1e5 }))).toEqual({
      'disc upper': near(3),
      'x lower': near(1),
    });
  });

  it('is not reported if all the constraints hold from another start', () => {
    // The run is drawn to x, y > 0, where the constraints conflict. They hold at (-2, -2).
    const variables = { x: { lower: -3, upper: 2, start: 0.3 }, y: { lower: -4, upper: 2, start: 0.2 } };
    const constraints = ['exp(x) + y <= 3.13', '-1 * x * y <= -3.87', '-3 * x * y <= -0.87'];
    const result = solve({ variables, minimize: 'x + y', constraints });
    expect([result.status, result.conflict]).toEqual(['infeasible', undefined]);
    expect(result.message).toMatch(/all met from another start/);
  });

  it('is the two balls that were put apart, among others that hold both, in any units', () => {
    const centre = fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 3, maxLength: 3 });
    const centres = fc.array(centre, { minLength: 3, maxLength: 8 });
    const units = fc.constantFrom(1e-6, 1, 1e5);
    const property = fc.property(centres, units, fc.boolean(), (points, unit, asFunctions) => {
      const distance = Math.hypot(...points[0].map((value, j) => value - points[1][j])) * unit;
      fc.pre(distance > 0);
      const balls = points.map((point, k) => ({
        at: point.map((value) => value * unit),
        upper: ([0.2 * distance, 0.5 * distance][k] ?? 40 * unit) ** 2,
      }));
      const box = { lower: -50 * unit, upper: 50 * unit };
      const result = asFunctions
        ? solve({
            start: [unit, unit, unit],
            ...box,
            minimize: (x) => x[0] / unit,
            constraints: balls.map(({ at, upper }) => ({
              value: (x: number[]) => x.reduce((sum, value, j) => sum + (value - at[j]) ** 2, 0),
              upper,
            })),
          })
        : solve({
            variables: { x: { size: 3, start: unit, ...box } },
            minimize: `x[0] / ${unit}`,
            constraints: balls.map(({ at, upper }) => `sum((x - [${at.join()}])^2) <= ${upper}`),
          });
      fc.pre(result.status === 'infeasible');
      const [first, second] = [(0.5 ** 2 - 0.2 ** 2) * distance ** 2, (0.8 ** 2 - 0.5 ** 2) * distance ** 2];
      expect(shortfallsOf(result)).toEqual({ '0 upper': near(first), '1 upper': near(second) });
      expect(result.conflict?.minimal).toBe(true);
    });
    fc.assert(property, { seed: 18, numRuns: 12 });
  });
});
