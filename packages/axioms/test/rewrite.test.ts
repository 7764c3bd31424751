// Each check is shown a rewrite that breaks it. The built-in rewrites, which must pass, are in the repository's test/.
import type { Problem, Rewrite, RewriteMap, Rewritten } from '@alm/core';
import { compile } from '@alm/model';
import { expect, test } from 'vitest';
import { checkRewrite } from '../src/index.js';

type Vector = Float64Array;
const times = (factor: number) => (v: Vector) => v.map((entry) => factor * entry);
const copy = times(1);

/** Its solution is (1, 0), where the multipliers are 4 and 0. */
const stated = () =>
  compile({
    variables: { x: { size: 2, lower: -4, upper: 4, start: [0.5, 1] } },
    minimize: '(x[0] - 3)^2 + x[1]^2',
    constraints: { top: 'x[0] <= 1', idle: 'x[0] + x[1] >= -3' },
  });

/** A sound rewrite: z = 2x, and each row is doubled, which halves its multiplier. */
function doubled(problem: Problem): Rewritten {
  const twice = (bound?: number | Vector) => (typeof bound === 'number' ? 2 * bound : bound && times(2)(bound));
  return {
    problem: {
      start: times(2)(problem.start),
      lower: problem.lower && times(2)(problem.lower),
      upper: problem.upper && times(2)(problem.upper),
      maximize: problem.maximize,
      blocks: problem.blocks.map((b) => ('cone' in b ? b : { ...b, lower: twice(b.lower), upper: twice(b.upper) })),
      evaluate(z, rows) {
        const f = problem.evaluate(times(0.5)(z), rows);
        rows.set(times(2)(rows));
        return f;
      },
      gradient: (z, sigma, w, out) => problem.gradient?.(times(0.5)(z), sigma / 2, w, out),
    },
    forward: { point: times(2), multipliers: times(0.5), direction: times(2) },
    backward: { point: times(0.5), multipliers: times(2), direction: times(0.5) },
  };
}

type Change = (sound: Rewritten, given: Problem) => Partial<Rewritten> | undefined;
const changed = (change: Change): Rewrite => ({
  name: 'mine',
  apply(problem) {
    const sound = doubled(problem);
    return { ...sound, ...change(sound, problem) };
  },
});
const inProblem =
  (change: (sound: Problem, given: Problem) => Partial<Problem>): Change =>
  ({ problem }, given) => ({ problem: { ...problem, ...change(problem, given) } });
const inMap =
  (way: 'forward' | 'backward', change: Partial<RewriteMap>): Change =>
  (sound) => ({ [way]: { ...sound[way], ...change } });
const withTop = (upper: number) => inProblem(({ blocks }) => ({ blocks: [{ ...blocks[0], upper }, blocks[1]] }));
const faultsOf = (rewrite: Rewrite, problem: Problem = stated()) =>
  checkRewrite(rewrite, [problem]).map(({ check }) => check);
const shared = new Float64Array(2);

test('a sound rewrite passes, on a given problem and on the built-in ones', () => {
  expect(faultsOf(changed(() => undefined))).toEqual([]);
  const unlessSet: Rewrite = { name: 'mine', apply: (problem) => (problem.set ? undefined : doubled(problem)) };
  expect(checkRewrite(unlessSet)).toEqual([]);
});

