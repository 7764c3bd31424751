// Each check is shown a part that breaks it. The built-in parts, which must pass, are in the repository's test/.
import { exponentialCone, nonpositive, psd, secondOrder } from '@alm/cones';
import type { Barrier, BoundPhi, Cone, InnerSolver, PenaltyRule, Subproblem } from '@alm/core';
import { newton } from '@alm/inner-newton';
import { hpr } from '@alm/phi-hpr';
import { over, positivePart, separable, type PhiFormula } from '@alm/phi-kit';
import { sharp } from '@alm/phi-rockafellar-wets';
import { firstOrder, fixed, onProgress } from '@alm/updates';
import { expect, test } from 'vitest';
import * as check from '../src/index.js';

const names = (faults: check.Fault[]): string[] => faults.map((fault) => fault.check);
const entrywise = (f: (entry: number) => number): Pick<Cone, 'project'> => ({
  project: (y, out) => out.set(y.map(f)),
});
const plain = { name: 'mine', dimension: 2 };
const { spectral } = secondOrder(3);

// prettier-ignore
test.each<[string, Cone]>([
  ['project', { ...plain, ...entrywise((y) => Math.min(y, 0.5)) }],
  ['project', { ...plain, ...entrywise((y) => -Math.abs(y)) }],
  // The union of the axes is a cone, but not a convex one.
  ['project', { ...plain, project: ([a, b], out) => out.set(Math.abs(a) > Math.abs(b) ? [a, 0] : [0, b]) }],
  ['aliasing', { ...plain, project: (y, out) => void out.fill(0).set(y.map((entry) => Math.min(entry, 0))) }],
  ['interval', { ...nonpositive(2), interval: [0, Infinity] }],
  ['derivative', { ...nonpositive(2), derivative: { form: 'diagonal', evaluate: (_y, out) => void out.fill(1) } }],
  ['order', { ...psd(2), order: 3 }],
  ['spectral.gradient', { ...secondOrder(3), spectral: spectral && Object.assign(Object.create(spectral), { gradient: () => {} }) }],
  ['spectral.enclose', { ...secondOrder(3), spectral: spectral && Object.assign(Object.create(spectral), { enclose: (_m: unknown, [t]: unknown[]) => [t, t] }) }],
])('a cone with a wrong %s', (fault, cone) => {
  expect(names(check.checkCone(cone))).toContain(fault);
});

test.each<[keyof Barrier, unknown]>([
  ['degree', 2],
  ['centre', (out: Float64Array) => out.fill(1)],
  ['gradient', (_y: Float64Array, out: Float64Array) => out.fill(-1)],
  ['hessian', (_y: Float64Array, out: Float64Array) => out.fill(1)],
  ['insideDual', (z: Float64Array) => z[0] > 0],
  ['third', (...args: Float64Array[]) => args[3].fill(0)],
  ['conjugate', (z: Float64Array, out: Float64Array) => out.set(z)],
])('a barrier with a wrong %s', (member, value) => {
  const cone = exponentialCone();
  const barrier = Object.create(cone.barrier as Barrier, { [member]: { value } });
  expect(names(check.checkCone({ ...cone, barrier }))).toContain(`barrier.${member}`);
});

// prettier-ignore
test.each<[string, (good: BoundPhi) => Partial<BoundPhi>]>([
  ['gradient', (good) => ({ gradient: (y, l, c, out) => good.gradient(y, l, 1.001 * c, out) })],
  ['gradient', () => ({ gradient: () => {} })],
  ['curvature', () => ({ curvature: { form: 'diagonal', evaluate: (_y, _l, c, out) => void out.fill(c) } })],
  ['toLagrange', () => ({ toLagrange: (l, out) => out.set(l.map((entry) => 2 * entry)) })],
  ['fromLagrange', () => ({ fromLagrange: (mu, out) => out.set(mu.map((entry) => 2 * entry)) })],
  ['axioms', (good) => ({ value: (y, l, c) => good.value(y, l, 1 / c) })],
  ['slack', () => ({ slack: 'norm' })],
  ['slack', (good) => ({ value: (y, l, c) => good.value(y, l, Math.min(c, 1e6)), axioms: [] })],
  ['multiplierFree', () => ({ multiplierFree: true })],
  ['largestPenalty', () => ({ largestPenalty: () => 1 })],
  ['firstMultiplier', () => ({ interior: true })],
  ['inputs', (good) => ({ gradient: (y, l, c, out) => (good.gradient(y, l, c, out), void l.fill(0)) })],
  ['kinked', () => ({ ...sharp().bind(nonpositive(2)), kinked: false })],
])('a Φ with a wrong %s', (fault, change) => {
  const good = hpr().bind(nonpositive(2)) as BoundPhi;
  const phi = { name: 'mine', supports: 'inequalities', bind: () => ({ ...good, ...change(good) }) };
  expect(names(check.checkPhi(phi, nonpositive(2)))).toContain(fault);
});

/** HPR's formula, with `share` of its term −λ²/2c. */
const formula =
  (share = 1): PhiFormula =>
  (m, y, lambda, c) => {
    const squares = [positivePart(m, m.sum([y], [c], lambda)), m.constant(lambda)].map((t) => m.unary('square', t));
    return over(m, m.sum(squares, [0.5, -0.5 * share]), c);
  };
