import { describe, expect, test } from 'vitest';
import { fit } from '../src/index.js';
import { studentQuantile } from '../src/statistics/student.js';
import { expectNear, grid, normals, regression } from './helpers.js';

const noise = normals(1);
const x = grid(12, 1, 5);
const y = x.map((at) => 1 + 2 * at + 0.3 * noise());
const line = { formula: 'y = a + b * x', data: { x, y } };

describe('a straight line', () => {
  const exact = regression(
    x.map((at) => [1, at]),
    y,
  );

  test('has the values, covariance, intervals and R² of linear regression', () => {
    const result = fit(line);
    expect(result).toMatchObject({ status: 'optimal', parameters: ['a', 'b'], degreesOfFreedom: 10, warnings: [] });
    expectNear(result.values.b, exact.values[1]);
    result.covariance.forEach((row, j) => row.forEach((entry, k) => expectNear(entry, exact.covariance.get(j, k))));
    expectNear(
      result.confidenceIntervals.b[1] - result.values.b,
      2.228139 * Math.sqrt(exact.covariance.get(1, 1)),
      1e-6,
    );
    expectNear(
      result.rSquared,
      1 -
        exact.squares /
          regression(
            x.map(() => [1]),
            y,
          ).squares,
    );
    expectNear(result.residuals[3], y[3] - exact.values[0] - exact.values[1] * x[3]);
    expectNear(result.predict({ x: 9 }), exact.values[0] + 9 * exact.values[1]);
    expect(result.predict({ x })).toEqual(result.fitted);
  });

  test('takes weights as relative, and sigma as absolute', () => {
    const scaled = regression(
      x.map((at) => [1 / at, 1]),
      y.map((value, i) => value / x[i]),
    );
    expectNear(fit({ ...line, weights: '7 / x^2' }).covariance[0][1], scaled.covariance.get(0, 1));
    const known = fit({ ...line, sigma: x });
    expectNear(known.covariance[0][1], scaled.unscaled.get(0, 1));
    expectNear(known.confidenceIntervals.a[1] - known.values.a, 1.959964 * known.standardErrors.a, 1e-6);
    expect(known.warnings.join()).toMatch(/times as large as sigma says/);
  });

  test('leaves out rows of weight 0, and on request those with an empty cell', () => {
    const fewer = fit({ ...line, data: { x: x.slice(1), y: y.slice(1) } });
    const weightless = fit({ ...line, weights: x.map((_, i) => Math.sign(i)) });
    const skipped = fit({ ...line, data: { x, y: [null, ...y.slice(1)] }, missing: 'skip' });
    for (const result of [weightless, skipped]) expectNear(result.standardErrors.b, fewer.standardErrors.b);
    expect([skipped.rows, skipped.residuals[0]]).toEqual([11, NaN]);
    expect(skipped.warnings).toEqual([expect.stringMatching(/1 of 12, from row 1/)]);
  });

  test('on a bound, or with a fixed parameter, is the regression in the other', () => {
    const rest = regression(
      x.map((at) => [at]),
      y.map((value) => value - 3),
    );
    const [bounded, fixed] = [fit({ ...line, lower: { a: 3 } }), fit({ ...line, fixed: { a: 3 } })];
    expect(bounded).toMatchObject({ onBound: ['a'], values: { a: 3 }, standardErrors: { a: NaN } });
    expect(fixed).toMatchObject({ onBound: [], standardErrors: { a: 0 } });
    for (const { covariance } of [bounded, fixed]) expectNear(covariance[1][1], rest.covariance.get(0, 0));
  });

  test.for(['a + b == 2', 'a + b <= 2'])('under %s is the regression along that', (constraint) => {
    const along = regression(
      x.map((at) => [at - 1]),
      y.map((value) => value - 2),
    );
    const { values, covariance } = fit({ ...line, constraints: [constraint] });
    expectNear(values.b, along.values[0], 1e-5);
    expectNear(covariance[0][1], -along.covariance.get(0, 0), 1e-4);
  });

  test('is infeasible under constraints that clash, and has no errors without spare rows', () => {
    expect(fit({ ...line, constraints: ['a >= 1'], upper: { a: 0 } }).status).toBe('infeasible');
    const two = fit({ ...line, data: { x: [0, 1], y: [1, 3] } });
    expect(two).toMatchObject({ status: 'optimal', standardErrors: { a: NaN, b: NaN } });
    expect(two.warnings.join()).toMatch(/no more rows than free parameters/);
  });
});

test('names the groups of parameters that cannot be told apart', () => {
  const result = fit({
    formula: 'y = a * b * x + c + d + e * x^2',
    data: { x, y },
    start: { a: 1, b: 1, c: 0, d: 0, e: 0 },
  });
  expect(result.undetermined).toEqual([
    ['a', 'b'],
    ['c', 'd'],
  ]);
  expectNear(
    result.covariance[4][4],
    regression(
      x.map((at) => [1, at, at * at]),
      y,
    ).covariance.get(2, 2),
  );
});

test("Student's quantiles are those of the tables and the closed forms", () => {
  expectNear(studentQuantile(0.95, 1), Math.tan(0.475 * Math.PI), 1e-12);
  expectNear(studentQuantile(0.99, 2), 0.99 * Math.sqrt(2 / (1 - 0.99 ** 2)), 1e-12);
  for (const [freedom, t] of [
    [5, 2.570582],
    [30, 2.042272],
    [1000, 1.962339],
    [1001, 1.962337],
    [Infinity, 1.959964],
  ])
    expectNear(studentQuantile(0.95, freedom), t, 1e-6);
});

describe('a robust loss', () => {
  test("gives Huber's estimate of a level", () => {
    // ψ sums to 0 where 4m − 6 = 2, with the scale 2 for the outlier.
    const { values } = fit({ formula: 'y = m', data: { y: [0.5, 1.5, 1.5, 2.5, 100] }, loss: 'huber', scale: 2 });
    expectNear(values.m, 2);
  });

  test.for(['huber', 'soft-l1', 'cauchy'] as const)('%s has intervals that hold the truth 95 times in 100', (loss) => {
    const [at, draw] = [grid(50, 0, 1), normals(7)];
    let [held, width] = [0, 0];
    for (let trial = 0; trial < 120; trial++) {
      const data = { x: at, y: at.map((value) => 1 + 2 * value + draw() * (draw() > 1.28 ? 3 : 0.1)) };
      const [lower, upper] = fit({ ...line, data, loss, start: { a: 0, b: 0 } }).confidenceIntervals.b;
      held += +(lower < 2 && upper > 2);
      width += (upper - lower) / 120;
    }
    // Three standard deviations of a binomial count. Least squares has intervals of a width near 1.8.
    expect(held).toBeGreaterThanOrEqual(107);
    expect(width).toBeLessThan(0.3);
  });
});
