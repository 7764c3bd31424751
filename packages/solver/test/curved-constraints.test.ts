import { expect, it } from 'vitest';
import { solve } from '../src/index.js';

it('takes long steps along a spiral, where the merit function alone needs 130', () => {
  const { status, objective, innerIterations } = solve({
    variables: { x: { start: 1.41831 }, y: { start: -4.79462 }, u: { start: 1 } },
    define: { r: 'sqrt(x^2 + y^2)' },
    minimize: 'u',
    constraints: ['(x - r * cos(r))^2 + 0.005 * r^2 <= u', '(y - r * sin(r))^2 + 0.005 * r^2 <= u'],
  });
  expect([status, objective]).toEqual(['optimal', expect.closeTo(0, 6)]);
  expect(innerIterations).toBeLessThan(90);
});