const right = formula();
const enclosureFaults = (enclose: PhiFormula, limit?: number): string[] => {
  const value = (y: number, l: number, c: number) =>
    c * y >= (limit ?? Infinity) ? Infinity : (Math.max(l + c * y, 0) ** 2 - l * l) / (2 * c);
  return names(check.checkPhi(separable({ name: 'mine', value, enclose }), nonpositive(2)));
};

// prettier-ignore
test.each<[string, PhiFormula, number?]>([
  ['forgets −λ²/2c', formula(0)],
  ['is too low by a millionth of λ²/2c', formula(1 + 1e-6)],
  ['is too high by 1e-9', (m, y, l, c) => m.sum([right(m, y, l, c)], [1], 1e-9)],
  ['caps c at 1e9', (m, y, l, c) => right(m, y, l, Math.min(c, 1e9))],
  ['caps λ at 1e6', (m, y, l, c) => right(m, y, Math.min(l, 1e6), c)],
  ['is wrong below y = −1e4', (m, y, l, c) => right(m, m.binary('max', y, m.constant(-1e4)), l, c)],
  ['is not defined inside K', (m, y, l, c) => m.sum([right(m, y, l, c), m.binary('multiply', m.constant(0), m.unary('sqrt', y))])],
  ['is defined beyond the domain', right, 1],
  ['looks inside its argument', (m, y, l, c) => right(m, m.constant((y as { upper: number }).upper), l, c)],
  ['returns a number', () => 0 as never],
])('an enclosure that %s', (_story, enclose, limit) => {
  expect(enclosureFaults(enclose, limit)).toContain('enclose');
});

test('an enclosure may be wider than it need be', () => {
  expect(enclosureFaults(right)).toEqual([]);
  expect(enclosureFaults((m, y, l, c) => m.sum([right(m, y, l, c), m.between(-1, 1)]))).toEqual([]);
});

const stepping = (step: (subproblem: Subproblem) => void, outcome = 'converged'): InnerSolver => ({
  name: 'mine',
  open: () => ({
    *minimize(subproblem) {
      step(subproblem);
      yield;
      return outcome as never;
    },
  }),
});

test.each<[string, InnerSolver]>([
  ['solution', stepping(() => {})],
  ['x', stepping(({ x }) => x.fill(7))],
  ['inputs', stepping(({ lambda }) => lambda.fill(3))],
  ['outcome', stepping(() => {}, 'done')],
  ['exception', stepping(() => JSON.parse('{'))],
  ['refuses', { ...stepping(() => {}), refuses: () => 'is idle' }],
])('an inner solver with a wrong %s', (fault, inner) => {
  expect(names(check.checkInner(inner))).toContain(fault);
});

// prettier-ignore
test.each<[string, (now: Subproblem, first: Subproblem) => Partial<Subproblem>]>([
  ['ignores λ and c', ({ lambda }) => ({ lambda: lambda.map(() => 0), c: 1e10 })],
  ['ignores c', () => ({ c: 1e7 })],
  ['keeps c above 1', ({ c }) => ({ c: Math.max(c, 1) })],
  ['keeps the first λ', (_, { lambda }) => ({ lambda })],
  ['keeps the first c', (_, { c }) => ({ c })],
])('an inner solver that %s', (_story, change) => {
  const inner: InnerSolver = {
    ...newton(),
    open(lagrangian, context) {
      const session = newton().open(lagrangian, context);
      let first: Subproblem | undefined;
      return Object.assign(Object.create(session), {
        minimize(now: Subproblem) {
          first ??= { ...now, lambda: now.lambda.slice() };
          return session.minimize({ ...now, ...change(now, first) });
        },
      });
    },
  };
  expect(names(check.checkInner(inner))).toContain('subproblem');
});

test('a multiplier rule that is not bounded, or writes NaN', () => {
  expect(names(check.checkMultiplierRule({ ...firstOrder(), guarantees: ['B2'] }))).toEqual(['B2']);
  expect(names(check.checkMultiplierRule({ ...firstOrder(), guarantees: ['B3'] }))).toEqual(['B3']);
  expect(names(check.checkMultiplierRule({ ...firstOrder(), open: () => (_, next) => next.fill(NaN) }))).toEqual([
    'next',
  ]);
});

let calls = 0;
// prettier-ignore
test.each<[string, string, PenaltyRule['open']]>([
  ['B3', 'never raises c', fixed().open],
  ['B3', 'caps c', (lagrangian) => { const grow = onProgress().open(lagrangian); return (step, next) => Math.min(grow(step, next), 1e8); }],
  ['B3', 'ignores complementarity', () => ({ c, feasible }) => (feasible ? c : 2 * c)],
  ['B4', 'resets c', () => ({ c, feasible }) => (feasible ? 1 : 2 * c)],
  ['c', 'returns 0', () => () => 0],
  ['state', 'remembers other runs', () => () => ++calls],
])('%s: a penalty rule that %s', (fault, _story, open) => {
  expect(names(check.checkPenaltyRule({ name: 'mine', guarantees: ['B3', 'B4'], open }))).toContain(fault);
});

test('a penalty that grows as slowly as ln n is unbounded', () => {
  const open: PenaltyRule['open'] = () => (step) => Math.log(step.index + 3);
  expect(check.checkPenaltyRule({ name: 'mine', guarantees: ['B3', 'B4'], open })).toEqual([]);
});

test('a schedule that underflows', () => {
  const faults = check.checkSchedule({ name: 'mine', guarantees: [], open: () => (step) => step.epsilon / 10 });
  expect(names(faults)).toEqual(['epsilon']);
});