// prettier-ignore
test.each<[string, string, Change]>([
  ['problem', 'moves the start', (_, given) => void (given.start[0] = 0)],
  ['problem', 'renames a block', (_, given) => void Object.assign(given.blocks[0], { name: 'other' })],
  ['inputs', 'writes to a point', inMap('forward', { point: (x) => times(2)(x.map((entry, j) => ((x[j] = 0), entry))) })],
  ['inputs', 'writes to the outcome', () => ({ review: ({ sizes }) => void sizes.fill(7) })],
  ['aliasing', 'returns its workspace', inMap('backward', { point: (z) => (shared.set(times(0.5)(z)), shared) })],
  ['length', 'drops a variable', inMap('backward', { point: (z) => z.slice(1) })],
  ['length', 'adds a multiplier', inMap('forward', { multipliers: () => new Float64Array(3) })],
  ['length', 'has too few bounds', inProblem(() => ({ lower: new Float64Array(1) }))],
  ['point', 'does not come back', inMap('backward', { point: (z) => z.map((entry, j) => entry / (2 + j)) })],
  ['objective', 'adds a constant', inProblem((sound) => ({ evaluate: (z, rows) => sound.evaluate(z, rows) + 1 }))],
  ['sense', 'maximises', inProblem(() => ({ maximize: true }))],
  ['feasibility', 'tightens a constraint', withTop(1)],
  ['feasibility', 'loosens a constraint', withTop(2.1)],
  ['feasibility', 'drops the bounds', inProblem(() => ({ lower: undefined, upper: undefined }))],
  ['derivatives', 'keeps the gradient', inProblem((_, { gradient }) => ({ gradient }))],
  ['derivatives', 'keeps the Hessian', inProblem((_, { hessian }) => ({ hessian }))],
  ['enclose', 'keeps the formulas', inProblem((_, { enclose }) => ({ enclose }))],
  ['squares', 'keeps the squares', inProblem((_, { squares }) => ({ squares }))],
  ['degree', 'calls f linear', inProblem(() => ({ degree: () => ({ objective: 1, rows: Uint8Array.of(1, 1) }) }))],
  ['multipliers', 'does not scale them', inMap('backward', { multipliers: copy })],
  ['multipliers', 'negates them', inMap('backward', { multipliers: times(-2) })],
  ['multipliers', 'swaps them', inMap('backward', { multipliers: (lambda) => times(2)(lambda).reverse() })],
  ['multipliers', 'guesses NaN', inMap('forward', { multipliers: times(NaN) })],
  ['direction', 'does not scale the way back', inMap('backward', { direction: copy })],
  ['direction', 'reverses the way there', inMap('forward', { direction: times(-2) })],
  ['certificate', 'works them out from f', inMap('backward', { multipliers: (_, [z]) => Float64Array.of(6 - z, 0) })],
  ['sense', 'errs in a later round', (sound) => ({ review: () => ({ next: { ...sound, problem: { ...sound.problem, maximize: true } } }) })],
  ['exception', 'throws', () => { throw new Error('no'); }],
])('the check %s catches a rewrite that %s', (fault, _, change) => {
  expect(faultsOf(changed(change))).toContain(fault);
});

test('wrong multipliers are caught at a solution on a kink, and right ones pass', () => {
  const problem = compile({
    variables: { x: { size: 2 } },
    minimize: '(x[0] - 3)^2 + abs(x[1])',
    constraints: ['x[0] <= 1'],
  });
  const lifted = compile({
    variables: { x: { size: 2 }, t: {} },
    minimize: '(x[0] - 3)^2 + t',
    constraints: ['x[0] <= 1', 'x[1] <= t', '-x[1] <= t'],
  });
  const epigraph = (factor: number): Rewrite => ({
    name: 'epigraph',
    apply: () => ({
      problem: lifted,
      forward: {
        point: ([a, b]) => Float64Array.of(a, b, Math.abs(b)),
        multipliers: ([l]) => Float64Array.of(l, 0, 0),
      },
      backward: { point: (z) => z.slice(0, 2), multipliers: ([l]) => Float64Array.of(factor * l) },
    }),
  });
  expect([1, 1.02].map((factor) => faultsOf(epigraph(factor), problem))).toEqual([[], ['multipliers']]);
});

test('a rewrite may use an equality to remove a variable', () => {
  const problem = compile({ variables: { x: {}, y: {} }, minimize: 'x^2 + y^2', constraints: ['x + y == 2'] });
  const substitution: Rewrite = {
    name: 'substitution',
    apply: () => ({
      problem: compile({ variables: { x: {} }, minimize: 'x^2 + (2 - x)^2' }),
      forward: { point: (x) => x.slice(0, 1), multipliers: () => new Float64Array(0) },
      backward: { point: ([x]) => Float64Array.of(x, 2 - x), multipliers: (_, [x]) => Float64Array.of(2 * x - 4) },
    }),
  };
  expect(faultsOf(substitution, problem)).toEqual([]);
});

test('a local rewrite may leave out feasible points', () => {
  expect(faultsOf(changed((sound, given) => ({ ...withTop(1)(sound, given), local: true })))).toEqual([]);
});

test('a check that had nothing to look at does not pass', () => {
  const sound = changed(() => undefined);
  expect(checkRewrite({ name: 'idle', apply: () => undefined }).map(({ check }) => check)).toEqual(['apply']);
  expect(checkRewrite(sound, []).map(({ check }) => check)).toEqual(['apply']);
  expect(faultsOf(sound, compile({ variables: { x: {} }, minimize: 'x' }))).toEqual(['solution']);
});

test('a factory, and a model that was not compiled, are refused', () => {
  const model = { variables: { x: {} }, minimize: 'x^2' };
  expect(() => checkRewrite(changed as never)).toThrow('is a factory');
  expect(() =>
    faultsOf(
      changed(() => undefined),
      model as never,
    ),
  ).toThrow('`compile` makes one of a model');
});
