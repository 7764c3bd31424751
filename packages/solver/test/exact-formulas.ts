// Formulas in three numbers a, b and c, each with its value on real numbers.
import type { FunctionName } from '../../model/src/language/functions.js';
import { abs, add, atan, atan2, compare, cos, exp, floor, HALF, log, max, min, minus, negate } from './rationals.js';
import { ONE, over, PI, power, rational, sign, sin, sqrt, times, TWO, Undefined, ZERO } from './rationals.js';
import type { Rational } from './rationals.js';

export type Case = readonly [formula: string, exact: (a: Rational, b: Rational, c: Rational) => Rational];

const [THREE, TENTH] = [3, 0.1].map(rational);
const square = (a: Rational): Rational => times(a, a);
const asin = (a: Rational): Rational => atan2(a, sqrt(minus(ONE, square(a))));
const sinh = (a: Rational): Rational => times(HALF, minus(exp(a), exp(negate(a))));
const cosh = (a: Rational): Rational => times(HALF, add(exp(a), exp(negate(a))));

function huber(a: Rational, delta: Rational): Rational {
  if (sign(delta) < 0) throw new Undefined();
  return compare(abs(a), delta) <= 0 ? times(HALF, a, a) : times(delta, minus(abs(a), times(HALF, delta)));
}

/** The lines from (−16, b) to (0.1, c), and on to (16, 1). */
function interp(a: Rational, b: Rational, c: Rational): Rational {
  const [end, height] = compare(a, TENTH) < 0 ? [rational(-16), b] : [rational(16), ONE];
  return add(c, over(times(minus(height, c), minus(a, TENTH)), minus(end, TENTH)));
}

/** The tables that the formulas may use. */
export const TABLES = {
  gaps: { name: ['p', 'q'], k: [0.1, null] },
  rows: { id: ['u', 'v', 'w'], group: ['p', 'q', 'p'] },
};

