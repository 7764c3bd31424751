import { readProblem } from '@alm/formats';
import { describe, expect, it } from 'vitest';
import { createModel, exponentialCone, solve, type Model } from '../src/index.js';

const near = (value: number) => expect.closeTo(value, 4);
const sum = (v: number[]) => v.reduce((a, b) => a + b, 0);

/** The die of greatest entropy has p ∝ exp(θ·face), and the entropy falls by θ for each unit of its mean. */
const THETA = 0.3;
const face = [1, 2, 3, 4, 5, 6];
const partition = sum(face.map((k) => Math.exp(THETA * k)));
const mean = sum(face.map((k) => k * Math.exp(THETA * k))) / partition;
const entropy: Model = {
  parameters: { face, mean },
  variables: { p: { size: 6 }, h: { size: 6 } },
  maximize: 'sum(h)',
  constraints: ['exponential(1, p, h)', 'sum(p) == 1', 'dot(face, p) == mean'],
};

const CASES: [string, Model, number][] = [
  ['an entropy', entropy, Math.log(partition) - THETA * mean],
  [
    'the likelihood of three successes in four',
    {
      parameters: { y: [1, 1, 1, -1] },
      variables: { w: {}, t: { size: 4 }, u: { size: 4 }, v: { size: 4 } },
      minimize: 'sum(t)',
      constraints: ['exponential(u, 1, -t)', 'exponential(v, 1, -y * w - t)', 'u + v <= 1'],
    },
    -3 * Math.log(0.75) - Math.log(0.25),
  ],
  [
    'the largest box with a surface of 24, in logarithms',
    {
      variables: { s: { size: 3 }, u: { size: 3 } },
      maximize: 'sum(s)',
      constraints: ['exponential(u, 1, sum(s) - s)', '2 * sum(u) <= 24'],
    },
    Math.log(8),
  ],
  [
    'the least 3-norm on a plane, which Hölder’s inequality gives',
    {
      parameters: { a: [1, 2, 3], p: 3 },
      variables: { x: { size: 3 }, u: { size: 3 }, t: {} },
      minimize: 't',
      constraints: ['power(u, t, x, 1/p)', 'sum(u) == t', 'dot(a, x) == 1'],
    },
    (1 + 2 ** 1.5 + 3 ** 1.5) ** (-2 / 3),
  ],
  [
    'a weighted geometric mean, which is greatest where x is in the ratio of the weights',
    { variables: { x: { size: 3 }, t: {} }, maximize: 't', constraints: ['power:weights=1/2/1(x, t)', 'sum(x) == 4'] },
    Math.SQRT2,
  ],
  [
    'the dual cones',
    {
      variables: { x: {}, y: {} },
      minimize: 'x + y',
      constraints: ['dual-exponential(x, 2, -1)', 'dual-power(y, 0.75, 2, 0.25)'],
    },
    Math.exp(-3) + 4,
  ],
];

describe.each([undefined, 'newton', 'lbfgs'])('with the inner solver %s', (inner) => {
  it.each(CASES)('%s', (_, model, objective) => {
    expect(solve(model, { inner })).toMatchObject({
      status: 'optimal',
      inner: inner ?? 'conic',
      objective: near(objective),
    });
  });

  it('entries may be nonlinear, and come from plain functions', () => {
    // exp(x² + y²) ≤ e² is a disc of radius √2.
    const disc = {
      value: ([x, y]: ArrayLike<number> & Iterable<number>) => [Math.exp(2), 1, x * x + y * y],
      in: exponentialCone(),
    };
    const result = solve({ start: [0.5, 0], maximize: (x) => x[0] + x[1], constraints: { disc } }, { inner });
    expect(result).toMatchObject({ status: 'optimal', x: [near(1), near(1)] });
  });
});

it('gives sensitivities', () => {
  const result = solve(entropy, { sensitivities: ['mean'] });
  expect(result.sensitivities?.mean?.objective).toEqual(near(-THETA));
});

it('the builder and registered names state several cones at once', () => {
  const model = createModel();
  model.constrain('cubes', model.cone('power', model.variable('t', { size: 2 }), 1, [2, -3], 1 / 3));
  model.minimize('sum(t)');
  expect(solve(model.compile()).values.t).toEqual([near(8), near(27)]);
  const cubes = { value: (t: ArrayLike<number>) => [t[0], 1, 2, t[1], 1, -3], in: `power:alpha=${1 / 3}` };
  expect(solve({ start: [1, 1], minimize: (t) => t[0] + t[1], constraints: { cubes } }).x).toEqual([near(8), near(27)]);
});

