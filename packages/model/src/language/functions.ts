import { AlmError, unknownName } from '@alm/core';
import { cumsum, diff, sumAlong } from './along.js';
import { add, binary, reduce, unary } from './arithmetic.js';
import { broadcast } from './broadcast.js';
import { where } from './choice.js';
import { interp } from './interpolation.js';
import { ifEmpty, lookup, sumBy } from './lookup.js';
import { checkMatrices, concat, diagonalMatrix, diagonalOf, hstack, matmul, transpose, vstack } from './matrices.js';
import type { Scope } from './scope.js';
import { describe, entriesOf, sameShape, scalar, type Tensor } from './tensor.js';

type Definition = readonly [least: number, most: number, apply: (scope: Scope, args: readonly Tensor[]) => Tensor];

/** The functions that a formula can call. */
// prettier-ignore
export type FunctionName =
  | 'sqrt' | 'exp' | 'log' | 'log10' | 'sin' | 'cos' | 'tan' | 'asin' | 'acos' | 'atan' | 'sinh' | 'cosh' | 'tanh'
  | 'asinh' | 'acosh' | 'atanh' | 'abs' | 'sign' | 'floor' | 'ceil' | 'round' | 'log2' | 'pow' | 'atan2' | 'min'
  | 'max' | 'sum' | 'mean' | 'prod' | 'dot' | 'norm' | 'diff' | 'matmul' | 'outer' | 'transpose' | 'trace' | 'diag'
  | 'concat' | 'vstack' | 'hstack' | 'reshape' | 'zeros' | 'ones' | 'eye' | 'linspace'
  | 'norm1' | 'normInf' | 'huber' | 'logSumExp' | 'softplus' | 'sigmoid' | 'xlogx'
  | 'sumBy' | 'lookup' | 'cumsum' | 'interp' | 'where' | 'ifEmpty' | 'unlabelled';

// prettier-ignore
const ELEMENTWISE = [
  'sqrt', 'exp', 'log', 'log10', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh',
  'atanh', 'abs', 'sign', 'floor', 'ceil', 'round', 'xlogx',
] as const satisfies readonly FunctionName[];

const FUNCTIONS = {
  log2: [1, 1, (scope, [a]) => over(scope, unary(scope, 'log', a), unary(scope, 'log', scope.number(2)))],
  pow: [2, 2, (scope, [a, b]) => binary(scope, 'power', a, b)],
  atan2: [2, 2, (scope, [a, b]) => binary(scope, 'atan2', a, b)],
  min: [1, Infinity, (scope, args) => extreme(scope, 'min', args)],
  max: [1, Infinity, (scope, args) => extreme(scope, 'max', args)],
  sum: [1, Infinity, (scope, [a, ...axes]) => sum(scope, a, axes)],
  mean: [1, Infinity, (scope, [a, ...axes]) => mean(scope, a, axes)],
  prod: [1, 1, (scope, [a]) => (a.nodes.length ? scalar(reduce(scope, 'multiply', a.nodes)) : scope.number(1))],
  dot: [2, 2, (scope, [a, b]) => dot(scope, a, b)],
  norm: [1, Infinity, norm],
  norm1: [1, 1, (scope, [a]) => total(scope, unary(scope, 'abs', a))],
  normInf: [1, 1, (scope, [a]) => scalar(reduce(scope, 'max', nonEmpty(unary(scope, 'abs', a), 'normInf')))],
  huber: [1, 2, (scope, [a, delta]) => binary(scope, 'huber', a, delta ?? scope.number(1))],
  logSumExp: [1, 1, (scope, [a]) => scalar(reduce(scope, 'logAddExp', nonEmpty(a, 'logSumExp')))],
  softplus: [1, 1, (scope, [a]) => binary(scope, 'logAddExp', a, scope.number(0))],
  sigmoid: [1, 1, (scope, [a]) => unary(scope, 'logistic', a)],
  diff: [1, 2, diff],
  matmul: [2, Infinity, (scope, args) => args.reduce((a, b) => matmul(scope, a, b))],
  outer: [2, 2, (scope, [a, b]) => outer(scope, a, b)],
  transpose: [1, 1, (scope, [a]) => transpose(scope, a)],
  trace: [1, 1, (scope, [a]) => total(scope, diagonalOf(scope, a, 'trace'))],
  diag: [1, 1, (scope, [a]) => diag(scope, a)],
  concat: [1, Infinity, concat],
  vstack: [1, Infinity, (scope, args) => vstack(scope, args)],
  hstack: [1, Infinity, hstack],
  reshape: [2, Infinity, (scope, [a, ...sizes]) => reshape(scope, a, shapeOf(scope, sizes))],
  zeros: [1, Infinity, (scope, sizes) => repeat(scope, 0, sizes)],
  ones: [1, Infinity, (scope, sizes) => repeat(scope, 1, sizes)],
  eye: [1, 1, (scope, sizes) => diagonalMatrix(scope, shapeOf(scope, sizes)[0], () => scope.graph.constant(1))],
  linspace: [3, 3, linspace],
  sumBy: [2, Infinity, sumBy],
  lookup: [3, Infinity, lookup],
  cumsum: [1, 2, cumsum],
  interp: [3, 3, interp],
  where: [3, 3, where],
  ifEmpty: [2, 2, ifEmpty],
  unlabelled: [1, 1, (_, [{ shape, nodes, isCondition }]) => ({ shape, nodes, isCondition })],
} as const satisfies Record<Exclude<FunctionName, (typeof ELEMENTWISE)[number]>, Definition>;

