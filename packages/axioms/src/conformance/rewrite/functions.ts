// The members of a new problem must describe the same functions. Spreading the old problem into it leaves stale ones.
import { checkDerivatives, dot, largest, type Arithmetic, type BinaryFunction, type Problem } from '@alm/core';
import type { UnaryFunction } from '@alm/core';
import { along, show, written, type Vector } from '../../vectors.js';
import type { Faults } from '../faults.js';
import { valuesAt } from './values.js';

/** Two ways to work out one value may differ by this share, which allows for cancellation in a long sum. */
const ROUNDING = 1e-7;
/** By degree: the differences, over four evenly spaced points, that vanish for a polynomial of that degree. */
const DIFFERENCES = [
  [-1, 0, 0, 1],
  [1, -1, -1, 1],
  [-1, 3, -3, 1],
];

/** Compares the derivatives, formulas, squares and degrees with `evaluate`, at two points of Q where it is defined. */
export function checkFunctions(problem: Problem, a: Vector, b: Vector, faults: Faults): void {
  const [mistake] = checkDerivatives(problem, { at: a }).mistakes;
  faults.require('derivatives', !mistake, mistake?.message);

  const line = [0, 1, 2, 3].map((k) => valuesAt(problem, along(a, k / 3, along(b, -1, a))));
  const stacked = line.map(({ objective, rows }) => Float64Array.of(objective, ...rows));
  const formulas = problem.enclose?.(NUMBERS, Array.from(a));
  if (formulas) {
    const values = Float64Array.of(formulas.objective, ...formulas.rows);
    faults.require('enclose', values.length === stacked[0].length, `it gives ${formulas.rows.length} rows`);
    faults.equal('enclose', `[f, …G] by the formulas at ${show(a)}`, values, stacked[0], ROUNDING);
  }

  const squares = problem.squares?.();
  if (squares) {
    const [from, to] = [a, b].map((x) => written(squares.count, (out) => squares.evaluate(x, out)));
    const change = (problem.maximize ? -1 : 1) * (line[3].objective - line[0].objective);
    faults.equal('squares', 'the change of their sum', dot(to, to) - dot(from, from), change, ROUNDING);
  }

  const degrees = problem.degree?.();
  (degrees ? [degrees.objective, ...degrees.rows] : []).forEach((degree, i) => {
    const values = Float64Array.from(stacked, (entries) => entries[i]);
    const difference = DIFFERENCES[degree]?.reduce((sum, weight, k) => sum + weight * values[k], 0) ?? 0;
    const exceeds = Math.abs(difference) > ROUNDING * (1 + largest(values));
    faults.require('degree', !exceeds, `${i === 0 ? 'f' : `row ${i - 1}`} is not of degree ${degree}`);
  });
}

const UNARY = {
  square: (a: number) => a * a,
  round: (a: number) => Math.sign(a) * Math.round(Math.abs(a)),
  not: (a: number) => +(a === 0),
};

const BINARY: Record<BinaryFunction, (a: number, b: number) => number> = {
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  power: (a, b) => a ** b,
  atan2: (a, b) => Math.atan2(a, b),
  remainder: (a, b) => a % b,
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  less: (a, b) => +(a < b),
  lessEqual: (a, b) => +(a <= b),
  equal: (a, b) => +(a === b),
  notEqual: (a, b) => +(a !== b),
  and: (a, b) => +(a !== 0 && b !== 0),
  or: (a, b) => +(a !== 0 || b !== 0),
};

const isOwn = (name: UnaryFunction): name is keyof typeof UNARY => name in UNARY;

/** Formulas in plain numbers. */
const NUMBERS: Arithmetic<number> = {
  constant: (value) => value,
  between: (lower, upper) => (lower + upper) / 2,
  sum: (terms, weights, constant = 0) =>
    terms.reduce((sum, term, k) => (weights?.[k] === 0 ? sum : sum + (weights?.[k] ?? 1) * term), constant),
  unary: (name, a) => (isOwn(name) ? UNARY[name](a) : Math[name](a)),
  binary: (name, a, b) => BINARY[name](a, b),
  power: (a, exponent) => a ** exponent,
  conditional: (condition, then, otherwise) => (condition !== 0 ? then : otherwise),
};
