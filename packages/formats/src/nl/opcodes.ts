import type { Graph } from '@alm/graph';

type UnaryName = Parameters<Graph['unary']>[0];
type BinaryName = Parameters<Graph['binary']>[0];

/** An operator of the .nl format. */
export interface Opcode {
  /** The number of operands, or `list` if the file gives it. */
  readonly arity: number | 'list';
  build(graph: Graph, operands: number[]): number;
}

/** Its slopes and breakpoints are not operands, so it is read apart. */
export const PIECEWISE_LINEAR = 64;

/** The operator with this number, as in Gay's "Writing .nl Files". Those on strings are missing. */
export function opcodeTable(): ReadonlyMap<number, Opcode> {
  return new Map<number, Opcode>([
    [0, { arity: 2, build: (g, [a, b]) => g.add(a, b) }],
    [1, { arity: 2, build: (g, [a, b]) => g.subtract(a, b) }],
    [2, binary('multiply')],
    [3, binary('divide')],
    [4, binary('remainder')],
    [5, binary('power')],
    // a less b
    [6, { arity: 2, build: (g, [a, b]) => g.binary('max', g.subtract(a, b), g.constant(0)) }],
    [11, chain('min')],
    [12, chain('max')],
    [13, unary('floor')],
    [14, unary('ceil')],
    [15, unary('abs')],
    [16, { arity: 1, build: (g, [a]) => g.scale(-1, a) }],
    [20, binary('or')],
    [21, binary('and')],
    [22, binary('less')],
    [23, binary('lessEqual')],
    [24, binary('equal')],
    [28, swapped('lessEqual')],
    [29, swapped('less')],
    [30, binary('notEqual')],
    [34, unary('not')],
    [35, { arity: 3, build: (g, [test, a, b]) => g.conditional(test, a, b) }],
    [37, unary('tanh')],
    [38, unary('tan')],
    [39, unary('sqrt')],
    [40, unary('sinh')],
    [41, unary('sin')],
    [42, unary('log10')],
    [43, unary('log')],
    [44, unary('exp')],
    [45, unary('cosh')],
    [46, unary('cos')],
    [47, unary('atanh')],
    [48, binary('atan2')],
    [49, unary('atan')],
    [50, unary('asinh')],
    [51, unary('asin')],
    [52, unary('acosh')],
    [53, unary('acos')],
    [54, { arity: 'list', build: (g, terms) => g.sum(terms) }],
    // a div b
    [55, { arity: 2, build: (g, [a, b]) => g.unary('trunc', g.binary('divide', a, b)) }],
    [56, { arity: 2, build: (g, [a, digits]) => toPrecision(g, a, digits) }],
    [57, binary('roundToPlaces')],
    [58, binary('truncToPlaces')],
    // count, numberof, atleast, atmost, exactly, and the negations of the last three
    [59, { arity: 'list', build: (g, tests) => g.sum(tests.map((test) => truth(g, test))) }],
    [60, { arity: 'list', build: (g, [a, ...rest]) => g.sum(rest.map((b) => g.binary('equal', a, b))) }],
    [62, binary('lessEqual')],
    [63, swapped('lessEqual')],
    [66, binary('equal')],
    [67, swapped('less')],
    [68, binary('less')],
    [69, binary('notEqual')],
    // forall, exists, ==> else, <==>
    [70, chain('and')],
    [71, chain('or')],
    [72, { arity: 3, build: (g, [test, a, b]) => g.conditional(test, a, b) }],
    [73, { arity: 2, build: (g, [a, b]) => g.binary('equal', truth(g, a), truth(g, b)) }],
    // Powers with a constant exponent, the exponent 2, and a constant base
    [76, binary('power')],
    [77, unary('square')],
    [78, binary('power')],
    [79, unary('logistic')],
    [80, binary('signPower')],
  ]);
}

/** The function that is 0 at 0 and has slopes[k] to the left of breakpoints[k], and the last slope beyond them all. */
export function piecewiseLinear(g: Graph, slopes: number[], breakpoints: number[], x: number): number {
  const zero = g.constant(0);
  // Each hinge opens away from 0, and takes the slope on the right at its kink.
  const hinges = breakpoints.map((point) =>
    point > 0 ? g.binary('max', g.sum([x], [1], -point), zero) : g.binary('max', zero, g.sum([x], [-1], point)),
  );
  const nodes = slopes.map((slope) => g.constant(slope));
  const bends = breakpoints.map((_, k) => g.subtract(nodes[k + 1], nodes[k]));
  const weights = [nodes[breakpoints.filter((point) => point <= 0).length], ...bends];
  const terms = [x, ...hinges];
  return g.dot(
    terms.length,
    (k) => weights[k],
    (k) => terms[k],
  );
}

function unary(name: UnaryName): Opcode {
  return { arity: 1, build: (g, [a]) => g.unary(name, a) };
}

function binary(name: BinaryName): Opcode {
  return { arity: 2, build: (g, [a, b]) => g.binary(name, a, b) };
}

function swapped(name: BinaryName): Opcode {
  return { arity: 2, build: (g, [a, b]) => g.binary(name, b, a) };
}

function chain(name: BinaryName): Opcode {
  return { arity: 'list', build: (g, operands) => operands.reduce((a, b) => g.binary(name, a, b)) };
}

function truth(g: Graph, a: number): number {
  return g.binary('notEqual', a, g.constant(0));
}

/** To AMPL, a precision of 0 digits means all of them. */
function toPrecision(g: Graph, a: number, digits: number): number {
  return g.conditional(g.unary('trunc', digits), g.binary('roundToDigits', a, digits), a);
}