it.each([
  ['exponential(x, 1)', /exponential\(x, y, z\) takes 3 arguments, not 2/],
  ['power(x, 1, 1)', /takes 4 arguments, not 3/],
  ['power(x, 1, 1, 2)', /strictly between 0 and 1, not 2/],
  ['power(1, 1, 1, x)', /cannot depend on variables/],
  ['power(x, 1, 1, [0.2, 0.3])', /must be one number/],
  ['exponential([x, x], 1, [1, 2, 3])', /does not match/],
  ['power:alfa=0.3(x, 1, 1)', /constraints.*unknown parameter of the cone power 'alfa'/],
  ['power:weights=1/0(x, 1, 1)', /weights must be positive/],
  ['power:weights=1/1/1(x, 1, 1)', /at least 4, not 3/],
  ['psd:alpha=1(x)', /unknown parameter of the cone psd/],
])('refuses %s', (constraint, reason) => {
  expect(() => solve({ variables: { x: {} }, minimize: 'x', constraints: [constraint] })).toThrow(reason);
});

describe('CBF', () => {
  /** Minimises the first entry of a point in `cone`, with the others given. The cone is on the variables or on rows. */
  function least(weights: string, cone: string, others: number[], onVariables: boolean): number {
    const [m, n] = [others.length, others.length + 1];
    const sections = onVariables
      ? [
          `VAR|${n} 1|${cone} ${n}`,
          `CON|${m} 1|L= ${m}`,
          `ACOORD|${m}|${others.map((_, i) => `${i} ${i + 1} 1`).join('|')}`,
          `BCOORD|${m}|${others.map((value, i) => `${i} ${-value}`).join('|')}`,
        ]
      : [
          'VAR|1 1|F 1',
          `CON|${n} 1|${cone} ${n}`,
          'ACOORD|1|0 0 1',
          `BCOORD|${m}|${others.map((value, i) => `${i + 1} ${value}`).join('|')}`,
        ];
    const text = ['VER|3', 'OBJSENSE|MIN', weights, ...sections, 'OBJACOORD|1|0 1'].join('||').replaceAll('|', '\n');
    const { status, objective } = solve(readProblem(text, { file: 'p.cbf' }).build());
    expect(status).toBe('optimal');
    return objective;
  }

  it.each([
    ['', 'EXP', [2, 1], 2 * Math.exp(0.5)],
    ['', 'EXP*', [1, -2], 2 * Math.exp(-1.5)],
    ['POWCONES|2 4|2|1|1|2|2|6', '@1:POW', [1, -2], 16],
    ['POW*CONES|1 2|2|1|3', '@0:POW*', [0.75, 2], 4],
    ['POWCONES|1 3|3|1|2|1', '@0:POW', [4, 16, 4.8, 6.4], 16],
    ['POW*CONES|1 3|3|1|2|1', '@0:POW*', [2, 4, 8], 4],
    ['POWCONES|1 1|1|7', '@0:POW', [3, 4], 5],
  ])('reads %s %s', (weights, cone, others, expected) => {
    for (const onVariables of [true, false]) expect(least(weights, cone, others, onVariables)).toEqual(near(expected));
  });

  it.each([
    ['POWCONES|1 2|2|1|0', /must be positive, not 0/],
    ['POWCONES|1 3|2|1|1', /have 2 weights, but 3 were declared/],
    ['POW*CONES|1 2|2|1|1', /needs entry 0 of POWCONES/],
    ['POWCONES|1 4|4|1|1|1|1', /at least 4, not 3/],
  ])('refuses %s', (weights, reason) => {
    expect(() => least(weights, '@0:POW', [1, 1], true)).toThrow(reason);
  });
});

describe('three rows of three values from a plain function', () => {
  const cones = { value: (t: number[]) => t.map((each, k) => [each, 1, k]), in: 'exponential' };
  const problem = { start: [1, 1, 1], minimize: sum, constraints: { cones } };

  it('are three cones, and no matrix', () => {
    expect(solve(problem)).toMatchObject({ status: 'optimal', x: [0, 1, 2].map((k) => near(Math.exp(k))) });
  });

  it('are diagnosed as such', () => {
    const { status, findings } = solve({ ...problem, upper: 5 });
    expect([status, findings?.[0].code]).toEqual(['infeasible', 'locally-infeasible']);
  });
});

it('tells what to write in place of a determinant', () => {
  const model: Model = { variables: { P: { size: 2, symmetric: true } }, maximize: 'logdet(P)' };
  expect(() => solve(model)).toThrow(/no determinant.*exponential\(diag\(Z\), 1, t\)/);
});