/** One case for each function of the language. */
export const FUNCTIONS: Record<FunctionName, Case> = {
  sqrt: ['sqrt(a)', sqrt],
  exp: ['exp(a)', exp],
  log: ['log(a)', log],
  log2: ['log2(a)', (a) => over(log(a), log(TWO))],
  log10: ['log10(a)', (a) => over(log(a), log(rational(10)))],
  pow: ['pow(a, b)', power],
  sin: ['sin(a)', sin],
  cos: ['cos(a)', cos],
  tan: ['tan(a)', (a) => over(sin(a), cos(a))],
  asin: ['asin(a)', asin],
  acos: ['acos(a)', (a) => minus(times(HALF, PI), asin(a))],
  atan: ['atan(a)', atan],
  atan2: ['atan2(a, b)', atan2],
  sinh: ['sinh(a)', sinh],
  cosh: ['cosh(a)', cosh],
  tanh: ['tanh(a)', (a) => over(sinh(a), cosh(a))],
  asinh: ['asinh(a)', (a) => log(add(a, sqrt(add(square(a), ONE))))],
  acosh: ['acosh(a)', (a) => log(add(a, sqrt(minus(square(a), ONE))))],
  atanh: ['atanh(a)', (a) => times(HALF, log(over(add(ONE, a), minus(ONE, a))))],
  abs: ['abs(a)', abs],
  sign: ['sign(a)', (a) => rational(sign(a))],
  floor: ['floor(a)', floor],
  ceil: ['ceil(a)', (a) => negate(floor(negate(a)))],
  round: ['round(a)', (a) => times(rational(sign(a)), floor(add(abs(a), HALF)))],
  min: ['min(a, b, c)', min],
  max: ['max([a, b, c])', max],
  sum: ['sum([a, b]) + sum([[a, b], [c, c]], 0)[1]', (a, b, c) => add(a, b, b, c)],
  mean: ['mean([a, b, c])', (a, b, c) => over(add(a, b, c), THREE)],
  prod: ['prod([a, b, c])', times],
  dot: ['dot([a, b, c], [b, b, 0.1])', (a, b, c) => add(times(a, b), square(b), times(c, TENTH))],
  norm: ['norm([a, b, c])', (...all) => sqrt(add(...all.map(square)))],
  norm1: ['norm1([a, b, c])', (...all) => add(...all.map(abs))],
  normInf: ['normInf([a, b, c])', (...all) => max(...all.map(abs))],
  huber: ['huber(a, b) + huber(c)', (a, b, c) => add(huber(a, b), huber(c, ONE))],
  logSumExp: ['logSumExp([a, b, c])', (...all) => log(add(...all.map(exp)))],
  softplus: ['softplus(a)', (a) => log(add(ONE, exp(a)))],
  sigmoid: ['sigmoid(a)', (a) => over(ONE, add(ONE, exp(negate(a))))],
  xlogx: ['xlogx(a)', (a) => (sign(a) === 0 ? ZERO : times(a, log(a)))],
  diff: ['diff([a, b, c])[1]', (_, b, c) => minus(c, b)],
  matmul: ['matmul([[a, b], [b, c]], [c, a])[1]', (a, b, c) => add(times(b, c), times(c, a))],
  outer: ['outer([a, b], [c, a])[1, 0]', (_, b, c) => times(b, c)],
  transpose: ['transpose([[a, b], [c, a]])[0, 1]', (_a, _b, c) => c],
  trace: ['trace([[a, b], [b, c]])', (a, _, c) => add(a, c)],
  diag: ['matmul(diag([a, b]), [c, sqrt(b)])[0]', (a, b, c) => add(times(a, c), times(ZERO, sqrt(b)))],
  concat: ['prod(concat(a, [b, c]))', times],
  vstack: ['vstack([a, b], [c, a])[1, 0]', (_a, _b, c) => c],
  hstack: ['hstack([a, b], [c, a])[1, 0]', (_, b) => b],
  reshape: ['reshape([a, b, c, a], 2, 2)[1, 0]', (_a, _b, c) => c],
  zeros: ['dot(zeros(2), log([a, b])) + c', (a, b, c) => add(times(ZERO, log(a), log(b)), c)],
  ones: ['dot(ones(3), [a, b, c])', add],
  eye: ['matmul(eye(2), [a, 1 / b])[0]', (a, b) => add(a, over(ZERO, b))],
  linspace: ['linspace(a, b, 4)[1]', (a, b) => over(add(a, a, b), THREE)],
  cumsum: ['cumsum([a, b, c, a])[2]', add],
  interp: ['interp(a, [-16, 0.1, 16], [b, c, 1])', interp],
  where: ['dot(where([1, 2] > 1, [a, b], [c, a]), [1, 2])', (_, b, c) => add(c, b, b)],
  sumBy: ['sumBy([a, b, c], rows.group)[0]', (a, _, c) => add(a, c)],
  lookup: ['lookup([a, b], gaps.name, rows.group, 0)[1]', (_, b) => b],
  ifEmpty: ['sum(ifEmpty(gaps.k, a))', (a) => add(a, TENTH)],
  unlabelled: ['unlabelled([a, b])[1]', (_, b) => b],
};

/** The operators, and the formulas that invite a simplification. */
export const OPERATORS: readonly Case[] = [
  ['a + b - c', (a, b, c) => minus(add(a, b), c)],
  ['-a * b * c', (a, b, c) => negate(times(a, b, c))],
  ['a / b / c', (a, b, c) => over(a, times(b, c))],
  ['a ^ b', power],
  ['a ^ (1 / 3)', (a) => power(a, over(ONE, THREE))],
  ['a ^ (1 / 3 * 3)', (a) => a],
  ['a * pi', (a) => times(a, PI)],
  ['a + (b + 1e17 - 1e17)', (a, b) => add(a, b)],
  ['a * (1e-200 * 1e-200) * 1e300', (a) => times(a, ...[1e-200, 1e-200, 1e300].map(rational))],
  ['a / (4 + 1e-17)', (a) => over(a, add(...[4, 1e-17].map(rational)))],
  ['a + 0 * sqrt(b)', (a, b) => add(a, times(ZERO, sqrt(b)))],
  ['a * log(b)', (a, b) => times(a, log(b))],
  ['a + log(b) ^ 0', (a, b) => add(a, power(log(b), ZERO))],
  ['a + 0 / b', (a, b) => add(a, over(ZERO, b))],
  ['sqrt(a) ^ 2', (a) => add(a, times(ZERO, sqrt(a)))],
  ['a + log(b) - log(b)', (a, b) => add(a, minus(log(b), log(b)))],
  ['a / a', (a) => over(a, a)],
  ['exp(log(a))', (a) => add(a, times(ZERO, log(a)))],
  ['floor(a) - a + sign(b) * c', (a, b, c) => add(minus(floor(a), a), times(rational(sign(b)), c))],
];