const isElementwise = (name: string): name is (typeof ELEMENTWISE)[number] =>
  (ELEMENTWISE as readonly string[]).includes(name);

export const isFunction = (name: string): boolean => isElementwise(name) || Object.hasOwn(FUNCTIONS, name);

/** A registered cone may bear these names too. A call that is a whole constraint, with no comparison, means the cone. */
// prettier-ignore
const SHARED_WITH_CONES: readonly string[] = [
  'norm1', 'normInf', 'huber', 'logSumExp', 'softplus', 'sigmoid', 'xlogx', 'sumBy', 'lookup', 'cumsum', 'interp',
  'where', 'ifEmpty', 'unlabelled',
];

export const mayNameCone = (name: string): boolean => !isFunction(name) || SHARED_WITH_CONES.includes(name);

export const functionNames = (): string[] => [...ELEMENTWISE, ...Object.keys(FUNCTIONS)];

export function unknownFunction(name: string): AlmError {
  if (!/^(s?log_?|ln_?|root_?)?det(erminant)?$/i.test(name)) return unknownName('function', name, functionNames());
  const reason =
    `unknown function '${name}'. Formulas have no determinant. To maximise log det P, add a lower triangular variable Z ` +
    "and a vector t, maximise sum(t), and state 'psd(vstack(hstack(P, Z), hstack(transpose(Z), diag(diag(Z)))))' and " +
    "'exponential(diag(Z), 1, t)'. The manual's page on cones has an example under 'Determinants'.";
  return new AlmError('unknown-name', reason);
}

export function call(scope: Scope, name: string, args: readonly Tensor[]): Tensor {
  if (!isFunction(name)) throw unknownFunction(name);
  const [least, most, apply]: Definition = isElementwise(name)
    ? [1, 1, () => unary(scope, name, args[0])]
    : FUNCTIONS[name as keyof typeof FUNCTIONS];
  if (args.length >= least && args.length <= most) return apply(scope, args);
  const count = most === least ? least : most === Infinity ? `${least} or more` : `${least} or ${most}`;
  throw new AlmError('syntax', `${name} takes ${count} argument${most === 1 ? '' : 's'}, not ${args.length}`);
}

/** Divides by a constant number. */
const over = (scope: Scope, a: Tensor, { nodes: [divisor] }: Tensor): Tensor =>
  scope.fill(a.shape, (i) => scope.graph.timesReciprocal(a.nodes[i], divisor), a.axes);

function total(scope: Scope, { nodes }: Tensor): Tensor {
  scope.spend(nodes.length);
  return scalar(scope.graph.sum(nodes));
}

const sum = (scope: Scope, a: Tensor, axes: readonly Tensor[]): Tensor =>
  axes.length > 0 ? sumAlong(scope, a, axes) : total(scope, a);

function mean(scope: Scope, a: Tensor, axes: readonly Tensor[]): Tensor {
  const totals = sum(scope, a, axes);
  return over(scope, totals, scope.number(nonEmpty(a, 'mean').length / totals.nodes.length));
}

