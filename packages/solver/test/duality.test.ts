import type { BoundPhi, Phi } from '@alm/core';
import { diagnose } from '@alm/duality';
import { describe, expect, it } from 'vitest';
import {
  builtins,
  compile,
  duality,
  iterate,
  solve,
  solveAsync,
  type Figure,
  type Finding,
  type Model,
} from '../src/index.js';

const BOX = { lower: -10, upper: 10 };
/** Example 20. */
const twoEnds = (box = {}): Model => ({
  variables: { t: { start: 0.25, ...box } },
  minimize: '-t^2',
  constraints: ['t <= 1', '-t <= 1'],
});
/** Example 21. */
const ray = (box = {}): Model => ({ variables: { t: { start: -2, ...box } }, minimize: '-t', constraints: ['t <= 0'] });
/** Only v = 0 is feasible, so f* = 1, while Θ* = 0. */
const GAP = {
  variables: { u: { start: 2 }, v: {} },
  minimize: 'exp(-v)',
  constraints: ['soc(u, v, u)'],
} satisfies Model;
const CUSP = {
  variables: { u: { lower: 0 }, v: { lower: 0 } },
  minimize: '(u - 2)^2 + v^2',
  constraints: { tip: 'v <= (1 - u)^3' },
} satisfies Model;
const BOWL = {
  variables: { u: { start: 2 }, v: {} },
  minimize: '(u - 2)^2 + (v - 1)^2',
  constraints: ['u^2 <= v', 'u + v <= 2', 'u >= -5'],
} satisfies Model;

const codes = ({ findings }: { findings?: Finding[] }): string[] | undefined => findings?.map(({ code }) => code);

function expectBrackets({ lower, upper, converged }: Omit<Figure, 'estimate'>, value: number, width = 1e-6): void {
  expect(converged).toBe(true);
  // The value itself is rounded.
  expect(lower).toBeLessThanOrEqual(value + 1e-15);
  expect(upper).toBeGreaterThanOrEqual(value - 1e-15);
  expect(upper - lower).toBeLessThan(width);
}

describe('the dual function', () => {
  it.each([2.5, 3, 7.3, 100, 1e5, 1e9])('is −1 − 2/(c − 2) in Example 20 at c = %d', (c) => {
    for (const box of [BOX, {}]) expectBrackets(duality(twoEnds(box)).dualFunction([0, 0], c), -1 - 2 / (c - 2));
  });

  it('is proved to be −∞ where it is', () => {
    const bottomless = { lower: -Infinity, upper: -Infinity, certified: true };
    for (const c of [1, 2]) expect(duality(twoEnds()).dualFunction(0, c)).toMatchObject(bottomless);
    expect(duality(ray(), { phi: 'sharp' }).dualFunction(3, 1.5)).toMatchObject(bottomless);
    expect(duality(ray(BOX), { phi: 'sharp' }).dualFunction(-2, 1)).toMatchObject(bottomless);
    expectBrackets(duality(ray(), { phi: 'sharp' }).dualFunction(3, 2.5), 0);
  });

  it('is only estimated for plain functions', () => {
    const problem = {
      start: [1],
      minimize: ([t]: Float64Array) => -t,
      constraints: { g: { value: ([t]: Float64Array) => t, upper: 0 } },
    };
    const theta = duality(problem).dualFunction(3, 4);
    expect(theta).toMatchObject({ certified: false, lower: -Infinity, note: expect.stringContaining('formulas') });
    expect(theta.estimate).toBeCloseTo(-0.5, 6);
  });

  it('keeps its bounds when time runs out', () => {
    const waves = {
      variables: { x: { size: 8, lower: -5, upper: 5, start: 3 } },
      minimize: 'sum(x^2 - cos(9 * x)) + sin(prod(x))^2',
    };
    const theta = duality(waves, { timeLimit: 1e-3 }).dualFunction([], 1);
    expect(theta.lower).toBeLessThanOrEqual(-8);
    expect(theta.upper).toBeGreaterThanOrEqual(-8);
  });

  it('refuses a λ of the wrong size or outside Λ, and a misspelt option', () => {
    expect(() => duality(twoEnds()).dualFunction([1, 2, 3], 1)).toThrow(/3 numbers.*2 rows/);
    expect(() => duality(twoEnds(), { phi: 'exponential' }).dualFunction(-1, 1)).toThrow(/polar cone/);
    expect(() => duality(twoEnds()).dualFunction(0, 0)).toThrow(/above 0/);
    expect(() => duality(twoEnds(), { timelimit: 1 } as object)).toThrow(/timeLimit/);
  });

  it('is maximised', () => {
    const top = duality(BOWL).maximizeDual();
    expectBrackets({ ...top, upper: 1 }, 1);
    expect(top.lambda.map((entry) => +entry.toFixed(4) + 0)).toEqual([0.6667, 0.6667, 0]);
    expect(duality(twoEnds(BOX)).maximizeDual().lower).toBeGreaterThan(-1 - 1e-6);
  });
});

