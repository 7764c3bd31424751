import type { Problem, Rewrite, Rewritten } from '@alm/core';
import { describe, expect, it } from 'vitest';
import { builtins, solve } from '../src/index.js';

const model = { variables: { x: {} }, minimize: '(x - 3)^2', constraints: { cap: 'x <= 1' } };
const copy = (v: Float64Array) => v.slice();
const same = { point: copy, multipliers: copy };
const rewrite = (change: (problem: Problem) => Partial<Rewritten>): Rewrite => ({
  name: 'mine',
  apply: (problem) => ({ problem, forward: same, backward: same, ...change(problem) }),
});
const withCap = (problem: Problem, upper: number): Problem => ({
  ...problem,
  blocks: [{ name: 'cap', shape: [], upper }],
});

describe('a status is confirmed on the problem as stated', () => {
  const never = { review: () => undefined };

  it('so a rewrite that loosens a constraint gets no optimal', () => {
    const result = solve(model, { rewrites: [rewrite((problem) => ({ problem: withCap(problem, 2), ...never }))] });
    expect(result).toMatchObject({ status: 'stalled', residuals: { violation: expect.closeTo(1, 5) } });
    expect(result.message).toContain('does not hold for the problem as stated');
  });

  it('nor one whose way back misses the solution', () => {
    const backward = { ...same, point: (x: Float64Array) => x.map((value) => value - 0.5) };
    const result = solve(model, { rewrites: [rewrite(() => ({ backward, ...never }))] });
    expect(result).toMatchObject({ status: 'stalled', objective: expect.closeTo(6.25, 5) });
  });

  it('and where the rewritten problem fails, the stated one is solved', () => {
    const result = solve(model, { rewrites: [rewrite((problem) => ({ problem: withCap(problem, 2) }))] });
    expect(result).toMatchObject({ status: 'optimal', rewrites: [], x: [expect.closeTo(1, 6)] });
  });

  it('a part of the domain that is infeasible proves nothing', () => {
    const part = rewrite((problem) => ({ problem: { ...problem, lower: Float64Array.of(2) }, local: true, ...never }));
    const { status, certificate } = solve(model, { rewrites: [part] });
    expect([status, certificate]).toEqual(['stalled', undefined]);
  });
});

describe('a rewrite', () => {
  it('can withhold optimal, with its reason', () => {
    const { status, message } = solve(model, {
      rewrites: [rewrite(() => ({ review: () => ({ doubt: 'I am unsure' }) }))],
    });
    expect([status, message]).toEqual(['stalled', expect.stringMatching(/^Stalled: I am unsure\./)]);
  });

  it('that asks for solve after solve meets the limits of the run', () => {
    const endless = rewrite((problem) => {
      const next: Rewritten = { problem, forward: same, backward: same, review: () => ({ next }) };
      return next;
    });
    const { status, history } = solve(model, { rewrites: [endless], maxIterations: 40 });
    expect(status).toBe('iteration-limit');
    expect(history.map(({ index }) => index)).toEqual([...Array(40).keys()]);
  });

  it('is found in the registry by its name', () => {
    const registry = builtins().use({ name: 'alm-mine', contract: 1, rewrites: { mine: () => rewrite(() => ({})) } });
    expect(solve(model, { registry, rewrites: ['kinks', 'mine'] }).rewrites).toEqual(['mine']);
    expect(solve(model, { registry }).rewrites).toEqual([]);
  });

  it.each([
    [['kink'], /unknown rewrite 'kink'. Did you mean 'kinks'/],
    ['kinks', /rewrites: must be a list/],
    [['kinks:depth=2'], /unknown option 'depth'/],
    [[rewrite(() => ({ backward: undefined }))], /rewrites.mine: apply must return/],
    [
      [rewrite(() => ({ backward: { ...same, point: () => new Float64Array(2) } }))],
      /backward.point must give 1 numbers, not 2/,
    ],
  ])('that is misnamed or malformed is refused: %#', (rewrites, reason) => {
    expect(() => solve(model, { rewrites: rewrites as never })).toThrow(reason);
  });
});