function nonEmpty({ nodes }: Tensor, user: string): readonly number[] {
  if (nodes.length === 0) throw new AlmError('size-mismatch', `${user} needs at least one entry`);
  return nodes;
}

/** Of one argument, its least or greatest entry; of several, that of each entry. */
function extreme(scope: Scope, name: 'min' | 'max', args: readonly Tensor[]): Tensor {
  if (args.length === 1) return scalar(reduce(scope, name, nonEmpty(args[0], name)));
  return args.reduce((a, b) => binary(scope, name, a, b));
}

function dot(scope: Scope, a: Tensor, b: Tensor): Tensor {
  const { frame, parts } = a.axes && b.axes ? broadcast(scope, [a, b]) : { frame: a, parts: [a, b] };
  if (
    a.axes && b.axes ? [a, b].some(({ shape }) => shape.length !== frame.shape.length) : !sameShape(a.shape, b.shape)
  ) {
    throw new AlmError('size-mismatch', `dot needs one shape, not ${describe(a.shape)} and ${describe(b.shape)}`);
  }
  const [left, right] = parts.map(({ nodes }) => nodes);
  scope.spend(left.length);
  const entry = (of: readonly number[]) => (k: number) => of[k];
  return scalar(scope.graph.dot(left.length, entry(left), entry(right)));
}

function norm(scope: Scope, args: readonly Tensor[]): Tensor {
  const [first, second] = args;
  if (args.length === 2 && first.shape.length > 0 && second.shape.length === 0 && scope.isConstant(second)) {
    const advice = 'write norm(x), norm1(x) or normInf(x), or norm(concat(x, p)) if p is a further entry';
    throw new AlmError('syntax', `norm(x, p) is ambiguous, since norm is always Euclidean: ${advice}`);
  }
  return unary(scope, 'sqrt', total(scope, unary(scope, 'square', concat(scope, args))));
}

function outer(scope: Scope, a: Tensor, b: Tensor): Tensor {
  if (a.shape.length !== 1 || b.shape.length !== 1) {
    throw new AlmError('size-mismatch', `outer needs two vectors, not ${describe(a.shape)} and ${describe(b.shape)}`);
  }
  const column = { shape: [a.shape[0], 1], nodes: a.nodes, axes: a.axes && [a.axes[0], null] };
  return matmul(scope, column, { shape: [1, b.shape[0]], nodes: b.nodes, axes: b.axes && [null, b.axes[0]] });
}

function diag(scope: Scope, a: Tensor): Tensor {
  checkMatrices('diag', [a]);
  if (a.shape.length === 2) return diagonalOf(scope, a, 'diag');
  return diagonalMatrix(scope, a.nodes.length, (i) => a.nodes[i], a.axes?.[0]);
}

const shapeOf = (scope: Scope, sizes: readonly Tensor[]): number[] =>
  sizes.map((size) => scope.whole(size, 'a size', 0));

function reshape(scope: Scope, a: Tensor, shape: readonly number[]): Tensor {
  if (shape.length > 2) scope.admit(shape);
  if (entriesOf(shape) === a.nodes.length) return { shape, nodes: a.nodes };
  throw new AlmError('size-mismatch', `${describe(a.shape)} cannot be reshaped as ${describe(shape)}`);
}

function repeat(scope: Scope, value: number, sizes: readonly Tensor[]): Tensor {
  const node = scope.graph.constant(value);
  return scope.fill(shapeOf(scope, sizes), () => node);
}

/** (1 − t)·from + t·to, which meets both ends exactly. */
function linspace(scope: Scope, [from, to, size]: readonly Tensor[]): Tensor {
  const count = scope.whole(size, 'the number of points', 2);
  const ends = [from, to].map((end) => reshape(scope, end, []));
  const { graph } = scope;
  const steps = graph.constant(count - 1);
  const rising = scope.fill([count], (i) => graph.binary('divide', graph.constant(i), steps));
  const shares = [scope.fill([count], (i) => rising.nodes[count - 1 - i]), rising];
  const terms = ends.map((end, k) => binary(scope, 'multiply', shares[k], end));
  return add(scope, terms);
}
