import type { BoundPhi, Phi } from '@alm/core';
import { newton } from '@alm/inner-newton';
import { hpr } from '@alm/phi-hpr';
import { describe, expect, it } from 'vitest';
import { builtins, solve } from '../src/index.js';

/** The nearest point of the unit disc to (2, 1) is (2, 1)/√5, with the multiplier √5 − 1. */
const DISC = { variables: { x: {}, y: {} }, minimize: '(x - 2)^2 + (y - 1)^2', constraints: ['x^2 + y^2 <= 1'] };
const NEAREST = [2 / Math.sqrt(5), 1 / Math.sqrt(5)];

function altered(change: (bound: BoundPhi) => Partial<BoundPhi>): Phi {
  const base = hpr();
  return {
    ...base,
    bind(cone) {
      const bound = base.bind(cone);
      return { ...bound, ...change(bound) };
    },
  };
}

const path = (options) =>
  solve(DISC, { trace: true, restarts: 0, maxInnerIterations: 200, ...options }).history.map(({ x }) => x);

describe('textbook', () => {
  const changes: [string, Phi][] = [
    ['value', altered(({ value }) => ({ value: (y, lambda, c) => value(y, lambda, c) + 5 * Math.abs(y[0] + 0.5) }))],
    [
      'gradient',
      altered(({ gradient }) => ({
        gradient(y, lambda, c, out) {
          gradient(y, lambda, c, out);
          out[0] *= 1.5;
        },
      })),
    ],
  ];

  it.each(changes)("changes its run with hpr's %s, where the slack form does not", (_, phi) => {
    const same = altered(() => ({}));
    for (const inner of [undefined, 'newton', 'newton:maxSteps=50', newton(), 'lbfgs']) {
      expect(path({ textbook: true, inner, phi: same })).toEqual(path({ textbook: true, inner }));
      expect(path({ textbook: true, inner, phi })).not.toEqual(path({ textbook: true, inner }));
    }
    expect(path({ phi })).toEqual(path({}));
  });

  it('minimises ℒ to ε from a small c, and updates λ by the first-order formula', () => {
    const { history, status, x } = solve(DISC, { textbook: true, scaling: false, trace: true });
    expect(status).toBe('optimal');
    x.forEach((value, j) => expect(value).toBeCloseTo(NEAREST[j], 6));
    expect(history.length).toBeGreaterThan(3);
    expect(Math.max(...history.map(({ c }) => c))).toBeLessThanOrEqual(100);
    history.forEach(({ x: point, lambda, c, epsilon, outcome }, n) => {
      const [a, b] = point;
      const slope = Math.max(0, lambda[0] + c * (a * a + b * b - 1));
      expect(outcome).toBe('converged');
      expect(Math.abs(2 * (a - 2) + 2 * a * slope)).toBeLessThanOrEqual(epsilon);
      expect(Math.abs(2 * (b - 1) + 2 * b * slope)).toBeLessThanOrEqual(epsilon);
      if (history[n + 1]) expect(history[n + 1].lambda[0]).toBeCloseTo(slope, 12);
    });
  });

  it('needs the multiplier rule when c is fixed', () => {
    const options = { textbook: true, penalty: 'fixed', restarts: 0 };
    expect(solve(DISC, options).status).toBe('optimal');
    expect(solve(DISC, { ...options, multipliers: 'frozen' }).history.at(-1).violation).toBeGreaterThan(1e-3);
  });

  it.each(builtins().names('phi'))('solves the disc problem with %s', (phi) => {
    const { status, x, inner } = solve(DISC, { textbook: true, phi });
    expect([status, inner]).toEqual(['optimal', phi === 'sharp' ? 'nonsmooth' : 'newton']);
    x.forEach((value, j) => expect(value).toBeCloseTo(NEAREST[j], 4));
  });

  it('solves cone programs and fits on ℒ, and runs no rewrite unasked', () => {
    const cone = { variables: { x: { size: 2 } }, maximize: '3 * x[0] + 4 * x[1]', constraints: ['soc(1, x)'] };
    expect(solve(cone, { textbook: true })).toMatchObject({ inner: 'newton', objective: expect.closeTo(5, 5) });
    const kinked = { variables: { x: { start: 5 } }, minimize: '(x - 3)^2 + abs(x - 1)' };
    expect(solve(kinked, { textbook: true }).rewrites ?? []).toEqual([]);
    expect(solve(kinked, { textbook: true, rewrites: ['kinks'] }).rewrites).toEqual(['kinks']);
  });

  it.each(['conic', 'least-squares'])('refuses %s, which has only the slack form', (inner) => {
    expect(() => solve(DISC, { textbook: true, inner })).toThrow(`${inner} never evaluates Φ`);
  });

  it('must be true or false', () => {
    expect(() => solve(DISC, { textbook: 'yes' as never })).toThrow(/options.textbook.*true or false/);
  });
});