describe('the optimal value function', () => {
  it('is −max(|1 + p₁|, |1 + p₂|)² in Example 20, or +∞', () => {
    const questions = duality(twoEnds());
    expectBrackets(questions.optimalValue([0.5, -0.25]), -2.25);
    expect(questions.optimalValue([-1.5, -1])).toMatchObject({ lower: Infinity, certified: true });
    expectBrackets(questions.lowerLimit(), -1);
  });

  it('proves that an equality has an exact solution', () => {
    const circle = {
      variables: { x: { size: 2, ...BOX, start: 1 } },
      maximize: 'x[0] + 2 * x[1]',
      constraints: ['sum(x^2) == 2'],
    };
    expectBrackets(duality(circle).optimalValue(), Math.sqrt(10));
  });

  it('takes no point for feasible that is so only to within rounding', () => {
    const grazing = {
      variables: { t: { ...BOX, start: 1 } },
      minimize: 't',
      constraints: ['(t - 0.3)^2 + 1e-20 == 0'],
    };
    expect(duality(grazing).optimalValue().upper).toBe(Infinity);
  });
});

describe('the penalty map', () => {
  it.each([-2, 0, 0.7, 1, 3.25, 40])('is |λ − 1| for the sharp Lagrangian at λ = %d', (lambda) => {
    const map = duality(ray(BOX), { phi: 'sharp' }).penaltyMap(lambda);
    expect(Math.abs(map.value - Math.abs(lambda - 1))).toBeLessThan(1e-3);
    expect(map).toMatchObject({ certified: true, exact: true });
  });

  it('is 0 or infinite for hpr on a convex problem', () => {
    expect(duality(ray(BOX)).penaltyMap(1)).toMatchObject({ value: 0, certified: true, exact: true });
    for (const lambda of [2, 1.0001])
      expect(duality(ray(BOX)).penaltyMap(lambda)).toMatchObject({ value: Infinity, certified: true, exact: false });
  });

  it('does not take a Θ that only tends to f* for exact', () => {
    expect(duality(twoEnds(BOX)).penaltyMap(0)).toMatchObject({ value: Infinity, certified: false });
  });
});

describe('saddle points', () => {
  it('are told from pairs that are not', () => {
    const questions = duality(BOWL);
    expect(questions.saddlePoint([1, 1], [2 / 3, 2 / 3, 0], 1)).toMatchObject({ holds: true, certified: true });
    expect(questions.saddlePoint([0, 0], [2 / 3, 2 / 3, 0], 1)).toMatchObject({ holds: false, certified: true });
    expect(questions.saddlePoint([2, 1], 0, 1e-9).holds).toBe(false);
    const nearly = duality(twoEnds(BOX)).saddlePoint([1], 0, 202, 0.02);
    expect(nearly.holds).toBe(true);
    expect(nearly.epsilon).toBeCloseTo(0.01, 5);
  });
});

describe('an analysis', () => {
  it('finds no gap and no dual solution in Example 20', () => {
    for (const box of [BOX, {}]) {
      const analysis = duality(twoEnds(box)).analyze();
      expectBrackets(analysis.dual, -1);
      expect(analysis).toMatchObject({ certified: true, gap: { upper: 0 } });
      expect(codes(analysis)).toEqual(['no-dual-solution']);
    }
  });

  it('finds that the sharp Lagrangian has one there', () => {
    expect(codes(duality(twoEnds(BOX), { phi: 'sharp' }).analyze())).toEqual(['saddle-point']);
  });

  it('finds a gap, and does not call it certified', () => {
    const analysis = duality(GAP).analyze();
    expect(analysis).toMatchObject({ certified: false, findings: [{ code: 'duality-gap', certified: false }] });
    expect(analysis.gap.estimate).toBeCloseTo(1, 2);
    expect(analysis.dual.lower).toBeLessThanOrEqual(0);
    expect(analysis.primal.upper).toBeGreaterThanOrEqual(1);
  });

  it('sees no gap in an infimum that is merely not attained', () => {
    expect(codes(duality({ ...GAP, constraints: ['v^2 <= u'] }, { timeLimit: 3 }).analyze())).not.toContain(
      'duality-gap',
    );
  });

  it('says that Θ is above the optimal value of a maximum', () => {
    const capped: Model = { variables: { t: { lower: -2, upper: 2 } }, maximize: 't', constraints: ['t <= 1'] };
    expect(duality(capped, { phi: 'penalty' }).analyze().findings[0].message).toContain('above the optimal value');
  });

  it('finds a missing multiplier', () => {
    expect(duality(CUSP).analyze().findings).toMatchObject([
      { code: 'no-multiplier', evidence: { constraints: ['tip'] } },
    ]);
  });

  it('finds a saddle point, and nothing else, in a regular convex problem', () => {
    const analysis = duality(BOWL).analyze();
    expect(analysis).toMatchObject({
      convex: 'proved',
      findings: [{ code: 'saddle-point', certified: true, theorem: 'Corollary 8' }],
    });
  });

  it('applies a theorem only with its axioms, or their weaker forms', () => {
    const hypotheses = (phi: string, box = {}) =>
      duality({ variables: { t: box }, minimize: '(t - 1)^2', constraints: ['t <= 0'] }, { phi }).gap().hypotheses;
    expect(hypotheses('hpr')).toMatchObject({ applies: true, missing: [] });
    expect(hypotheses('he-wu-meng', BOX)).toMatchObject({ applies: true, through: 'Remark 9' });
    expect(hypotheses('exponential', BOX)).toMatchObject({ applies: true, through: 'Remark 10' });
    expect(hypotheses('log-sigmoid', BOX)).toMatchObject({ applies: false, missing: ['A12'] });
  });

  it('cites no theorem for a Φ that is NaN at a c which the problem never needs', () => {
    const hpr = builtins().create('phi', 'hpr');
    const phi: Phi = {
      ...hpr,
      bind(cone) {
        const good = hpr.bind(cone) as BoundPhi;
        return { ...good, axioms: ['A1'], value: (y, lambda, c) => (c > 1e12 ? NaN : good.value(y, lambda, c)) };
      },
    };
    const model = { variables: { t: BOX }, minimize: '(t - 1)^2', constraints: ['t <= 0'] };
    expect(duality(model, { phi }).gap().hypotheses.applies).toBe(false);
  });

  it('calls an axiom that nobody declared not checked, and one that is known to fail lacking', () => {
    // On a cone of this size the analysis does not search for the axioms itself.
    const model = { variables: { t: BOX }, minimize: '(t - 1)^2', constraints: ['t <= linspace(0, 1, 11)'] };
    const hpr = builtins().create('phi', 'hpr');
    const silent: Phi = {
      ...hpr,
      bind: (cone) => ({ ...(hpr.bind(cone) as BoundPhi), axioms: ['A1', 'A12s', 'A13'] }),
    };
    const message = (phi: Phi | string) =>
      duality(model, { phi })
        .analyze()
        .findings.find(({ code }) => code === 'missing-axiom')?.message;
    expect(duality(model, { phi: silent }).gap().hypotheses.unchecked).toEqual(['A7', 'A14']);
    expect(message(silent)).toContain('not checked: (A7), (A14)');
    expect(message(silent)).not.toContain('lacks');
    expect(message('log-sigmoid')).toContain('Φ lacks (A12)');
  });
});

describe('the findings of a solve', () => {
  const clash = {
    variables: { u: BOX, v: BOX },
    minimize: 'u + v',
    constraints: { high: 'u - v >= 1', idle: 'u + v <= 50', low: 'u <= v' },
  } satisfies Model;

  it('name the constraints in conflict, however the solve is run', async () => {
    const steps = iterate(clash);
    let step = steps.next();
    while (!step.done) step = steps.next();
    for (const { findings } of [solve(clash), await solveAsync(clash), step.value]) {
      expect(findings).toMatchObject([{ code: 'locally-infeasible' }]);
      expect((findings?.[0].evidence.constraints as string[]).toSorted()).toEqual(['high', 'low']);
    }
  });

  it('blame the bounds alone only if there is no other constraint', () => {
    const variables = { u: { lower: 0, upper: 9 }, v: { lower: 0, upper: 9 } };
    const said = (constraints: Record<string, string>) =>
      solve({ variables, minimize: 'u + v', constraints }).findings?.[0].message;
    expect(said({ total: 'u + v == 20' })).toMatch(/total cannot be met within the bounds:/);
    // Either of these can be met within the bounds.
    expect(said({ total: 'u + v == 10', limit: 'u + v <= 1e-3' })).toMatch(/bounds and the other constraints:/);
  });

  it.each<[string, Model, boolean]>([
    ['linear rows', clash, false],
    ['a cone over linear rows', { ...clash, constraints: ['soc(1, u, v)', 'u >= 2'] }, false],
    ['a problem declared convex', { ...clash, convex: true, constraints: ['u^2 + v^2 <= 1', 'u >= 2'] }, false],
    ['rows that may hold further away', { ...clash, constraints: ['sin(u) + cos(v) >= 3'] }, true],
  ])('advise another start only where one may help: %s', (_, model, advised) => {
    const { status, findings } = solve(model);
    expect([status, findings?.map(({ advice }) => advice.includes('elsewhere'))]).toEqual(['infeasible', [advised]]);
  });

  it('show escaping iterates and unbounded subproblems', () => {
    expect(codes(solve(GAP))).toEqual(['duality-gap']);
    expect(codes(solve({ variables: { t: { start: 1 } }, minimize: '-t^4' }))).toEqual(['subproblem-unbounded']);
  });

  it('show a gap behind a far point that passes for feasible', () => {
    const result = solve(GAP, { phi: 'frisch' });
    expect(result.objective).toBeLessThan(1e-3);
    expect(codes(result)).toEqual(['duality-gap']);
  });

  it('are absent from an optimal result, and empty when a healthy run is cut short', () => {
    expect(solve(BOWL)).not.toHaveProperty('findings');
    expect(solve(BOWL, { maxIterations: 2 }).findings).toEqual([]);
  });

  it("come with checks of (B1)–(B4) and Theorem 6's bounds", () => {
    const parts = { phi: 'hpr', registry: builtins() };
    const problem = compile(twoEnds(BOX));
    const { assumptions, epsilon, dual } = diagnose(problem, solve(problem, { inner: 'global' }), parts);
    expect(Object.values(assumptions).map(({ holds }) => holds)).toEqual([true, true, true, true]);
    expect(epsilon).toBeLessThan(1e-6);
    expect(dual?.lower).toBeLessThanOrEqual(-1);
    expect(dual?.upper).toBeCloseTo(-1, 4);

    const cusp = compile(CUSP);
    const local = diagnose(cusp, solve(cusp, { tolerance: 1e-9 }), parts);
    expect(local.assumptions.B2.holds).toBe(false);
    expect(local.dual).toBeUndefined();
  });
});
